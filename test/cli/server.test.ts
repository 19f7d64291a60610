import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { PACKING_FORMATS } from '../../src/export/formats.js';
import { ONE_ATOM } from '../support/molecules.js';
import { boxOf } from '../support/recipes.js';
import { freePort, sharedService } from '../support/service.js';
import { BALLS, ENDLESS, meshObject, tetrahedron, userFolder } from './support.js';

const service = sharedService();

/** Runs the words in this process and through the service, in like folders. */
async function bothWays(files, words) {
  const [here, there] = [userFolder(files), userFolder(files)];
  const [local, remote] = await Promise.all([here.run(words), there.run(`${words} --server ${service.url}`)]);
  return { here, there, local, remote };
}

function expectSameFiles(here, there, count) {
  expect(here.list('out')).toHaveLength(count);
  for (const name of here.list('out'))
    expect(there.read(`out/${name}`).equals(here.read(`out/${name}`)), name).toBe(true);
}

/** Stands in front of the service, under a path. `intercept` may answer in its place. */
async function proxy(intercept) {
  const server = createServer(async (request, response) => {
    const body = await buffer(request);
    if (intercept(request, response)) return;
    const { method, url, headers } = request;
    const sent = body.length > 0 && { body, headers: { 'content-type': headers['content-type'] } };
    const answer = await service.get(url.replace('/behind', ''), { method, ...sent });
    response.writeHead(answer.status).end(await answer.bytes());
  }).listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return `http://127.0.0.1:${server.address().port}/behind`;
}

test('a service gives the bytes and the summary of a local run, in every format', async () => {
  const objects = {
    'quote" [\\': meshObject('../shapes', 'é.obj'),
    namesake: meshObject('own', 'é.obj'),
    ball: { radius: 8, count: 40 },
  };
  for (const object of Object.values(objects))
    object.representations = { ...object.representations, ...ONE_ATOM.representations };
  const files = {
    'cell/atom.pdb': ONE_ATOM.files['atom.pdb'],
    'cell/atom.itp': ONE_ATOM.files['atom.itp'],
    'cell/recipe.json': boxOf(30, objects),
    'shapes/é.obj': tetrahedron(2),
    'cell/own/é.obj': tetrahedron(3),
  };
  const formats = Object.keys(PACKING_FORMATS);
  const { here, there, local, remote } = await bothWays(
    files,
    `pack cell -s 3 -n 2 --json -f ${formats} --width 200`,
  );
  const summary = JSON.parse(local.stdout);
  expect(summary.assets.toSorted()).toEqual([
    'cell/atom.itp',
    'cell/atom.pdb',
    'cell/own/é.obj',
    'shapes/é.obj',
  ]);
  expect(summary.placed).toBeLessThan(summary.requested);
  expect(JSON.parse(remote.stdout)).toEqual({
    ...summary,
    job: expect.stringContaining(`${service.url}/jobs/`),
  });
  expectSameFiles(here, there, 2 * formats.length - 4);
});

test('validate lists counts, or faults at their place', async () => {
  const valid = await bothWays({ 'r.json': BALLS }, 'validate r.json');
  expect(valid.local).toEqual({ status: 0, stdout: expect.stringMatching(/\nball .* 20\n/), stderr: '' });
  expect(valid.remote).toEqual(valid.local);
  const files = { 'r.json': boxOf(30, { tetra: meshObject('m', 'a.obj') }), 'm/a.obj': 'v 0 0 0\nv 1 x 0\n' };
  const { local, remote } = await bothWays(files, 'validate r.json --json');
  expect([local.status, JSON.parse(local.stdout).valid]).toEqual([2, false]);
  expect(local.stderr).toMatch(/^m\/a\.obj:2\b.*: error: /);
  expect([remote.status, remote.stderr, JSON.parse(remote.stdout)]).toEqual([
    2,
    local.stderr,
    JSON.parse(local.stdout),
  ]);
});

test('migrate follows includes and keeps its warnings', async () => {
  const files = {
    'old.json': {
      recipe: { name: 'old', version: '1' },
      cytoplasme: { ingredients: { a: { include: 'a.json' } } },
    },
    'parts/a.json': { Type: 'SingleSphere', radii: [[4]], nbMol: 6, color: [1, 0, 0.5], colour: 1 },
  };
  const { local, remote } = await bothWays(files, 'migrate old.json');
  expect(JSON.parse(local.stdout)).toMatchObject({ format_version: '2.1', objects: { a: { radius: 4 } } });
  expect(local.stdout).toContain('"color": [1, 0, 0.5]');
  expect(local.stderr).toMatch(/^parts\/a\.json:\d+:\d+: warning: .*"colour"/m);
  expect(remote).toEqual(local);
});

test.each([
  ['e.csv -o out/a.svg -o out/a.csv --highlight-time 5', 0, 2],
  ['windows e.csv --limit 2', 0, 0],
  ['select e.csv --algorithm extrande --seed 7 --count 2', 0, 0],
  ['apply e.csv -p e.top -c e.gro --reaction 4 -o out/a.zip', 0, 1],
  ['apply e.csv -p e.top -c e.top', 2, 0],
])('reactions %s is the same through a service', async (words, status, written) => {
  const files = Object.fromEntries(
    ['csv', 'top', 'gro'].map((ending) => [
      `e.${ending}`,
      readFileSync(`examples/reactions/ethanol.${ending}`),
    ]),
  );
  const { here, there, local, remote } = await bothWays(files, `reactions ${words}`);
  expect([local.status, remote]).toEqual([status, local]);
  if (written > 0) expectSameFiles(here, there, written);
});

test('Ctrl-C cancels the job', async () => {
  // Few enough to leave room in the queue for the jobs of other tests.
  const recipe = { ...ENDLESS, name: 'endless', options: { number_of_packings: 100 } };
  const { child, ended } = userFolder({ 'r.json': recipe }).start(`pack r.json --server ${service.url}`);
  const job = await vi.waitUntil(
    async () => (await service.json('/jobs')).jobs.find(({ name }) => name === 'endless'),
    { timeout: 60_000 },
  );
  child.kill('SIGINT');
  expect(await ended).toEqual({ status: 130, stdout: '', stderr: 'mesopack: Stopped.\n' });
  expect((await service.json(job.links.self)).state).toBe('cancelled');
});

test('the key goes with every request, and a busy or briefly absent service is waited for', async () => {
  const keys = [];
  const url = await proxy((request, response) => {
    keys.push(request.headers.authorization);
    if (keys.length === 1) return response.writeHead(429, { 'retry-after': '1' }).end();
    if (keys.length === 3) return response.destroy();
    return keys.length === 4 && response.writeHead(502).end('Bad gateway');
  });
  const { run, list } = userFolder({ 'r.json': BALLS });
  const { status } = await run(`pack r.json --server ${url}`, { env: { MESOPACK_API_KEY: 'sesame' } });
  expect([status, list('out'), new Set(keys)]).toEqual([0, ['r.json'], new Set(['Bearer sesame'])]);
  expect(keys.length).toBeGreaterThan(4);
});

test('a refused key, a redirect, another kind of server and no server exit with 3', async () => {
  const url = await proxy(({ headers }, response) => {
    const status = Number(headers.authorization.replace('Bearer ', ''));
    return response.writeHead(status, status === 307 ? { location: service.url } : {}).end('<html>');
  });
  const { run } = userFolder({ 'e.csv': '' });
  for (const [server, key, message] of [
    [url, 401, 'MESOPACK_API_KEY'],
    [url, 307, 'has moved'],
    [url, 200, 'does not answer as a mesopack service'],
    [`127.0.0.1:${await freePort()}`, 0, 'cannot be reached (ECONNREFUSED)'],
  ]) {
    const outcome = await run(`reactions e.csv --server ${server} --api-key ${key}`);
    expect(outcome).toMatchObject({ status: 3, stderr: expect.stringContaining(message) });
  }
});

import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { remoteUrl } from '../../src/recipe/assets/location.js';
import { RemoteAssets } from '../../src/tasks/packing/remote-assets.js';
import { downloadsOf, tree } from '../export/downloads-support.js';
import { form } from '../support/client.js';
import { boxOf } from '../support/recipes.js';
import { startService } from '../support/service.js';

/** Two loopback servers of our own, of which only the first is allowed. */
const [allowed, forbidden] = [0, 1].map(() => {
  const site = { requests: [] };
  site.server = createServer(({ url }, response) => {
    site.requests.push(url);
    const redirect = {
      '/moved/a.sph': '/trees/a.sph',
      '/away/a.sph': `${forbidden.url}/trees/a.sph`,
      '/loop/a.sph': url,
    }[url];
    if (redirect) response.writeHead(302, { location: redirect }).end();
    else if (url === '/slow/a.sph') response.write('#');
    else if (url === '/dimer.json')
      response.end(JSON.stringify({ Type: 'MultiSphere', nbMol: 3, sphereFile: `${site.url}/trees/b.sph` }));
    else if (url.startsWith('/trees/')) response.end(tree(1.5));
    else if (/^\/gap\b/.test(url)) response.end(tree(/\d/.exec(url)[0]));
    else response.writeHead(404).end();
  });
  return site;
});
let service = null;

beforeAll(async () => {
  for (const site of [allowed, forbidden]) {
    await once(site.server.listen(0, '127.0.0.1'), 'listening');
    site.host = `127.0.0.1:${site.server.address().port}`;
    site.url = `http://${site.host}`;
  }
  service = await startService({ MESOPACK_ASSET_HOSTS: allowed.host, MESOPACK_THREADS: 1 });
});

afterAll(async () => {
  await service.stop();
  for (const { server } of [allowed, forbidden]) server.close().closeAllConnections();
});

const dimer = (path, name) => ({ type: 'multi_sphere', representations: { packing: { path, name } } });
const recipeFor = (path, name = 'a.sph') => boxOf(20, { dimer: dimer(path, name) });
const firstError = async (recipe) =>
  (await (await service.post('/recipes/pack', recipe)).json()).errors[0].message;

test('an asset on an allowed host is fetched once, and then cached', async () => {
  const recipe = recipeFor(`${allowed.url}/trees`, 'once.sph');
  expect((await service.pack(recipe)).result).toEqual((await service.pack(recipe)).result);
  expect(allowed.requests.filter((url) => url.endsWith('once.sph'))).toHaveLength(1);
});

test('an uploaded file of the same name is used instead', async () => {
  await service.pack(
    form([
      ['recipe', 'r.json', recipeFor(`${allowed.url}/trees`, 'mine.sph')],
      ['assets', 'mine.sph', tree(1.5)],
    ]),
  );
  expect(allowed.requests).not.toContain('/trees/mine.sph');
});

test('a fetched include may name further assets', async () => {
  const recipe = {
    recipe: { name: 'old' },
    options: {
      boundingBox: [
        [0, 0, 0],
        [20, 20, 20],
      ],
    },
    cytoplasme: { ingredients: { dimer: { include: `${allowed.url}/dimer.json` } } },
  };
  expect((await service.pack(recipe)).job.summary.placed).toBe(3);
});

test('a redirect within the allowed hosts is followed', async () => {
  expect((await service.pack(recipeFor(`${allowed.url}/moved`))).job.summary.placed).toBe(5);
});

test('another host is never contacted, directly or by a redirect', async () => {
  expect(await firstError(recipeFor(`${forbidden.url}/trees`))).toContain(
    `${forbidden.host} is not in MESOPACK_ASSET_HOSTS`,
  );
  expect(await firstError(recipeFor(`${allowed.url}/away`))).toContain(`It redirects to ${forbidden.host}`);
  expect(forbidden.requests).toEqual([]);
});

test('a failed fetch names the file and the reason', async () => {
  expect(await firstError(recipeFor(`${allowed.url}/nowhere`))).toMatch(/"a\.sph".*answered 404/);
  expect(await firstError(recipeFor(`${allowed.url}/loop`))).toContain('redirects more than 5 times');
});

test('a zip holds fetched assets, and tells apart two of one name', async () => {
  const { run, expectRoundTrip } = downloadsOf(service);
  const job = await run(
    boxOf(30, {
      short: dimer(`${allowed.url}/gap/1`, 'a.sph'),
      long: dimer(`${allowed.url}/gap/3`, 'a.sph'),
    }),
  );
  const names = await expectRoundTrip(job);
  expect(names.slice(3)).toEqual(
    [1, 3].map((gap) => `fetched/http/${allowed.host.replace(':', '/')}/gap/${gap}/a.sph`),
  );
});

test('a zip whose assets differ only in their query is refused, not packed wrongly', async () => {
  const { run, download } = downloadsOf(service);
  const [short, long] = [1, 3].map((gap) => dimer(`${allowed.url}/gap`, `a.sph?gap=${gap}`));
  const response = await service.post(
    '/recipes/pack',
    await download(await run(boxOf(30, { short, long })), 'zip'),
  );
  expect(response.status).toBe(422);
  expect((await response.json()).detail).toMatch(/could be any of/);
});

test('size and time are limited', async () => {
  const fetchWith = (limits, path) => new RemoteAssets([allowed.host], limits).fetch([allowed.url + path]);
  expect(await fetchWith({ bytes: 10, milliseconds: 60_000 }, '/trees/a.sph')).toMatchObject([
    { failure: expect.stringContaining('10 bytes') },
  ]);
  expect(await fetchWith({ bytes: 99, milliseconds: 50 }, '/slow/a.sph')).toMatchObject([
    { failure: expect.stringContaining('0.05 s') },
  ]);
});

test("cellPACK's shorthands stand for addresses, and paths for none", () => {
  const database = 'https://raw.githubusercontent.com/mesoscope/cellPACK_data/HEAD/cellPACK_database_1.1.0';
  expect(remoteUrl('github:collisionTrees/a.sph').href).toBe(`${database}/collisionTrees/a.sph`);
  expect(remoteUrl('autoPACKserver/collisionTrees/a.sph').href).toBe(`${database}/collisionTrees/a.sph`);
  expect(remoteUrl('s3://bucket/meshes/a.obj').href).toBe('https://bucket.s3.amazonaws.com/meshes/a.obj');
  expect(['../a.sph', '/tmp/a.sph', 'file:///a.sph'].map(remoteUrl)).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});

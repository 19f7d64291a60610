import { execFile } from 'node:child_process';
import { appendFileSync, cpSync, existsSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { small, zeroBlock } from '../faults/support.js';
import { metric, refused } from '../support/client.js';
import { equalSpheres } from '../support/recipes.js';
import { sharedFolder, started, useService } from '../support/service.js';

const CACHE_BYTES = 4 * 2 ** 20;
const service = useService({ MESOPACK_THREADS: 1, MESOPACK_MAX_DOWNLOAD_CACHE: CACHE_BYTES });

const plain = { 'accept-encoding': 'identity' };
const get = (path, headers) => service.get(path, { headers: { ...plain, ...headers } });
const bodyOf = async (response) => Buffer.from(await (await response).arrayBuffer());
const exportsOf = (client) => metric(client, 'mesopack_exports_total');

/** Its JSON has about 58 bytes for each sphere. */
async function completed(recipe) {
  const { id } = await service.submit(
    '/recipes/pack?seed=1',
    recipe.name ? recipe : equalSpheres(recipe, 0.1),
  );
  return { id, path: (await service.until(id)).links.result };
}

const cachedFiles = (id = '') =>
  readdirSync(join(service.data, 'downloads', id), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name));

test('simultaneous requests, HEAD and repeats share one export, which goes with its job', async () => {
  const { id, path } = await completed(20_000);
  const before = await exportsOf(service);
  const [head, ...responses] = await Promise.all(
    ['HEAD', 'GET', 'GET', 'GET'].map((method) => service.get(path, { method, headers: plain })),
  );
  const bodies = await Promise.all([...responses, get(`${path}?replicate=0&format=json`)].map(bodyOf));
  expect(JSON.parse(bodies[0]).ingredients[0].positions).toHaveLength(20_000);
  expect(bodies.every((body) => body.equals(bodies[0]))).toBe(true);
  expect(head.headers.get('content-length')).toBe(String(bodies[0].length));
  expect(head.headers.get('etag')).toBe(responses[0].headers.get('etag'));
  expect(await exportsOf(service)).toBe(before + 1);
  await service.get(`/jobs/${id}`, { method: 'DELETE' });
  expect(existsSync(join(service.data, 'downloads', id))).toBe(false);
});

test('a download has a tag, and is served in ranges', async () => {
  const { path } = await completed(20_000);
  const response = await get(path);
  const [whole, etag] = [await bodyOf(response), response.headers.get('etag')];
  const { length } = whole;
  for (const [range, start, end] of [
    ['0-9', 0, 10],
    ['262100-800000', 262_100, 800_001],
    ['-5', length - 5, length],
    [`-${2 * length}`, 0, length],
    ['1000000-99999999', 1_000_000, length],
  ]) {
    const part = await get(path, { range: `bytes=${range}`, 'if-range': etag, 'accept-encoding': 'gzip' });
    expect([part.status, part.headers.get('content-range')]).toEqual([
      206,
      `bytes ${start}-${end - 1}/${length}`,
    ]);
    expect((await bodyOf(part)).equals(whole.subarray(start, end)), range).toBe(true);
  }
  for (const headers of [
    { range: 'bytes=0-1', 'if-range': '"other"' },
    { range: 'lines=1-2' },
    { range: 'bytes=0-1,9-10' },
    { 'if-none-match': '"other"' },
  ])
    expect((await bodyOf(get(path, headers))).equals(whole), JSON.stringify(headers)).toBe(true);
  const beyond = await get(path, { range: `bytes=${length}-` });
  expect(beyond.headers.get('content-range')).toBe(`bytes */${length}`);
  await refused(beyond, 416);
  await refused(get(path, { 'if-match': '"other"' }), 412);
  expect((await get(path, { 'if-none-match': `"other", W/${etag}` })).status).toBe(304);
  expect((await get(`${path}?format=csv`, { 'if-none-match': etag })).status).toBe(200);
});

test.each([50, 20_000])(
  'a download of %i spheres is compressed for those who ask, unless it is a zip',
  async (count) => {
    const { path } = await completed(count);
    const [gzipped, identity] = await Promise.all(
      ['br, gzip', 'gzip;q=0'].map((codings) => get(path, { 'accept-encoding': codings })),
    );
    expect([gzipped, identity].map(({ headers }) => headers.get('content-encoding'))).toEqual(['gzip', null]);
    expect(gzipped.headers.get('vary')).toBe('Accept-Encoding');
    expect(gzipped.headers.get('etag')).not.toBe(identity.headers.get('etag'));
    expect((await bodyOf(gzipped)).equals(await bodyOf(identity))).toBe(true);
    const zip = await service.get(`${path}?format=zip`);
    expect([zip.headers.get('content-encoding'), (await bodyOf(zip)).length > 0]).toEqual([null, true]);
  },
);

test('the downloads that are kept stay within their budget, and a larger one is served all the same', async () => {
  const jobs = [];
  for (const count of [25_000, 25_001, 25_002, 25_003, 80_000]) {
    jobs.push(await completed(count));
    expect(JSON.parse(await bodyOf(get(jobs.at(-1).path))).ingredients[0].placed).toBe(count);
    expect(cachedFiles().reduce((sum, path) => sum + statSync(path).size, 0)).toBeLessThanOrEqual(
      CACHE_BYTES,
    );
  }
  expect(jobs.map(({ id }) => cachedFiles().some((path) => path.includes(id)))).toEqual([
    false,
    false,
    true,
    true,
    false,
  ]);
  expect(readdirSync(join(service.data, 'scratch'))).toEqual([]);
});

test('a damaged copy is never served whole, and is written again', async () => {
  const { id, path } = await completed(20_000);
  const whole = await bodyOf(get(path));
  zeroBlock(cachedFiles(id)[0], 0.01);
  expect((await bodyOf(get(path))).equals(whole)).toBe(true);
  zeroBlock(cachedFiles(id)[0], 0.9);
  await expect(bodyOf(get(path))).rejects.toThrow();
  expect((await bodyOf(get(path))).equals(whole)).toBe(true);
});

test('a restart keeps the downloads, but a release with other code does not use them', async () => {
  const env = { MESOPACK_DATA: sharedFolder(), MESOPACK_THREADS: 1 };
  const first = await started(env);
  const { job } = await first.pack(small);
  await first.stop();
  const release = sharedFolder();
  for (const name of ['dist', 'package.json']) cpSync(name, join(release, name), { recursive: true });
  for (const name of ['node_modules', 'examples']) symlinkSync(resolve(name), join(release, name));
  async function exportsOfCopy() {
    const copy = await started(env, ['sh', '-c', `exec "$1" ${release}/dist/src/cli/main.js serve`, 'sh']);
    await copy.json(job.links.result);
    return exportsOf(copy).finally(copy.stop);
  }
  expect(await exportsOfCopy()).toBe(0);
  appendFileSync(join(release, 'dist/workers/packing.js'), '\n');
  expect(await exportsOfCopy()).toBe(1);
});

test.each([
  ['Größe', 'Grosse.json', 'Größe.json'],
  [`${'a'.repeat(99)}𠮷𠮷`, `${'a'.repeat(99)}_.json`, `${'a'.repeat(99)}𠮷.json`],
  ['細'.repeat(100), '_.json', `${'細'.repeat(66)}.json`],
  ['a\ud842b', 'a_b.json', undefined],
])('a download has a name that curl and a browser can save: %#', async (name, byCurl, byBrowser) => {
  const { path } = await completed({ ...small, name });
  const cwd = sharedFolder();
  await promisify(execFile)('curl', ['--fail', '--noproxy', '*', '-OJ', service.url + path], { cwd });
  expect(readdirSync(cwd)).toEqual([byCurl]);
  const encoded = /filename\*=UTF-8''(.+)/.exec((await get(path)).headers.get('content-disposition'))?.[1];
  expect(encoded && decodeURIComponent(encoded)).toBe(byBrowser);
});

import { once } from 'node:events';
import { createServer } from 'node:http';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { PACKING_FORMATS } from '../../src/export/formats.js';
import { zipOpener } from '../../src/input/zip.js';
import { boxOf, cube } from '../support/recipes.js';
import { form, startService } from '../support/service.js';
import { objOf, WEDGE, zoo } from './support.js';

const tree = (gap) => `1 2\n1\n2\n0 0 0 1\n${gap} 0 0 1\n`;
const dimer = (path, name) => ({ type: 'multi_sphere', representations: { packing: { path, name } } });

/** A loopback server of our own. The digit in an address is the gap between the beads. */
const site = createServer(({ url }, response) => response.end(tree(/\d/.exec(url)[0])));
let service = null;
let host = null;

beforeAll(async () => {
  await once(site.listen(0, '127.0.0.1'), 'listening');
  host = `127.0.0.1:${site.address().port}`;
  service = await startService({ MESOPACK_ASSET_HOSTS: host });
});

afterAll(async () => {
  await service.stop();
  site.close().closeAllConnections();
});

/** With no seed in the address, which would override the zip's. */
async function run(body, query = '') {
  const job = await service.until((await service.submit(`/recipes/pack${query}`, body)).id);
  expect(job.state, job.error?.detail).toBe('completed');
  return job;
}

async function download(job, format, replicate = 0) {
  const response = await service.get(`${job.links.result}?format=${format}&replicate=${replicate}`);
  expect(response.status).toBe(200);
  return Buffer.from(await response.arrayBuffer());
}

/** Gives the names in the zip. */
async function expectRoundTrip(job, replicate = 0) {
  const zip = await download(job, 'zip', replicate);
  const result = String(await download(job, 'json', replicate));
  const files = await zipOpener(Infinity)({ bytes: zip });
  expect(String(Buffer.from(files.find(({ name }) => name === 'result.json').bytes))).toBe(result);
  const again = await run(zip);
  expect(again.summary.replicates).toBeUndefined();
  expect(String(await download(again, 'json'))).toBe(result);
  expect(Object.keys(unzipSync(await download(again, 'zip')))).toHaveLength(files.length);
  return files.map(({ name }) => name);
}

const zooForm = (config) =>
  form([
    ['recipe', 'zoo.json', zoo()[0]],
    ['config', 'run.json', config],
    ['assets', 'wedge.obj', objOf(WEDGE)],
  ]);

test('every format is served with its type and name, the same each time', async () => {
  const job = await run(zooForm({ number_of_packings: 2 }), '?seed=4');
  for (const [format, { contentType, extension, coversReplicates }] of Object.entries(PACKING_FORMATS)) {
    const query = format === 'png' ? 'png&width=200' : format;
    const response = await service.get(`${job.links.result}?format=${query}`);
    // These two need atoms, which the zoo has not.
    if (format.startsWith('gro')) {
      expect(response.status).toBe(422);
      continue;
    }
    expect(response.headers.get('content-type')).toBe(contentType);
    expect(response.headers.get('content-disposition')).toContain(`.${extension}"`);
    const bytes = Buffer.from(await response.arrayBuffer());
    expect(bytes.equals(await download(job, query)), format).toBe(true);
    expect(bytes.equals(await download(job, query, 1)), format).toBe(coversReplicates === true);
  }
});

test('an image that is too large is a 413', async () => {
  const job = await run(boxOf(1e6, { ball: { radius: 1, count: 1 } }));
  const response = await service.get(`${job.links.result}?format=ome-tiff`);
  expect(response.status).toBe(413);
  expect((await response.json()).detail).toMatch(
    /the limit is 1,073,741,824\. Pack again with a "voxel_size"/,
  );
});

test('a zip reproduces a packing whose seed was drawn', async () => {
  expect(await expectRoundTrip(await run(zooForm({ use_periodicity: true })))).toEqual([
    'recipe.json',
    'config.json',
    'result.json',
    'wedge.obj',
  ]);
});

test('a zip reproduces any one replicate of an envelope', async () => {
  const recipe = boxOf(
    20,
    { ball: { radius: 2, count: 30 } },
    { randomness_seed: [7, 8, 9], options: { number_of_packings: 3 } },
  );
  const job = await run({ recipe, config: { box_containment: 'whole', randomness_seed: [30, 20, 10] } });
  for (const replicate of [0, 2]) await expectRoundTrip(job, replicate);
});

test('a zip reproduces a v1 recipe with includes, even one named like its own files', async () => {
  const recipe = {
    recipe: { name: 'old', version: '1.0' },
    options: { boundingBox: cube(30), use_periodicity: true },
    cytoplasme: { ingredients: { a: { include: 'config.json' }, b: { include: '../parts/b.json' } } },
  };
  const files = [
    ['recipe', 'old.json', recipe],
    ['assets', 'config.json', { Type: 'SingleSphere', nbMol: 9, radii: [[2]] }],
    ['assets', '../parts/b.json', { Type: 'MultiSphere', nbMol: 4, sphereFile: 'b.sph' }],
    ['assets', 'b.sph', tree(2)],
  ];
  expect(await expectRoundTrip(await run(form(files), '?seed=11'))).toContain('assets-1/config.json');
});

test('a zip holds fetched assets, and tells apart two of one name', async () => {
  const job = await run(
    boxOf(30, { short: dimer(`http://${host}/1`, 'a.sph'), long: dimer(`http://${host}/3`, 'a.sph') }),
  );
  const names = await expectRoundTrip(job);
  expect(names.slice(3)).toEqual([1, 3].map((gap) => `fetched/http/${host.replace(':', '/')}/${gap}/a.sph`));
});

test('a zip whose assets differ only in their query is refused, not packed wrongly', async () => {
  const [short, long] = [1, 3].map((gap) => dimer(`http://${host}`, `a.sph?gap=${gap}`));
  const response = await service.post(
    '/recipes/pack',
    await download(await run(boxOf(30, { short, long })), 'zip'),
  );
  expect(response.status).toBe(422);
  expect((await response.json()).detail).toMatch(/could be any of/);
});

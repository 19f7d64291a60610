import { describe, expect, test } from 'vitest';
import { PACKING_FORMATS } from '../../src/export/formats.js';
import { pack } from '../../src/index.js';
import { userFolder } from '../cli/support.js';
import { form } from '../support/client.js';
import { boxOf, cube } from '../support/recipes.js';
import { sharedService } from '../support/service.js';
import { downloadsOf, tree } from './downloads-support.js';
import { objOf, strip, WEDGE, zoo } from './support.js';

const service = sharedService();
const { run, download, expectRoundTrip } = downloadsOf(service);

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

describe('options', async () => {
  const recipe = boxOf(
    strip(300, 10),
    { ball: { radius: 4, count: 20 } },
    { options: { number_of_packings: 2 } },
  );
  const library = await pack(recipe, { seed: 3 });
  let submitted = null;

  async function fetched(format, options) {
    submitted ??= service.submit('/recipes/pack?seed=3', recipe).then(({ id }) => service.until(id));
    return service.get(`${(await submitted).links.result}?${new URLSearchParams({ format, ...options })}`);
  }

  test('the command, the library and the service take the same options, and give the same bytes', async () => {
    const { run, read } = userFolder({ 'r.json': recipe });
    const flags = '--width 120 --cut 0.25 --view -x --voxel-size 6 --channels regions --all-replicates';
    const { status, stderr } = await run(`pack r.json -s 3 -f png,cryo-et,ome-tiff,csv,npz ${flags}`);
    expect(status, stderr).toBe(0);
    for (const [format, file, options] of [
      ['png', 'r-1.png', { replicate: 1, width: 120, cut: 0.25, view: '-x' }],
      ['cryo-et', 'r-0.cryo-et.zip', { voxelSize: 6 }],
      ['ome-tiff', 'r-0.ome.tiff', { channels: 'regions' }],
      ['csv', 'r.csv', { replicate: 'all' }],
      ['npz', 'r.npz', { replicate: 'all' }],
    ]) {
      const bytes = read(`out/${file}`);
      expect(bytes.equals(await library.toBytes(format, options)), format).toBe(true);
      expect(bytes.equals(Buffer.from(await (await fetched(format, options)).arrayBuffer())), format).toBe(
        true,
      );
      // The service keeps downloads, and must not mistake one for another.
      expect(bytes.equals(Buffer.from(await (await fetched(format, {})).arrayBuffer())), format).toBe(false);
    }
  });

  test.each([
    ['png', { width: 100_000 }, /"width" is .* from 64 to 6,000/],
    ['png', { cut: 1.5 }, /"cut" is .* from 0 to 1/],
    ['png', { view: 'top' }, /"view" is the side/],
    ['png', { view: '0,0,0' }, /"view" is the side/],
    ['cryo-et', { voxelSize: 0 }, /"voxelSize" is a length/],
    ['csv', { width: 500 }, /csv format .*has no .*option/],
    ['json', { replicate: 'all' }, /cannot hold all replicates/],
  ])('%s refuses %j', async (format, options, message) => {
    await expect(library.toBytes(format, options)).rejects.toThrow(message);
    const response = await fetched(format, options);
    const { errors } = await response.json();
    expect(response.status).toBe(422);
    expect(errors).toMatchObject([
      { path: `/${Object.keys(options)[0]}`, message: expect.stringMatching(message) },
    ]);
  });
});

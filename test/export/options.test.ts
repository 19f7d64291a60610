import { expect, test } from 'vitest';
import { pack } from '../../src/index.js';
import { workspace } from '../cli/support.js';
import { boxOf } from '../support/recipes.js';
import { useService } from '../support/service.js';

const recipe = boxOf(60, { ball: { radius: 4, count: 20 } }, { options: { number_of_packings: 2 } });
const service = useService();
const library = await pack(recipe, { seed: 3 });
let submitted = null;

async function fetched(format, options) {
  submitted ??= service.submit('/recipes/pack?seed=3', recipe).then(({ id }) => service.until(id));
  return service.get(`${(await submitted).links.result}?${new URLSearchParams({ format, ...options })}`);
}

test('the command, the library and the service take the same options, and give the same bytes', async () => {
  const { run, read } = workspace({ 'r.json': recipe });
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

test.each([
  ['--width 500', /--width is for the png format/],
  ['--all-replicates', /is for the csv and npz formats/],
  ['-f png --cut 2', /"cut" is /],
])('the command refuses %s before it packs', async (flags, message) => {
  const { run, list } = workspace({ 'r.json': recipe });
  const { status, stderr } = await run(`pack r.json ${flags}`);
  expect([status > 0, list('.').includes('out')]).toEqual([true, false]);
  expect(stderr).toMatch(message);
});

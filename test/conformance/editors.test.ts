/** The recipes that ship with Mesoscope and autoPACK, and a published proteome, as they were saved. */
import { expect, test } from 'vitest';
import { describeWithData } from '../support/data.js';
import { add, apart, dot, unit } from '../support/solids.js';
import { packFile, validateFile } from './support.js';

const MOST_WARNINGS = 15;
const MPN = { compartments: { mpn_surface_center: { mesh: 'mpn-stand-in.obj' } } };

async function packSaved(path, options) {
  const result = await packFile(path, options);
  expect(result.warnings.length).toBeLessThanOrEqual(MOST_WARNINGS);
  return result;
}

describeWithData('recipes as their editors saved them', () => {
  test.each(['HIV_serialized', 'InfluenzaFull', 'myrecipe_serialized'])(
    '%s.json asks for nothing, and is told so',
    async (name) => {
      expect((await packSaved(`mesoscope/${name}.json`)).said['nothing-requested']).toBeDefined();
    },
  );

  test("the exosome's nine membrane proteins are said to come to no copy", async () => {
    const { warnings, named } = await packSaved('mesoscope/exosome_catalase.json');
    expect(warnings.find(({ message }) => message.includes('1 Å thick'))).toMatchObject({
      code: 'no-copies',
      count: 9,
    });
    expect(named.catalase.placed).toBe(506);
  });

  // Packed whole, these spend many seconds on bodies that do not fit.
  test.each([
    ['autopack/BloodSerum1.1.xml', 2306],
    ['autopack/HIV1.4.xml', 2481],
    ['proteome/mg_auto_serialized.json.gz', 27_567],
    ['mesoscope/Mpn_1.0_2.json', 29_389, MPN],
  ])('%s is read, and asks for %d bodies', async (path, requested, config) => {
    const { errors, warnings, ingredients } = await validateFile(path, { config });
    expect([errors, ingredients.reduce((sum, entry) => sum + entry.requested, 0)]).toEqual([[], requested]);
    // Packing adds at most five shortfalls.
    expect(warnings.length).toBeLessThanOrEqual(MOST_WARNINGS - 5);
  });

  test('the spikes of HIV gather on one side', async () => {
    const edit = (xml) =>
      xml.replace(/<interior>.*?<\/interior>|<ingredient Type="MultiCylinder".*?>|molarity="0.14"/gs, '');
    const { positions } = (await packSaved('autopack/HIV1.4.xml', { edit })).named.iSUTM;
    const pole = positions.reduce((sum, at) => add(sum, unit(at), 1 / positions.length), [0, 0, 0]);
    expect(dot(pole, unit([-1, -1, 0]))).toBeGreaterThan(0.2);
  });

  test('the radial gradient of the flat test keeps its spheres within its radius', async () => {
    const { positions } = (await packSaved('autopack/Test_Spheres2Dgradients1.0.xml')).named.y400_n25;
    expect(Math.max(...positions.map((at) => apart(at, [0, 0, 0])))).toBeLessThan(100);
    expect(positions.length).toBeGreaterThan(0);
  });

  test('the table of 511 mycoplasma proteins packs whole', async () => {
    const { placed, warnings } = await packSaved('proteome/mycoplasma.csv', { pattern: /^traces\// });
    expect(placed).toBe(20_027);
    expect(warnings.find(({ code }) => code === 'coarse-radius').count).toBeGreaterThan(400);
  });

  test('Mpn has its chromosome, given a mesh for its membrane', async () => {
    const edit = (json) => json.replace(/"nbMol": ?\d\d+/g, '"nbMol":0');
    const [path] = (await packSaved('mesoscope/Mpn_1.0_2.json', { config: MPN, edit })).named.DNA.paths;
    expect([path.length, apart(path[0], path.at(-1))]).toEqual([50_266, expect.closeTo(0, 6)]);
  });

  test.each([
    ['mesoscope/Mpn_1.0_2.json', 'mpn_surface_center.dae'],
    ['mesoscope/studio-example.json', 'sphere_tree_A.sph'],
    ['proteome/curated_root.csv', '3DM5'],
  ])('%s gets one error, for want of %s', async (path, file) => {
    expect((await validateFile(path)).errors).toMatchObject([{ message: expect.stringContaining(file) }]);
  });
});

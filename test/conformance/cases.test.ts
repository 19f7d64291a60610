/** The small recipes of ../shared/cases, each with its right result. */
import { expect, test } from 'vitest';
import { describeWithData } from '../support/data.js';
import { add, apart, capsule, size, turned } from '../support/solids.js';
import { packFile, validateFile } from './support.js';

const pathOf = (name) => `../cases/recipes/${name.includes('/') ? name : `${name}/recipe.json`}`;
const packCase = (name, config) => packFile(pathOf(name), { config });

describeWithData('the cases', () => {
  test.each([
    ['include-overwrite', 40, []],
    ['old-gradient-modes', 50, []],
    ['null-box', 30, []],
    ['partner-matrix', 10, ['no-effect']],
    ['empty-beads', 20, ['shape-assumed']],
    ['metaball-compartment', 30, []],
    ['inline-mesh-geom', 30, []],
    ['serialized-recipe', 12, ['box-assumed']],
    ['xml-recipe/recipe.xml', 12, []],
    ['editor-keys-noise', 30, []],
    ['count-plus-molarity', 520, ['amounts-added']],
    ['surface-molarity', 0, ['no-copies', 'nothing-requested']],
    ['box-cuts-vesicle/smallbox.json', 220, ['box-cuts-compartment']],
    ['collada-node-transform/one.json', 20, ['transform-ignored']],
    ['stray-byte/gbk.json', 18, ['encoding-guessed']],
    ['closed-fibre/open1500.json', 1, []],
  ])('%s places %d, with the warnings %j', async (name, count, codes) => {
    const { placed, warnings } = await packCase(name);
    expect([placed, warnings.map(({ code }) => code)]).toEqual([count, codes]);
  });

  test.each([
    ['count-plus-molarity', 'amounts-added', '260 + 260 = 520'],
    ['surface-molarity', 'no-copies', 'a membrane counts as 1 Å thick'],
    ['collada-node-transform', 'transform-ignored', '<translate>-150 0 0</translate>'],
    ['collada-node-transform', 'compartments-coincide', '"east" and "west"'],
    ['compartment-beyond-box', 'box-misses-compartment', '[[-305,-305,-305],[505,505,505]]'],
    ['box-cuts-vesicle/nobox.json', 'box-misses-compartment', '[[-260,-260,-260],[360,360,360]]'],
    ['stray-byte/gbk.json', 'encoding-guessed', 'Windows-1252'],
  ])('%s warns of %s, and advises no larger compartment', async (name, code, words) => {
    const { said } = await packCase(name);
    expect(said[code]).toContain(words);
    expect(said.shortfall ?? '').not.toMatch(/enlarge "/i);
  });

  test('a radial gradient is centred on its direction', async () => {
    const { named } = await packCase('radial-direction-centre');
    expect(named.dot.positions.filter((at) => apart(at, [170, 170, 0]) <= 120)).toHaveLength(600);
  });

  test("a fibre's partners all touch it", async () => {
    const { clamp, strand } = (await packCase('fibre-partners')).named;
    const [path] = strand.paths;
    const gapTo = (centre) =>
      Math.min(...path.slice(1).map((end, link) => apart(centre, capsule(path[link], end, 5)(centre)))) - 9;
    const gaps = clamp.positions.map((at, copy) =>
      Math.min(...[-6, 6].map((z) => gapTo(add(at, turned(clamp.rotations[copy], [0, 0, z]))))),
    );
    expect(gaps.filter((gap) => Math.abs(gap) < 0.01)).toHaveLength(30);
  });

  test('applied transforms part the two cubes', async () => {
    const { placed, named, warnings } = await packCase('collada-node-transform', { mesh_transforms: true });
    expect([placed, warnings]).toEqual([70, []]);
    expect(named.west_fill.positions.every(([x]) => Math.abs(x + 150) < 60)).toBe(true);
    expect(named.east_fill.positions.every(([x]) => Math.abs(x - 150) < 60)).toBe(true);
  });

  test.each([300, 1500, 6000])('the ring of %d links closes', async (links) => {
    const [path] = (await packCase(`closed-fibre/ring${links}.json`)).named.dna.paths;
    expect([path.length, apart(path[0], path.at(-1))]).toEqual([links + 1, expect.closeTo(0, 6)]);
  });

  test('a tube holds its contents, and a fixed body stays', async () => {
    const { positions } = (await packCase('cylinder-compartment')).named.x;
    expect(
      positions.filter(([x, y, z]) => size([x - 100, y - 100, 0]) <= 36.001 && Math.abs(z - 100) <= 76.001),
    ).toHaveLength(50);
    expect((await packCase('fixed-body')).named.core.positions).toEqual([[100, 100, 100]]);
  });

  test('a stray byte spoils no other letter', async () => {
    expect((await packCase('stray-byte/v1.json')).name).toBe('Meë Gülé-Laçlôdâ');
  });

  test('a number with a unit is told the form that is wanted', async () => {
    expect((await validateFile(pathOf('hex-colour-and-units'))).errors).toMatchObject([
      { message: expect.stringMatching(/ångström.*: 300\.$/) },
      { message: expect.stringMatching(/mol\/L: 0\.005\.$/) },
    ]);
  });

  test.each([
    ['nan', 20, 'NaN'],
    ['fence', 1, 'code fence'],
    ['cp932', 4, 'encoding'],
  ])('%s.json is refused for its true cause', async (name, line, words) => {
    const { faults } = await validateFile(pathOf(`variants-messages/${name}.json`)).catch((error) => error);
    expect(faults[0]).toMatchObject({ line, message: expect.stringContaining(words) });
  });

  test.each([
    [0.1, 45],
    [0.3, 111],
    [0.9, 149],
  ])('with a decay of %d, the distance to the nucleus is about %d', async (decay, about) => {
    const { read, named } = await packCase(`distance-to-nucleus/d${decay}.json`);
    const { cell, nucleus } = (await read('analysis')).ingredients[0].compartmentDistances;
    const radial = named.perox.positions.reduce((sum, at) => sum + size(at), 0) / 120;
    expect([nucleus.mean.mean, cell.mean.mean]).toEqual([
      expect.closeTo(radial - 120, 3),
      expect.closeTo(380 - radial, 3),
    ]);
    // Three standard errors of a mean of 120.
    expect(Math.abs(nucleus.mean.mean - about)).toBeLessThan(17);
  });
});

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { dataPath, describeWithData } from '../support/data.js';
import { describeWithGromacs, expectToMinimise } from '../support/gromacs.js';
import { dataFiles, pdbOf } from '../support/molecules.js';
import { boxOf, findingsOf } from '../support/recipes.js';
import { add, apart } from '../support/solids.js';
import { exported } from './support.js';

const REPEAT = [
  [-15, 0, 0],
  [0, 4, 0],
  [0, -4, 0],
  [15, 0, 0],
].map((at, residue) => ({ name: 'P', element: 'P', residueName: 'DA', residue, at }));
const assets = { 'turn.pdb': pdbOf(REPEAT) };
const fibre = {
  type: 'grow',
  radius: 5,
  uLength: 34,
  length: 680,
  count: 2,
  principal_vector: [1, 0, 0],
  representations: { atomic: { name: 'turn.pdb' } },
};

test('a fibre repeats its structure on each link, without a jump in its twist', async () => {
  const result = await exported(boxOf(900, { dna: fibre }), { assets });
  const lines = (await result.write('gro')).toString().trimEnd().split('\n').slice(2, -1);
  const atoms = lines.map((line) => [20, 28, 36].map((at) => 10 * Number(line.slice(at, at + 8))));
  expect(atoms).toHaveLength(2 * 20 * 4);
  for (const [copy, path] of result.named.dna.paths.entries()) {
    for (let link = 0; link < 20; link++) {
      const [first, up, down, last, , nextUp, nextDown] = atoms.slice(4 * (20 * copy + link));
      expect(apart(first, path[link])).toBeCloseTo(2, 1);
      expect(apart(last, path[link + 1])).toBeCloseTo(2, 1);
      if (link < 19) expect(apart(add(up, down, -1), add(nextUp, nextDown, -1))).toBeLessThan(2.9);
    }
  }
  expect((await result.write('cif')).toString()).toContain('(1-40) A');
});

test('a repeat that does not suit the links is a warning', () => {
  expect(findingsOf(boxOf(900, { dna: { ...fibre, uLength: 10 } }), { assets }).warnings).toMatchObject([
    {
      message: expect.stringContaining(
        '30 Å long, and is repeated once per segment of 10 Å, so its copies overlap',
      ),
    },
  ]);
});

describeWithData('Martini lipids', () => {
  describeWithGromacs('GROMACS minimises', () => {
    const vesicle = () => JSON.parse(readFileSync(dataPath('martini/vesicle.json'), 'utf8'));
    async function expectSound(recipe, areas) {
      const files = dataFiles('martini/dppc.gro', 'martini/dppc.itp', 'martini/martini_v2.1.itp');
      const result = await exported(recipe, { assets: files });
      for (const [side, area] of areas.entries())
        expect(Math.abs(result.ingredients[side].placed / (area / 64) - 1)).toBeLessThan(0.005);
      expectToMinimise(await result.write('gromacs'), readFileSync(dataPath('martini/minimise.mdp')));
    }

    test('a vesicle', () =>
      expectSound(
        vesicle(),
        [110.5, 89.5].map((radius) => 4 * Math.PI * radius ** 2),
      ));

    test('a periodic plane', () => {
      const recipe = vesicle();
      recipe.objects.shell = { type: 'plane' };
      recipe.bounding_box[1] = [160, 160, 100];
      recipe.options.use_periodicity = true;
      return expectSound(recipe, [160 ** 2, 160 ** 2]);
    });
  });
});

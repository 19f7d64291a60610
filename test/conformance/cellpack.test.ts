import { existsSync, readdirSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { ballsOf, overlappingPairs } from '../support/brute-force.js';
import { dataPath, describeWithData } from '../support/data.js';
import { cellOf, findingsOf, packed, planOf, readerOf } from '../support/recipes.js';
import { add, meshObject, size, turned } from '../support/solids.js';
import { filesIn, read } from './support.js';

const REFUSED = {
  'examples/v1/NM_Analysis_FigureC1.4.cpr.json': 'the result of a packing',
  'examples/v1/NM_Analysis_FigureC1.json': '"Bacteria_Rad25_1_4.json" is missing',
  'examples/v1/snake.json': 'a single ingredient',
  'examples/v2/endosome.json': '"mem_mesh_742470.obj"',
  'examples/v2/er_peroxisome.json': '"struct_mesh_370574.obj"',
  'examples/v2/golgi_endosome.json': '"mem_mesh_417472.obj"',
  'examples/v2/peroxisome.json': '"mem_mesh_743916.obj"',
  'tests/v2/test_peroxisome_combined_gradient.json': '"mem_mesh_743916.obj"',
  'tests/v2/test_recipe_loader.json': 'no object "ribosome"',
  'tests/v2/test_url_load.json': '"mem_mesh_743916.obj"',
};

/** Without the lines of the file at which its members stand. */
const withoutPlaces = (plan) => ({
  ...plan,
  members: plan.members.map((member) => ({ ...member, source: null })),
});

/** Every bead of every body, from the plan's shapes and the result's poses. */
function beadsOf({ ingredients, plan }) {
  const shapes = plan.members.filter(({ membrane }) => !membrane).map(({ shape }) => shape.beads);
  return ingredients.flatMap((entry, member) =>
    entry.positions.flatMap((at, copy) =>
      Array.from({ length: shapes[member].length / 4 }, (_, bead) => {
        const [x, y, z, radius] = shapes[member].subarray(4 * bead);
        return {
          entry,
          body: member * 1e6 + copy,
          radius,
          centre: add(at, turned(entry.rotations[copy], [x, y, z])),
        };
      }),
    ),
  );
}

describeWithData("cellPACK's shipped files", () => {
  const hasData = existsSync(dataPath('cellpack'));
  const baseline = hasData ? parse(read('cellpack/baseline.csv'), { columns: true }) : [{ recipe: 'any' }];
  const assets = hasData ? filesIn('cellpack/geometry', 'blood-plasma', 'cell') : {};

  test.each(baseline.filter(({ recipe }) => !REFUSED[recipe]))(
    '$recipe packs, and the same once migrated',
    async (row) => {
      const recipe = read(`cellpack/${row.recipe}`);
      const options = { assets, config: { membrane_containment: 'center' } };
      const { ingredients, text, plan } = await packed(recipe, options);
      const placed = ingredients.reduce((sum, entry) => sum + entry.placed, 0);
      const isComparable = row.overlapping_pairs === '0' && !row.recipe.includes('variable');
      // The one exception has its mesh outside the box, and a cutoff that no point in the box meets.
      expect(placed).toBeGreaterThanOrEqual(
        isComparable ? Number(row.placed) : Number(!row.recipe.endsWith('test_compartment.json')),
      );
      const migrated = readerOf(recipe).migrated();
      // A packing follows from its plan and its seed alone, so an equal plan need not be packed again.
      if (!isDeepStrictEqual(withoutPlaces(planOf(migrated, options)), withoutPlaces(plan)))
        expect((await packed(migrated, options)).text).toBe(text);
    },
  );

  test.each(Object.entries(REFUSED))('%s is refused: %s', (recipe, words) => {
    expect(findingsOf(read(`cellpack/${recipe}`), { assets }).errors[0].message).toContain(words);
  });

  test('every packing config is read without a finding', () => {
    const configs = readdirSync(dataPath('cellpack/configs')).map((name) => read(`cellpack/configs/${name}`));
    const recipe = read('cellpack/examples/v2/one_sphere.json');
    expect(configs.map((config) => findingsOf(recipe, { config }))).toEqual(
      configs.map(() => ({ errors: [], warnings: [] })),
    );
  });

  test('blood plasma is all placed, with no two beads overlapping', async () => {
    const result = await packed(read('cellpack/examples/v2/BloodPlasma-no-HIV_fv2.1.json'), { assets });
    expect(result.warnings).toEqual([]);
    expect(ballsOf(result.ingredients)).toHaveLength(1227);
    expect(
      overlappingPairs(
        result,
        beadsOf(result).filter(({ centre }) => centre[2] > 500),
      ),
    ).toBe(0);
  });

  test('the mycoplasma cell takes all 27,567 proteins, inside or on its membrane', async () => {
    const result = await packed(read('mycoplasma/recipe.json'));
    const beads = beadsOf(result);
    expect(ballsOf(result.ingredients)).toHaveLength(27_567);
    expect(
      beads.filter(
        ({ entry, centre, radius }) =>
          entry.compartment === 'cell' && entry.region === 'interior' && size(centre) + radius > 1448.000001,
      ),
    ).toEqual([]);
    expect(
      overlappingPairs(
        result,
        beads.filter(({ centre }) => centre[0] > 1200),
      ),
    ).toBe(0);
  });

  test('the capsid holds copies of a protein surface', async () => {
    const files = filesIn('capsid');
    const [protein, capsid] = Object.keys(files).sort().map(meshObject);
    const recipe = cellOf(
      [
        [-800, -800, -800],
        [800, 800, 800],
      ],
      capsid,
      { interior: { enzyme: { ...protein, count: 40 } }, surface: { stud: { radius: 10, count: 200 } } },
    );
    const { named, warnings } = await packed(recipe, { assets: files });
    expect([named.enzyme.placed, named.stud.placed, warnings]).toEqual([40, 200, []]);
  });
});

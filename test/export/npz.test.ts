import { expect, test } from 'vitest';
import { cellOf, cube } from '../support/recipes.js';
import { describeWithPython, python } from './python.js';
import { exported, zoo } from './support.js';

const load = async ({ write }, extra) =>
  python({ 'a.npz': await write('npz', extra) }, "result = dict(np.load('a.npz'))");
const [recipe, options] = zoo();
const runs = await exported(recipe, { ...options, seeds: [4, 9] });

describeWithPython('numpy.load', () => {
  test('gives the numbers of the JSON result, with a folder per replicate if all are asked for', async () => {
    const [one, all] = [await load(runs), await load(runs, { allReplicates: true })];
    for (const [arrays, folder, replicate] of [
      [one, '', 0],
      [all, '0/', 0],
      [all, '1/', 1],
    ]) {
      const { named, seed, boundingBox } = runs.results[replicate];
      expect([arrays[`${folder}seed`], arrays[`${folder}bounding_box`]]).toEqual([seed, boundingBox]);
      for (const [name, { positions, rotations, radii, radius, paths }] of Object.entries(named)) {
        const found = ['positions', 'rotations', 'radii', 'paths'].map(
          (field) => arrays[`${folder}${name}/${field}`],
        );
        expect(found, name).toEqual([
          positions,
          rotations ?? positions.map(() => [0, 0, 0, 1]),
          radii ?? positions.map(() => radius),
          paths,
        ]);
      }
    }
  });

  test("keeps an object's regions apart, in the recipe's unit", async () => {
    const ball = { radius: 1, count: 3 };
    const twice = await exported(
      cellOf(cube(30), { radius: 9 }, { interior: { ball }, exterior: { ball } }, { unit: 'nm' }),
    );
    const arrays = await load(twice);
    const [inside, outside] = ['cell', 'space'].map((host) =>
      twice.ingredients.find(({ compartment }) => compartment === host),
    );
    expect(arrays).toMatchObject({
      unit: 'nm',
      'cell_interior_ball/positions': inside.positions,
      'ext_ball/positions': outside.positions,
    });
  });
});

test('a CSV of all replicates is each one, with its number in front', async () => {
  const [heading, ...rows] = String(await runs.write('csv', { allReplicates: true }))
    .trimEnd()
    .split('\n');
  const singles = [];
  for (const { packing } of runs.results)
    singles.push(
      String(await runs.write('csv', { packing: async () => packing }))
        .trimEnd()
        .split('\n'),
    );
  expect(heading).toBe(`replicate,${singles[0][0]}`);
  expect(rows).toEqual(
    singles.flatMap((lines, replicate) => lines.slice(1).map((line) => `${replicate},${line}`)),
  );
});

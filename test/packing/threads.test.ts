import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { digest } from '../faults/support.js';
import { cellOf, equalSpheres, packed } from '../support/recipes.js';
import { started } from '../support/service.js';

test('one seed gives the same bytes on 1, 2 and 4 threads', async () => {
  const dimer = {
    type: 'multi_sphere',
    representations: {
      packing: {
        positions: [
          [
            [0, 0, 0],
            [0.8, 0, 0],
          ],
        ],
        radii: [[0.5, 0.4]],
      },
    },
  };
  // Each is large enough to be cut into tiles, and the second to have its room surveyed by all threads.
  const recipes = [
    equalSpheres(60_000, 0.25),
    { recipe: equalSpheres(6000, 0.5), config: { use_periodicity: true } },
    cellOf(
      70,
      { radius: 30 },
      {
        surface: { spike: { radius: 1, count: 500 } },
        interior: {
          dimer: { ...dimer, count: 15_000, packing_mode: 'gradient', gradient: 'x' },
          brick: {
            type: 'single_cube',
            bounds: [
              [0, 0, 0],
              [1, 0.5, 0.5],
            ],
            count: 20_000,
          },
        },
      },
      { gradients: { x: {} } },
    ),
    cellOf(
      200,
      {
        type: 'single_cube',
        bounds: [
          [30, 30, 30],
          [170, 170, 170],
        ],
      },
      {
        outer_leaflet: { coat: { radius: 0.7, count: 30_000 } },
        interior: { drop: { count: 22_000, size_options: { distribution: 'uniform', min: 2, max: 2.1 } } },
      },
    ),
  ];
  const onThisThread = [];
  for (const each of recipes) {
    const { text } = await packed(each.recipe ?? each, { config: each.config, seed: 5 });
    onThisThread.push(createHash('sha256').update(text).digest('hex'));
  }
  for (const threads of [2, 4]) {
    const service = await started({ MESOPACK_THREADS: threads });
    const jobs = await Promise.all(recipes.map((recipe) => service.submit('/recipes/pack?seed=5', recipe)));
    expect(await Promise.all(jobs.map(({ id }) => digest(service, id)))).toEqual(onThisThread);
  }
});

/** Batches that are large enough for threads to share: spheres of many sizes, and bodies on membranes. */
import { describe, expect, test } from 'vitest';
import { boxOf, cellOf, packed } from '../support/recipes.js';
import { boxObj, meshObject, size } from '../support/solids.js';
import { expectCountsToFollow, histogram, mean } from '../support/statistics.js';

const centred = (half) => [-half, half].map((wall) => [wall, wall, wall]);
const sizes = (min, max) => ({ size_options: { distribution: 'uniform', min, max } });
const VARIED = boxOf(63, { ball: { count: 20_000, ...sizes(0.9, 1.1) } });
const COVERED = cellOf(centred(95), { radius: 90 }, { surface: { spike: { radius: 1, count: 14_000 } } });

describe('spheres whose size varies', () => {
  test('all fit at a third of the volume, with their distribution, and size does not follow place', async () => {
    const { placed, radii, positions } = (await packed(VARIED)).named.ball;
    expect(placed).toBe(20_000);
    expectCountsToFollow(histogram(radii, 20, 0.9, 1.1));
    for (const axis of [0, 1, 2]) {
      const lower = radii.filter((_, copy) => positions[copy][axis] < 31.5);
      expectCountsToFollow(histogram(lower, 40, 0.9, 1.1));
    }
  });

  test('the largest go first, so that a wide spread fits', async () => {
    const size_options = { distribution: 'normal', mean: 1, std: 0.3 };
    const { placed, radii } = (await packed(boxOf(44, { ball: { count: 5000, size_options } }))).named.ball;
    expect([placed, radii[0], mean(radii)]).toEqual([5000, Math.max(...radii), expect.closeTo(1, 1)]);
  });

  test('a size that finds no room does not keep smaller ones out', async () => {
    const size_options = { distribution: 'list', list_values: [1, 30] };
    const { named, warnings } = await packed(boxOf(40, { ball: { count: 3000, size_options } }), {
      config: { box_containment: 'whole' },
    });
    expect(new Set(named.ball.radii)).toEqual(new Set([1]));
    expectCountsToFollow([named.ball.placed, 3000 - named.ball.placed]);
    expect(warnings).toMatchObject([{ code: 'shortfall' }]);
  });
});

describe('a crowd on a membrane', () => {
  test('covers a sphere evenly, poles included', async () => {
    const { positions } = (await packed(COVERED)).named.spike;
    expect(positions).toHaveLength(14_000);
    for (const axis of [0, 1, 2])
      expectCountsToFollow(
        histogram(
          positions.map((at) => at[axis] / size(at)),
          100,
          -1,
          1,
        ),
      );
  });

  test('covers the faces of a mesh by their area, however large its triangles', async () => {
    const half = [30, 60, 90];
    const recipe = cellOf(centred(95), meshObject('m.obj'), {
      surface: { spike: { radius: 0.5, count: 40_000 } },
    });
    const { positions } = (await packed(recipe, { assets: { 'm.obj': boxObj([-30, -60, -90], half) } })).named
      .spike;
    const faceOf = (at) => at.findIndex((value, axis) => Math.abs(Math.abs(value) - half[axis]) < 1e-9);
    expectCountsToFollow(histogram(positions.map(faceOf), 3, 0, 3), [6, 3, 2]);
  });
});

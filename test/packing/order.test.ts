import { describe, expect, test } from 'vitest';
import { drawCounts } from '../../src/packing/schedule/draws.js';
import { scheduleTurns } from '../../src/packing/schedule/turns.js';
import { boxOf, cellOf, packed, planOf } from '../support/recipes.js';
import { expectCountsToFollow, histogram, mean } from '../support/statistics.js';

function orderOf(recipe, config) {
  const plan = planOf(recipe, { config });
  return scheduleTurns(plan, drawCounts(plan, 1)).map(({ member }) => plan.members[member].name);
}

const one = (radius, fields = {}) => ({ radius, count: 1, ...fields });

test('compartments go first, then negative priorities, positive ones, surfaces, and the largest', () => {
  const recipe = cellOf(
    99,
    { radius: 20 },
    {
      exterior: {
        small: one(1),
        large: one(3),
        keen: one(1, { priority: 1 }),
        second: one(5, { priority: -1 }),
        first: one(1, { priority: -2 }),
      },
      surface: { spike: one(0.5) },
    },
  );
  expect(orderOf(recipe)).toEqual(['cell', 'first', 'second', 'keen', 'spike', 'large', 'small']);
});

test('an ingredient waits for its partners, and mutual partners take turns', () => {
  const bound = (name, fields) => one(2, { packing_mode: 'closePartner', partners: [{ name }], ...fields });
  expect(orderOf(boxOf(99, { guest: bound('hub', { priority: -5 }), hub: one(1), last: one(0.5) }))).toEqual([
    'hub',
    'guest',
    'last',
  ]);
  expect(orderOf(boxOf(99, { a: bound('b', { count: 2 }), b: bound('a', { count: 2 }) }))).toEqual([
    'a',
    'b',
    'a',
    'b',
  ]);
});

test('positive priorities share a full box in proportion, and evenly when weighting is off', async () => {
  const recipe = boxOf(30, {
    a: { radius: 1, count: 9999, priority: 3 },
    b: { radius: 1, count: 9999, priority: 1 },
  });
  const [weighted, even] = [
    (await packed(recipe)).named,
    (await packed(recipe, { config: { pickWeightedIngr: false } })).named,
  ];
  expect(Math.abs(weighted.a.placed / weighted.b.placed - 3)).toBeLessThan(0.2);
  expect(Math.abs(even.a.placed / even.b.placed - 1)).toBeLessThan(0.06);
});

test('ordered packing walks the lattice from the lowest corner: z, then x, then y', async () => {
  const brick = {
    type: 'single_cube',
    bounds: [
      [-1, -1, -1],
      [1, 1, 1],
    ],
    use_rotation_axis: true,
  };
  for (const object of [{ radius: 1 }, brick]) {
    const { named } = await packed(boxOf(4, { body: { ...object, count: 99 } }), {
      config: { ordered_packing: true },
    });
    expect(named.body.positions).toEqual(
      [0.5, 2.5].flatMap((y) => [0.5, 2.5].flatMap((x) => [0.5, 2.5].map((z) => [x, y, z]))),
    );
  }
});

test('max_jitter holds a coordinate evenly within its share of the spacing around a lattice plane', async () => {
  const recipe = boxOf(30, { speck: { radius: 0.001, count: 5000, max_jitter: [0.4, 0, 1] } });
  const { positions } = (await packed(recipe, { config: { spacing: 10 } })).named.speck;
  const offsets = positions.map(([x]) => (x % 10) - 5);
  expect(Math.max(...offsets.map(Math.abs))).toBeLessThanOrEqual(2);
  expectCountsToFollow(histogram(offsets, 10, -2, 2));
  expect(new Set(positions.map(([, y]) => y))).toEqual(new Set([5, 15, 25]));
  for (const axis of [0, 1])
    expectCountsToFollow(
      histogram(
        positions.map((at) => at[axis]),
        3,
        0,
        30,
      ),
    );
  expectCountsToFollow(
    histogram(
      positions.map(([, , z]) => z),
      30,
      0,
      30,
    ),
  );
});

test('a sphere pinned on every axis fills exactly the lattice', async () => {
  const { named, warnings } = await packed(
    boxOf(10, { ball: { radius: 1, count: 999, max_jitter: [0, 0, 0] } }),
    { config: { spacing: 2 } },
  );
  expect(named.ball.placed).toBe(125);
  expect(warnings[0].message).toContain('no more room');
});

describe('options are drawn from their distribution', () => {
  const countsOf = (count_options) => {
    const plan = planOf(boxOf(99, { ball: { radius: 1, count_options } }));
    return Array.from({ length: 4000 }, (_, seed) => drawCounts(plan, seed)[0]);
  };
  const radiiOf = async (size_options) =>
    (await packed(boxOf(9000, { ball: { count: 4000, size_options } }))).named.ball.radii;
  const spread = (values) => Math.sqrt(mean(values.map((value) => value ** 2)) - mean(values) ** 2);

  test('uniform', async () => {
    const counts = countsOf({ distribution: 'uniform', min: 5, max: 10 });
    expect(new Set(counts)).toEqual(new Set([5, 6, 7, 8, 9]));
    expectCountsToFollow(histogram(counts, 5, 5, 10));
    expectCountsToFollow(histogram(await radiiOf({ distribution: 'uniform', min: 1, max: 3 }), 10, 1, 3));
  });

  test('normal', async () => {
    const normal = { distribution: 'normal', mean: 40, std: 5 };
    for (const values of [countsOf(normal), await radiiOf(normal)]) {
      expect(mean(values)).toBeCloseTo(40, 0);
      expect(spread(values) / 5).toBeCloseTo(1, 1);
    }
  });

  test('list', async () => {
    const list = { distribution: 'list', list_values: [2, 7, 7] };
    for (const values of [countsOf(list), await radiiOf(list)]) {
      expect(new Set(values)).toEqual(new Set([2, 7]));
      expectCountsToFollow(histogram(values, 2, 0, 10), [1, 2]);
    }
  });
});

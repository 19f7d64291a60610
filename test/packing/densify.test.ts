import { expect, test } from 'vitest';
import { Random } from '../../src/geometry/random.js';
import { shareBundle } from '../../src/memory/bundle.js';
import { densify, START_DENSIFYING } from '../../src/packing/densify/densify.js';
import { START } from '../../src/packing/loop.js';
import { pack } from '../../src/packing/pack.js';
import { openState } from '../../src/packing/state/packing-state.js';
import { engineTasks } from '../../src/packing/threads/engine-tasks.js';
import { hasPiecesLeft } from '../../src/packing/threads/parallel-work.js';
import { expectSoundSpheres, separation } from '../support/brute-force.js';
import { boxOf, cellOf, equalSpheres, packed, planOf } from '../support/recipes.js';
import {
  ASSETS,
  add,
  cubeObj,
  degreesBetween,
  gapBetween,
  globeObj,
  meshObject,
  placedPieces,
  SHAPES,
  size,
  turned,
} from '../support/solids.js';
import { mean } from '../support/statistics.js';

const assets = { ...ASSETS, 'globe.obj': globeObj(8, 16), 'cube.obj': cubeObj(5) };
const STUDS = {
  type: 'single_cylinder',
  radius: 0.7,
  bounds: [
    [0, 0, -0.2],
    [0, 0, 0.2],
  ],
  count: 350,
};
const dense = (recipe, config = {}) => packed(recipe, { assets, config: { densify: true, ...config } });
const centred = (half) => [
  [-half, -half, -half],
  [half, half, half],
];

/** Densified, it places everything; plain insertion must not. */
async function beyondInsertion(recipe, config) {
  expect((await packed(recipe, { assets, config })).warnings[0].message).toContain('set "densify"');
  const result = await dense(recipe, config);
  expect(result.warnings).toEqual([]);
  return result;
}

test.each([
  ['62% in a periodic box', equalSpheres(1000, 0.62), { use_periodicity: true }],
  ['63.5%, which takes annealing', equalSpheres(1000, 0.635), { use_periodicity: true }],
  ['53%, whole inside the box', equalSpheres(1000, 0.53), { box_containment: 'whole' }],
  [
    '78% of a plane',
    boxOf(
      [
        [0, 0, 0],
        [20, 20, 0],
      ],
      { disc: { radius: 0.5, count: 397 } },
    ),
    { use_periodicity: true },
  ],
  [
    'varied sizes',
    boxOf(10, { ball: { count: 950, size_options: { distribution: 'uniform', min: 0.3, max: 0.7 } } }),
    { use_periodicity: true },
  ],
  [
    'vesicles, inside and out',
    cellOf(
      24,
      { radius: 5, count: 3 },
      {
        interior: { inner: { radius: 1, count: 50 } },
        surface: { spike: { radius: 0.4, count: 100 } },
        exterior: { outer: { radius: 1.2, count: 700 } },
      },
    ),
    { box_containment: 'whole' },
  ],
  [
    'a surface and a leaflet',
    cellOf(
      centred(12),
      { radius: 8 },
      {
        surface: { spike: { radius: 0.6, count: 520 } },
        inner_leaflet: { lining: { radius: 0.01, count: 50 } },
      },
    ),
    {},
  ],
])('spheres reach %s with no overlap', async (_what, recipe, config) => {
  expectSoundSpheres(await beyondInsertion(recipe, config));
});

test.each([
  ['beads', 105],
  ['cube', 95],
  ['cylinder', 87],
  ['cylinders', 105],
])('%s are moved and turned until %d fit', async (name, count) => {
  const result = await beyondInsertion(boxOf(7.5, { [name]: { ...SHAPES[name].object, count } }), {
    box_containment: 'whole',
  });
  const bodies = placedPieces(result.named[name]);
  const gaps = bodies
    .slice(0, 40)
    .flatMap((a) =>
      bodies
        .filter((b) => b !== a && separation(result, a.at, b.at) < 3)
        .map((b) => gapBetween(a.pieces, b.pieces, 100)),
    );
  expect(Math.min(...gaps)).toBeGreaterThan(1e-9);
});

test('spheres fill a mesh around meshes and fibres, which stay where they were', async () => {
  const obstacles = {
    elbow: { ...SHAPES.mesh.object, count: 4 },
    fibre: { type: 'grow', radius: 0.3, uLength: 1, length: 15, count: 2 },
  };
  const recipe = cellOf(centred(9), meshObject('cube.obj'), {
    interior: { ...obstacles, ball: { radius: 0.5, count: 880 } },
  });
  const [before, { named }] = [await packed(recipe, { assets }), await beyondInsertion(recipe, {})];
  expect([named.elbow, named.fibre]).toEqual([before.named.elbow, before.named.fibre]);
  expect(Math.max(...named.ball.positions.flat().map(Math.abs))).toBeLessThanOrEqual(4.5);
});

test.each([
  [{ radius: 8 }, 1e-6],
  [meshObject('globe.obj'), 0.1],
])('turned bodies slide over their membrane and stay upright', async (cell, facets) => {
  const stud = { ...STUDS, offset: [0, 0, 0.3], perturb_axis_amplitude: 0 };
  const { positions, rotations } = (
    await beyondInsertion(cellOf(centred(12), cell, { surface: { stud } }), {})
  ).named.stud;
  const anchors = positions.map((at, copy) => add(at, turned(rotations[copy], [0, 0, -0.3])));
  expect(Math.max(...anchors.map((at) => Math.abs(size(at) - 8)))).toBeLessThan(facets);
  expect(
    Math.max(...anchors.map((at, copy) => degreesBetween(at, turned(rotations[copy], [0, 0, 1])))),
  ).toBeLessThan(100 * facets);
});

test('bound partners stay in contact, and pinned coordinates and axes stay as they were', async () => {
  const recipe = boxOf(12, {
    hub: { radius: 1, count: 10, priority: -2 },
    guest: {
      radius: 0.4,
      count: 30,
      priority: -1,
      packing_mode: 'closePartner',
      partners: [{ name: 'hub' }],
    },
    brick: {
      type: 'single_cube',
      bounds: centred(0.4),
      count: 20,
      priority: -0.5,
      rotation_axis: [0, 1, 0],
      max_jitter: [1, 1, 0],
    },
    filler: { radius: 0.6, count: 880 },
  });
  const result = await beyondInsertion(recipe, { use_periodicity: true, spacing: 2 });
  const { hub, guest, brick } = result.named;
  for (const at of guest.positions)
    expect(Math.min(...hub.positions.map((centre) => separation(result, at, centre)))).toBeCloseTo(1.4, 6);
  expect(brick.positions.map(([, , z]) => z % 2)).toEqual(new Array(20).fill(1));
  expect(
    Math.max(...brick.rotations.map((turn) => degreesBetween(turned(turn, [0, 1, 0]), [0, 1, 0]))),
  ).toBeLessThan(1e-4);
});

test('a gradient keeps its profile in a crowd', async () => {
  const marker = { radius: 0.5, count: 600, priority: -1, packing_mode: 'gradient', gradient: 'middle' };
  const gradients = { middle: { mode: 'radial', mode_settings: { radius: 8 } } };
  const recipe = boxOf(centred(8), { marker, filler: { radius: 0.5, count: 3600 } }, { gradients });
  const config = { use_periodicity: true };
  const [before, after] = [await packed(recipe, { config }), await beyondInsertion(recipe, config)];
  const spread = ({ named }) => mean(named.marker.positions.map(size));
  const random = new Random(1);
  const inserted = [];
  while (inserted.length < marker.count) {
    const at = [0, 1, 2].map(() => random.between(-8, 8));
    const isFree = inserted.every((other) => separation(before, at, other) >= 1);
    if (isFree && random.uniform() < 1 - size(at) / 8) inserted.push(at);
  }
  // Spread evenly, they would lie 7.7 from the middle; by plain insertion, about 5.4.
  expect(Math.abs(spread(before) - mean(inserted.map(size)))).toBeLessThan(0.1);
  expect(Math.abs(spread(after) - spread(before))).toBeLessThan(0.2);
});

test('an impossible request ends near close packing, with a warning', async () => {
  const recipe = boxOf(10, { ball: { radius: 0.5, count: 1e9 } });
  const result = await dense(recipe, { use_periodicity: true });
  expect((result.named.ball.placed * Math.PI) / 6000).toBeGreaterThan(0.635);
  expect(result.warnings[0].message).toContain('densifying jammed');
  expectSoundSpheres(result);
});

test('progress rises through its stages, and a signal stops it', async () => {
  const plan = shareBundle(
    planOf(equalSpheres(6000, 0.63), { config: { densify: true, use_periodicity: true } }),
  );
  const controller = new AbortController();
  const reports = [];
  const report = (progress) => {
    reports.push(progress);
    if (progress.fraction > 0.3) controller.abort(new Error('Enough'));
  };
  await expect(pack(plan, 1, { signal: controller.signal, report })).rejects.toThrow('Enough');
  expect(reports.map(({ fraction }) => fraction)).toEqual(
    reports.map(({ fraction }) => fraction).sort((a, b) => a - b),
  );
  expect(reports.at(-1).stage).toBe('densify');
});

test('it is advised only where all that is asked for could fit', async () => {
  const advice = async (recipe) => (await packed(recipe)).warnings[0].message;
  const leaflet = (count) => cellOf(60, { radius: 20 }, { inner_leaflet: { it: { radius: 1, count } } });
  expect(await advice(leaflet(1000))).toContain('set "densify"');
  expect(await advice(leaflet(2000))).not.toContain('densify');
  expect(
    await advice(cellOf(60, { radius: 10 }, { interior: { it: { radius: 1, count: 900 } } })),
  ).not.toContain('densify');
  expect(
    await advice(cellOf(60, { radius: 10 }, { interior: { it: { radius: 11, count: 1 } } })),
  ).not.toContain('densify');
});

/** Packs as if densifying had already done some of its work. */
function densified(plan, done) {
  const { shared } = engineTasks.open({ plan: shareBundle(plan), seed: 1 });
  let step = { cursor: { ...START, densifying: { ...START_DENSIFYING, ...done } } };
  while (step.cursor) {
    step = engineTasks.advance({ shared, cursor: step.cursor });
    const { cursor, parallel } = step;
    while (parallel && hasPiecesLeft(parallel)) engineTasks.assist({ shared, cursor, parallel });
  }
  return { shared, step };
}

test('a hopeless leaflet that uses up its budget is thinned out within a few hundred steps', async () => {
  const recipe = cellOf(60, { radius: 20 }, { inner_leaflet: { it: { radius: 1, count: 4000 } } });
  const plan = planOf(recipe, { config: { densify: true } });
  // Progress tells the steps: it nears 1 as they pass 500.
  const stepsOf = ({ fraction }) => -500 * Math.log((1 - fraction) / 0.75);
  // Only a leaflet of many thousands would use all of it.
  const { shared, step } = densified(plan, { effort: 0.99 });
  expect(stepsOf(step)).toBeLessThan(250);
  expect(step.placed / (4 * 19 ** 2)).toBeGreaterThan(0.7);
  expect(engineTasks.verify({ shared, share: { index: 0, of: 1 } })).toBeUndefined();
});

test('a leaflet that cannot hold its request is filled as far as it can be', async () => {
  const recipe = cellOf(60, { radius: 20 }, { inner_leaflet: { it: { radius: 1, count: 4000 } } });
  const { named, warnings } = await packed(recipe, { config: { densify: true } });
  expect(named.it.placed / (4 * 19 ** 2)).toBeGreaterThan(0.75);
  expect(warnings[0].message).toContain('densifying jammed');
});

test('thousands of rods in a leaflet are not densified, and the warning says so and names lipids', async () => {
  const rod = {
    ...SHAPES.cylinder.object,
    radius: 1.7,
    bounds: [
      [0, 0, -1],
      [0, 0, 1],
    ],
    count: 9000,
  };
  const recipe = cellOf(220, { radius: 100 }, { outer_leaflet: { rod } });
  const [{ message }] = (await dense(recipe)).warnings;
  expect(message).toMatch(/"lipids" of "cell".* There are too many to densify\.$/);
});

test('costly bodies on a surface count as jammed once their steps are used up', () => {
  const plan = planOf(cellOf(centred(12), { radius: 8 }, { surface: { stud: STUDS } }), {
    config: { densify: true },
  });
  const state = openState(densified(plan, { isDone: true }).shared);
  const hopelessAfter = (steps) => {
    const densifying = { ...START_DENSIFYING, steps };
    // One round begins the wave, and the next judges its first block of steps.
    for (let round = 0; round < 2; round++) densify(state, densifying);
    return plan.members
      .filter((_, index) => densifying.current.budget.hopeless[index])
      .map(({ name }) => name);
  };
  // So many are allowed about 4,300 steps.
  expect([hopelessAfter(4000), hopelessAfter(4500)]).toEqual([[], ['stud']]);
});

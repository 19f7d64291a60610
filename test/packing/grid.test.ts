import { expect, test } from 'vitest';
import { Body } from '../../src/geometry/body.js';
import { someTouchingPair } from '../../src/geometry/pairs/pairs.js';
import { Random } from '../../src/geometry/random.js';
import { randomRotation } from '../../src/geometry/rotation.js';
import { Solid } from '../../src/geometry/solid.js';
import { vector } from '../../src/geometry/vector.js';
import { BumpAllocator } from '../../src/packing/state/allocator.js';
import { Grid } from '../../src/packing/state/grid.js';
import { planLevels } from '../../src/packing/state/levels.js';
import { measureMemory } from '../../src/packing/state/packing-state.js';
import { Slots } from '../../src/packing/state/slots.js';
import { separation } from '../support/brute-force.js';
import { boxOf, cube, planOf } from '../support/recipes.js';
import { apart } from '../support/solids.js';

test.each([
  ['one size', 20, [0.5], false],
  ['one size, periodic', 20, [0.5], true],
  ['sizes 1,000 apart', 60, [0.01, 0.3, 10], false],
  ['mixed sizes, periodic', 30, [0.2, 1, 9], true],
  ['a clump in a huge box', 1e7, [0.5], false],
])('the grid finds exactly the balls that a probe meets: %s', (_what, side, radii, periodic) => {
  const random = new Random(1);
  const space = { box: cube(side), periods: [0, 0, 0].fill(periodic ? side : 0) };
  const anyBall = () => {
    const centre = [0, 1, 2].map(() => random.between(-1, Math.min(side, 60) + 1));
    return new Solid().setBall(centre, radii[random.below(radii.length)] * random.between(0.5, 1));
  };
  const allocator = new BumpAllocator(new SharedArrayBuffer(2 ** 22));
  const levels = planLevels(
    radii.map((radius) => ({ radius, count: 1500, density: 0.1, crowdedDensity: 0 })),
    space.box,
  );
  const grid = new Grid(allocator, new Slots(allocator, 1501, []), levels, space);
  const balls = Array.from({ length: 1500 }, anyBall);
  for (const [index, ball] of balls.entries()) grid.add(index + 1, ball);

  let met = 0;
  for (let trial = 0; trial < 600; trial++) {
    const probe = anyBall();
    if (trial % 3 === 0) probe.radius *= 5;
    const found = new Set();
    grid.some(probe, (slot) => !found.add(slot - 1));
    const gapTo = (ball) =>
      separation({ boundingBox: space.box, periodic }, ball.centre, probe.centre) -
      ball.radius -
      probe.radius;
    const expected = [...balls.keys()].filter((index) => gapTo(balls[index]) < 0);
    expect([...found].sort((a, b) => a - b)).toEqual(expected);
    expect(grid.some(probe)).toBe(expected.length > 0);
    met += expected.length;
  }
  expect(met).toBeGreaterThan(50);
});

test.each([false, true])(
  'a body of beads meets exactly what one of its beads does (periodic: %s)',
  (periodic) => {
    const random = new Random(3);
    const side = 60;
    const space = { box: cube(side), periods: [0, 0, 0].fill(periodic ? side : 0) };
    const anywhere = () => vector([0, 1, 2].map(() => random.between(0, side)));
    const demands = [
      [0.3, 3000],
      [1.5, 100],
      [6, 6],
    ].map(([radius, count]) => ({ radius, count, density: count / side ** 3, crowdedDensity: 0 }));
    const balls = demands.flatMap(({ radius, count }) =>
      Array.from({ length: count }, () => new Solid().setBall(anywhere(), radius)),
    );
    const allocator = new BumpAllocator(new SharedArrayBuffer(2 ** 22));
    const grid = new Grid(
      allocator,
      new Slots(allocator, balls.length + 1, []),
      planLevels(demands, space.box),
      space,
    );
    for (const [index, ball] of balls.entries()) grid.add(index + 1, ball);

    const onlyRadii = [];
    for (let trial = 0; trial < 400; trial++) {
      const spread = trial % 8 === 0 ? 20 : 2;
      const beads = Float64Array.from({ length: 4 * (1 + random.below(9)) }, (_, at) =>
        at % 4 === 3 ? 0.5 : random.between(-spread, spread),
      );
      const body = new Body({ kind: 'beads', beads });
      body.position.set(anywhere());
      randomRotation(body.turn, random);
      const parts = body.model.map((_, index) => body.part(index));
      const met = balls.filter((ball) =>
        parts.some(
          ({ centre, radius }) =>
            separation({ boundingBox: space.box, periodic }, ball.centre, centre) < ball.radius + radius,
        ),
      );
      expect(grid.meets(body)).toBe(met.length > 0);
      onlyRadii.push([...new Set(met.map(({ radius }) => radius))].join());
    }
    // Some met nothing, and each size alone stopped some.
    expect(onlyRadii).toEqual(expect.arrayContaining(['', '0.3', '1.5', '6']));
  },
);

test('memory follows the number of bodies, not the box or an absurd count', () => {
  const bytes = (recipe) => measureMemory(planOf(recipe), 1).bytes;
  expect(
    bytes(boxOf(1e9, { tiny: { radius: 1, count: 1000 }, huge: { radius: 1000, count: 10 } })),
  ).toBeLessThan(2e7);
  expect(bytes(boxOf(10, { ball: { radius: 1, count: 1e12 } }))).toBeLessThan(2e7);
});

test.each([
  ['even', () => 0.5, 1],
  ['of sizes 1,000 apart', (random) => 0.01 * 1000 ** (random.uniform() ** 6), 1],
  ['small, and a few large', (random) => (random.uniform() < 0.1 ? random.between(1, 4) : 0.3), 1],
  ['flat', () => 0.1, 0],
])("the verifier's pair search finds every touching pair of %s balls, once", (_what, radiusOf, thickness) => {
  const random = new Random(2);
  const balls = Array.from({ length: 2500 }, () => [
    random.between(0, 30),
    random.between(0, 30),
    thickness * random.between(0, 30),
    radiusOf(random),
  ]);
  const found = [];
  someTouchingPair(
    Float64Array.from(balls.flat()),
    (a, b) => !found.push(Math.min(a, b) * 1e4 + Math.max(a, b)),
  );
  const centres = balls.map((ball) => ball.slice(0, 3));
  const expected = [];
  for (let a = 0; a < balls.length; a++) {
    for (let b = a + 1; b < balls.length; b++) {
      const reach = balls[a][3] + balls[b][3];
      if (Math.abs(balls[a][0] - balls[b][0]) < reach && apart(centres[a], centres[b]) < reach)
        expected.push(a * 1e4 + b);
    }
  }
  expect(found.sort((a, b) => a - b)).toEqual(expected);
  expect(expected.length).toBeGreaterThan(100);
});

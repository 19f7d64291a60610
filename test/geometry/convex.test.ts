/** The quick tests for long solids and for boxes, at proportions and poses that the mixed shapes do not have. */
import { expect, test } from 'vitest';
import { Body } from '../../src/geometry/body.js';
import { PACKING, VERIFYING } from '../../src/geometry/contact.js';
import { Random } from '../../src/geometry/random.js';
import { aboutAxis, randomRotation } from '../../src/geometry/rotation.js';
import { unitAlong } from '../../src/geometry/vector.js';
import { brick, gapBetween, moved, rod } from '../support/solids.js';

const box = (half) => {
  const bounds = [half.map((side) => -side), half];
  return { shape: { kind: 'box', bounds }, pieces: [brick(...bounds)], half };
};
const cylinder = (radius, halfLength) => {
  const ends = [-1, 1].map((sign) => [0, 0, sign * halfLength]);
  const shape = { kind: 'cylinders', cylinders: [{ ends, radius }] };
  return { shape, pieces: [rod(...ends, radius)], half: [radius, radius, halfLength] };
};
const KINDS = {
  rod: cylinder(0.3, 3),
  disc: cylinder(2, 0.2),
  beam: box([3, 0.2, 0.4]),
  slab: box([1.5, 0.1, 2]),
};
const pairs = Object.keys(KINDS).flatMap((a) => Object.keys(KINDS).map((b) => [a, b]));

test.each(pairs)('a %s and a %s agree with the distance found by projection', (first, second) => {
  const kinds = [KINDS[first], KINDS[second]];
  const [a, b] = kinds.map(({ shape }) => new Body(shape));
  const random = new Random(1);
  const verdicts = { true: 0, false: 0 };
  for (let trial = 0; trial < 120; trial++) {
    for (let axis = 0; axis < 3; axis++) b.position[axis] = random.between(-1.9, 1.9);
    randomRotation(a.turn, random);
    // Every third pair is parallel, or all but.
    if (trial % 3 > 0) randomRotation(b.turn, random);
    else b.turn.set(a.turn.map((part) => part + (trial % 2) * 1e-9 * random.normal()));
    const gap = gapBetween(
      ...[a, b].map((body, at) => moved(kinds[at].pieces, [...body.position], [...body.turn])),
      2000,
    );
    if (gap > 1e-9 && gap < 0.02) continue;
    expect(a.overlaps(b, PACKING), `trial ${trial}`).toBe(gap < 0.02);
    verdicts[gap < 0.02]++;
  }
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(8);
});

test.each(pairs)('a %s and a %s may touch on every side, but not sink in by a millionth', (first, second) => {
  const [a, b] = [first, second].map((name) => new Body(KINDS[name].shape));
  for (const axis of [0, 1, 2]) {
    aboutAxis(b.turn, unitAlong(axis), axis * 0.7);
    const touching = KINDS[first].half[axis] + KINDS[second].half[axis];
    b.position.fill(0)[axis] = touching;
    expect(a.overlaps(b, VERIFYING)).toBe(false);
    b.position[axis] = touching - 1e-6;
    expect(a.overlaps(b, VERIFYING)).toBe(true);
  }
});

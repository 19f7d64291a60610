import { Matrix4, Sphere, Vector2, Vector3, Vector4 } from 'three';
import { expect, test } from 'vitest';
import { batchesOf, partsOf } from '../../src/web/viewer/level-of-detail.js';

/** 20 × 20 columns of 50 bodies, 10 Å apart, seen from above. */
const PLACES = Array.from({ length: 20_000 }, (_, at) => [
  10 * (at % 20) - 95,
  10 * (Math.floor(at / 20) % 20) - 95,
  -10 * Math.floor(at / 400),
]);
const poses = PLACES.flatMap((place) => new Matrix4().setPosition(...place).elements);
const levelOf = (count, radius) => ({ poses, balls: new Float32Array(4 * count).fill(radius) });
const [coarse, beads, atoms] = [levelOf(1, 4), levelOf(10, 2), levelOf(1000, 0.2)];
const CROWD = {
  member: {},
  copies: PLACES.length,
  bounds: new Sphere(new Vector3(), 4),
  coarse,
  beadsAt: () => beads,
  atoms,
};

const batchesAt = (pixelSize, budget, view = {}) =>
  batchesOf(
    [CROWD],
    {
      toCamera: new Matrix4(),
      half: new Vector2(100, 100),
      depthRange: 500,
      pixelSize,
      cut: new Vector4(0, 0, 0, -1),
      ...view,
    },
    budget,
  );
const ballsIn = (batches) =>
  batches.reduce((sum, { level, copies }) => sum + (copies.length * level.balls.length) / 4, 0);

test('atoms go to the bodies in front, within the budget, and every body is drawn once', () => {
  const batches = batchesAt(1, { balls: 2e6 });
  const heights = (isFine) =>
    batches.flatMap(({ level, copies }) =>
      (level === atoms) === isFine ? Array.from(copies, (copy) => PLACES[copy][2]) : [],
    );
  expect(heights(true).length).toBeGreaterThanOrEqual(1200);
  expect(Math.min(...heights(true))).toBeGreaterThan(Math.max(...heights(false)));
  expect(ballsIn(batches)).toBeLessThanOrEqual(2e6);
  expect(batches.flatMap(({ copies }) => [...copies]).sort((a, b) => a - b)).toEqual([...PLACES.keys()]);
});

test('what is cut away or out of view costs nothing', () => {
  const batches = batchesAt(1, { balls: 2e6 }, { half: new Vector2(10, 10), cut: new Vector4(0, 0, 1, 245) });
  expect(batches.map(({ level, copies }) => [level === atoms, copies.length])).toEqual([[true, 4 * 4 * 25]]);
});

test('specks are thinned only while the view moves, and then cover as much as before', () => {
  expect(batchesAt(10, { balls: 5000 }).flatMap(({ copies }) => [...copies])).toHaveLength(20_000);
  const batches = batchesAt(10, { balls: 5000, mayThin: true });
  expect([ballsIn(batches), batches[0].radiusScale ** 2]).toEqual([5000, 4]);
});

test('what lies deep behind a crowd is left out only while the view moves', () => {
  const drawn = (budget) => batchesAt(1.25, budget).flatMap(({ copies }) => [...copies]);
  expect(drawn({ balls: 5000 })).toHaveLength(20_000);
  // Each layer covers half of the picture, so six cover it three times.
  const kept = drawn({ balls: 5000, mayThin: true }).sort((a, b) => a - b);
  expect(kept.slice(0, 6 * 400)).toEqual([...PLACES.keys()].slice(0, 6 * 400));
  expect(kept.length).toBeLessThanOrEqual(8 * 400);
});

test('the parts of a frame keep to their size, and hold each copy once', () => {
  const batches = batchesAt(1, { balls: 2e6 });
  const copiesIn = (some) =>
    some.flatMap(({ level, copies }) => Array.from(copies, (copy) => `${level.balls.length} ${copy}`));
  for (const most of [700, 50_500]) {
    const parts = partsOf(batches, most);
    expect(Math.max(...parts.map(ballsIn))).toBeLessThanOrEqual(Math.max(most, 1000));
    expect(copiesIn(parts.flat())).toEqual(copiesIn(batches));
  }
});

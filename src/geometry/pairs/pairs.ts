/**
 * Finds the pairs of balls that overlap by cutting space in halves, each ball going to every half
 * that it touches. It shares nothing with the packer's grid, and copes with any mix of sizes.
 */

import { Scratch } from '../../memory/scratch.js';
import { MOST_BALLS, rangesOf, someInCells, type Visit } from './cells.js';

const STACK = new Scratch<Int32Array>(Int32Array);
const LEAF_BALLS = 20;
const MOST_DEPTH = 96;
/** Balls of more than this many times the smallest radius would widen the cells too much, unless they are most of the balls. */
const LARGE_RATIO = 2.5;

/** `balls` holds x, y, z and radius. Each pair is visited once. */
export function someTouchingPair(balls: Float64Array, visit: Visit): boolean {
  const count = balls.length / 4;
  let stack = STACK.take(3 * count + 64);
  const { low, high } = rangesOf(balls, numbered(stack.subarray(0, count)));
  /** Per axis: the last cut below the box that is being searched. */
  const cuts = new Float64Array(3).fill(-Infinity);

  /** A pair that reaches below a cut belongs to the half there. */
  function visitOwn(a: number, b: number): boolean {
    for (let axis = 0; axis < 3; axis++)
      if (
        balls[4 * a + axis] - cuts[axis] <= balls[4 * a + 3] &&
        balls[4 * b + axis] - cuts[axis] <= balls[4 * b + 3]
      )
        return false;
    return visit(a, b);
  }

  /** Searches the balls listed from `start` to `end`, which touch the box from `low` to `high`. */
  function search(start: number, end: number, depth: number): boolean {
    if (2 * end - start > stack.length) stack = STACK.extend(stack);
    const ids = stack.subarray(start, end);
    if (ids.length <= LEAF_BALLS || depth === MOST_DEPTH) return compareAll(balls, ids, visitOwn);
    const foundInCells = ids.length <= MOST_BALLS ? searchInCells(start, end, depth) : undefined;
    if (foundInCells !== undefined) return foundInCells;

    let axis = high[1] - low[1] > high[0] - low[0] ? 1 : 0;
    if (high[2] - low[2] > high[axis] - low[axis]) axis = 2;
    const [bottom, top, lastCut] = [low[axis], high[axis], cuts[axis]];
    // Halving a box that is narrower than its balls only repeats them.
    if (ids.every((ball) => 2 * balls[4 * ball + 3] > top - bottom)) return compareAll(balls, ids, visitOwn);
    const middle = (bottom + top) / 2;
    const [below, above] = partition(balls, ids, stack.subarray(end), axis, middle);
    low[axis] = cuts[axis] = middle;
    const foundAbove = search(end, end + above, depth + 1);
    [low[axis], high[axis], cuts[axis]] = [bottom, middle, lastCut];
    const found = foundAbove || search(start, start + below, depth + 1);
    high[axis] = top;
    return found;
  }

  /** Nothing if halving would be quicker. It may reorder the balls. */
  function searchInCells(start: number, end: number, depth: number): boolean | undefined {
    const ids = stack.subarray(start, end);
    const ranges = rangesOf(balls, ids);
    const largestSmall = LARGE_RATIO * ranges.low[3];
    const small = ranges.high[3] > largestSmall ? moveSmallFirst(balls, ids, largestSmall) : ids.length;
    if (small === ids.length || 2 * small < ids.length)
      return someInCells(balls, ids, ids.length, ranges, visitOwn);
    const found = someInCells(balls, ids, small, rangesOf(balls, ids.subarray(0, small)), visitOwn);
    return found === false ? search(start + small, end, depth + 1) : found;
  }

  return search(0, count, 0);
}

function numbered(ids: Int32Array): Int32Array {
  for (let ball = 0; ball < ids.length; ball++) ids[ball] = ball;
  return ids;
}

/** Returns how many are no larger than `radius`. */
function moveSmallFirst(balls: Float64Array, ids: Int32Array, radius: number): number {
  let small = 0;
  for (let at = 0; at < ids.length; at++) {
    const ball = ids[at];
    if (balls[4 * ball + 3] > radius) continue;
    ids[at] = ids[small];
    ids[small++] = ball;
  }
  return small;
}

/** Keeps the balls that reach below the cut in `ids` and lists those that reach above it in `upper`. Returns both counts. */
function partition(
  balls: Float64Array,
  ids: Int32Array,
  upper: Int32Array,
  axis: number,
  cut: number,
): [number, number] {
  const counts: [number, number] = [0, 0];
  for (let at = 0; at < ids.length; at++) {
    const ball = ids[at];
    const offset = balls[4 * ball + axis] - cut;
    const radius = balls[4 * ball + 3];
    ids[counts[0]] = ball;
    upper[counts[1]] = ball;
    counts[0] += Number(offset <= radius);
    counts[1] += Number(offset >= -radius);
  }
  return counts;
}

function compareAll(balls: Float64Array, ids: Int32Array, visit: Visit): boolean {
  for (let first = 1; first < ids.length; first++) {
    const a = 4 * ids[first];
    for (let second = 0; second < first; second++) {
      const b = 4 * ids[second];
      const squared =
        (balls[b] - balls[a]) ** 2 + (balls[b + 1] - balls[a + 1]) ** 2 + (balls[b + 2] - balls[a + 2]) ** 2;
      if (squared < (balls[a + 3] + balls[b + 3]) ** 2 && visit(ids[first], ids[second])) return true;
    }
  }
  return false;
}

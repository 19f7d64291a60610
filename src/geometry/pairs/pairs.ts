/**
 * Finds the pairs of balls that overlap by cutting space in halves, each ball going to every half
 * that it touches. It shares nothing with the packer's grid, and copes with any mix of sizes.
 */
import { MOST_BALLS, rangesOf, someInCells, type Visit } from './cells.js';
import { Scratch } from './scratch.js';

const STACK = new Scratch<Int32Array>(Int32Array);
const LEAF_BALLS = 20;
const MOST_DEPTH = 96;
/** So few large balls in a crowd of small ones are compared with all, and the rest sorted into cells. */
const FEW_LARGE = { count: 48, share: 0.05, ratio: 2.5 };

/** `balls` holds x, y, z and radius. A pair may be visited more than once. */
export function someTouchingPair(balls: Float64Array, visit: Visit): boolean {
  const count = balls.length / 4;
  let stack = STACK.take(3 * count + 64);
  for (let ball = 0; ball < count; ball++) stack[ball] = ball;
  const { low, high } = rangesOf(balls, stack.subarray(0, count));

  /** Searches the balls listed from `start` to `end`, which touch the box from `low` to `high`. */
  function search(start: number, end: number, depth: number): boolean {
    if (2 * end - start > stack.length) stack = STACK.extend(stack);
    const ids = stack.subarray(start, end);
    if (ids.length <= LEAF_BALLS || depth === MOST_DEPTH) return compareAll(balls, ids, visit);
    const foundInCells = ids.length <= MOST_BALLS ? someInBlock(balls, ids, visit) : undefined;
    if (foundInCells !== undefined) return foundInCells;

    let axis = high[1] - low[1] > high[0] - low[0] ? 1 : 0;
    if (high[2] - low[2] > high[axis] - low[axis]) axis = 2;
    const [bottom, top] = [low[axis], high[axis]];
    // Halving a box that is narrower than its balls only repeats them.
    if (ids.every((ball) => 2 * balls[4 * ball + 3] > top - bottom)) return compareAll(balls, ids, visit);
    const middle = (bottom + top) / 2;
    const [below, above] = partition(balls, ids, stack.subarray(end), axis, middle);
    low[axis] = middle;
    const foundAbove = search(end, end + above, depth + 1);
    low[axis] = bottom;
    high[axis] = middle;
    const found = foundAbove || search(start, start + below, depth + 1);
    high[axis] = top;
    return found;
  }

  return search(0, count, 0);
}

/** Nothing if halving would be quicker. It may reorder `ids`. */
function someInBlock(balls: Float64Array, ids: Int32Array, visit: Visit): boolean | undefined {
  let smallest = Infinity;
  for (let at = 0; at < ids.length; at++) smallest = Math.min(smallest, balls[4 * ids[at] + 3]);
  let small = 0;
  for (let at = 0; at < ids.length; at++) {
    const ball = ids[at];
    if (balls[4 * ball + 3] > FEW_LARGE.ratio * smallest) continue;
    ids[at] = ids[small];
    ids[small++] = ball;
  }
  const large = ids.length - small;
  if (large > FEW_LARGE.share * ids.length) return someInCells(balls, ids, visit);
  if (large > FEW_LARGE.count) return undefined;
  const found = someInCells(balls, ids.subarray(0, small), visit);
  return found === false ? compareAll(balls, ids, visit, small) : found;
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

/** Each ball from `from` on, with all before it. */
function compareAll(balls: Float64Array, ids: Int32Array, visit: Visit, from = 1): boolean {
  for (let first = from; first < ids.length; first++) {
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

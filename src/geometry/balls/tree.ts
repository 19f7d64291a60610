/** A bounding sphere tree over balls, built from the top by cutting each box across its longest side. */
import { norm } from '../vector.js';

/** Node 0 is the root. A node's first child follows it. */
export interface BallTree {
  /** x, y, z and radius, in an order that gives each node one range. */
  balls: Float64Array;
  /** x, y, z and radius. */
  nodes: Float64Array;
  /** Per node: its first ball, the end of its balls, and its second child, or 0 for a leaf. */
  links: Int32Array;
}

const LEAF_BALLS = 6;
/** Below this depth, ranges are halved by count, so that no tree is deeper than `MOST_DEPTH`. */
const MOST_SPATIAL_DEPTH = 32;
export const MOST_DEPTH = 64;
/** Keeps rounding, and the tolerance for touching, from hiding a ball behind its node. */
const MARGIN = 1 + 1e-8;

export function buildBallTree(unsorted: Float64Array): BallTree {
  const balls = unsorted.slice();
  const nodes: number[] = [];
  const links: number[] = [];
  const box = new Float64Array(6);

  function build(start: number, end: number, depth: number): number {
    const node = links.push(start, end, 0) / 3 - 1;
    boundCentres(box, balls, start, end);
    const [x, y, z] = [(box[0] + box[3]) / 2, (box[1] + box[4]) / 2, (box[2] + box[5]) / 2];
    let radius = 0;
    for (let at = 4 * start; at < 4 * end; at += 4)
      radius = Math.max(radius, norm(balls[at] - x, balls[at + 1] - y, balls[at + 2] - z) + balls[at + 3]);
    nodes.push(x, y, z, radius * MARGIN);
    if (end - start <= LEAF_BALLS) return node;

    let axis = box[4] - box[1] > box[3] - box[0] ? 1 : 0;
    if (box[5] - box[2] > box[3 + axis] - box[axis]) axis = 2;
    let middle = partition(balls, start, end, axis, nodes[4 * node + axis]);
    if (middle === start || middle === end || depth >= MOST_SPATIAL_DEPTH) middle = (start + end) >> 1;
    build(start, middle, depth + 1);
    links[3 * node + 2] = build(middle, end, depth + 1);
    return node;
  }

  build(0, balls.length / 4, 0);
  return { balls, nodes: new Float64Array(nodes), links: new Int32Array(links) };
}

/** The lowest corner, then the highest. */
export function boundCentres(
  out: Float64Array,
  balls: Float64Array,
  start: number,
  end: number,
): Float64Array {
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let at = 4 * start + axis; at < 4 * end; at += 4) {
      if (balls[at] < low) low = balls[at];
      if (balls[at] > high) high = balls[at];
    }
    out[axis] = low;
    out[3 + axis] = high;
  }
  return out;
}

export function largestRadius(balls: Float64Array): number {
  let largest = 0;
  for (let at = 3; at < balls.length; at += 4) largest = Math.max(largest, balls[at]);
  return largest;
}

/** Returns the first ball that is not below the cut. */
function partition(balls: Float64Array, start: number, end: number, axis: number, cut: number): number {
  let middle = start;
  for (let ball = start; ball < end; ball++) {
    if (balls[4 * ball + axis] >= cut) continue;
    for (let field = 0; field < 4; field++) {
      const moved = balls[4 * middle + field];
      balls[4 * middle + field] = balls[4 * ball + field];
      balls[4 * ball + field] = moved;
    }
    middle++;
  }
  return middle;
}

const stack = new Int32Array(MOST_DEPTH + 2);

/**
 * From a point to the nearest ball's surface, negative within one, by branch and bound. It is at most
 * `limit`, and the search ends early with any gap below `enough`.
 */
export function gapTo(
  { balls, nodes, links }: BallTree,
  point: Float64Array,
  limit: number,
  enough: number,
): number {
  const x = point[0];
  const y = point[1];
  const z = point[2];
  let best = limit;
  stack[0] = 0;
  for (let top = 1; top > 0; ) {
    const node = stack[--top];
    const reach = nodes[4 * node + 3] + best;
    if (reach <= 0 || squaredTo(nodes, node, x, y, z) >= reach * reach) continue;
    const second = links[3 * node + 2];
    if (second !== 0) {
      const isFirstNearer = squaredTo(nodes, node + 1, x, y, z) < squaredTo(nodes, second, x, y, z);
      stack[top++] = isFirstNearer ? second : node + 1;
      stack[top++] = isFirstNearer ? node + 1 : second;
      continue;
    }
    for (let ball = links[3 * node], end = links[3 * node + 1]; ball < end; ball++)
      best = Math.min(best, Math.sqrt(squaredTo(balls, ball, x, y, z)) - balls[4 * ball + 3]);
    if (best < enough) break;
  }
  return best;
}

/** From a point to the centre of a ball or a node. */
export function squaredTo(balls: Float64Array, index: number, x: number, y: number, z: number): number {
  const at = index << 2;
  return (balls[at] - x) ** 2 + (balls[at | 1] - y) ** 2 + (balls[at | 2] - z) ** 2;
}

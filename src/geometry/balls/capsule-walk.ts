/** A capsule against a cluster: descent of the sphere tree by the distance to the capsule's axis. */
import type { Segment } from '../segments.js';
import { clamp } from '../vector.js';
import { type BallTree, MOST_DEPTH } from './tree.js';

const stack = new Int32Array(MOST_DEPTH + 2);
/** The axis's start, its span, and the inverse of its squared length. */
const line = new Float64Array(7);

/** The axis is in the tree's frame. The balls' radii are scaled by `shrink`. */
export function treeMeetsCapsule(
  { balls, nodes, links }: BallTree,
  { from, to }: Segment,
  rounding: number,
  shrink: number,
): boolean {
  for (let axis = 0; axis < 3; axis++) {
    line[axis] = from[axis];
    line[3 + axis] = to[axis] - from[axis];
  }
  line[6] = 1 / (line[3] ** 2 + line[4] ** 2 + line[5] ** 2 || 1);
  stack[0] = 0;
  for (let top = 1; top > 0; ) {
    const node = stack[--top];
    if (squaredToLine(nodes, 4 * node) >= (nodes[4 * node + 3] + rounding) ** 2) continue;
    const second = links[3 * node + 2];
    if (second !== 0) {
      stack[top++] = second;
      stack[top++] = node + 1;
      continue;
    }
    for (let ball = links[3 * node], end = links[3 * node + 1]; ball < end; ball++)
      if (squaredToLine(balls, 4 * ball) < (balls[4 * ball + 3] * shrink + rounding) ** 2) return true;
  }
  return false;
}

function squaredToLine(balls: Float64Array, at: number): number {
  const x = balls[at] - line[0];
  const y = balls[at + 1] - line[1];
  const z = balls[at + 2] - line[2];
  const share = clamp((x * line[3] + y * line[4] + z * line[5]) * line[6], 0, 1);
  return (x - share * line[3]) ** 2 + (y - share * line[4]) ** 2 + (z - share * line[5]) ** 2;
}

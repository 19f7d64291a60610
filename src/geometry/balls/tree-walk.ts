/** The verifier's test of two clusters: simultaneous descent of their sphere trees, down to pairs of balls. */
import { applyTransform } from '../transform.js';
import { type Vector, vector } from '../vector.js';
import { type BallTree, MOST_DEPTH, squaredTo } from './tree.js';

/** Pairs of a host's node and a visitor's. */
const stack = new Int32Array(4 * MOST_DEPTH + 8);
const point = vector();

/** `m` takes the visitor into the host's frame. Radii are scaled by `shrink`. */
export function treesMeet(host: BallTree, visitor: BallTree, m: Vector, shrink: number): boolean {
  const { nodes, links } = host;
  stack[0] = stack[1] = 0;
  for (let top = 2; top > 0; ) {
    const theirs = stack[--top];
    const ours = stack[--top];
    const radius = visitor.nodes[4 * theirs + 3];
    applyTransform(point, m, visitor.nodes, 4 * theirs);
    if (squaredTo(nodes, ours, point[0], point[1], point[2]) >= (nodes[4 * ours + 3] + radius) ** 2) continue;
    const ourSecond = links[3 * ours + 2];
    const theirSecond = visitor.links[3 * theirs + 2];
    if (ourSecond === 0 && theirSecond === 0) {
      if (leavesMeet(host, ours, visitor, theirs, m, shrink)) return true;
      continue;
    }
    const splitsOurs = theirSecond === 0 || (ourSecond !== 0 && nodes[4 * ours + 3] > radius);
    stack[top++] = splitsOurs ? ours + 1 : ours;
    stack[top++] = splitsOurs ? theirs : theirs + 1;
    stack[top++] = splitsOurs ? ourSecond : ours;
    stack[top++] = splitsOurs ? theirs : theirSecond;
  }
  return false;
}

function leavesMeet(
  { balls, links }: BallTree,
  ours: number,
  visitor: BallTree,
  theirs: number,
  m: Vector,
  shrink: number,
): boolean {
  for (let other = visitor.links[3 * theirs]; other < visitor.links[3 * theirs + 1]; other++) {
    const radius = visitor.balls[4 * other + 3];
    applyTransform(point, m, visitor.balls, 4 * other);
    for (let ball = links[3 * ours]; ball < links[3 * ours + 1]; ball++) {
      if (
        squaredTo(balls, ball, point[0], point[1], point[2]) <
        ((balls[4 * ball + 3] + radius) * shrink) ** 2
      )
        return true;
    }
  }
  return false;
}

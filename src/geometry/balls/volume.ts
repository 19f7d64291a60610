/** The volume of a union of balls, by Karp and Luby's estimator: a point that k balls cover counts 1/k. */
import { firstAbove, Random } from '../random.js';
import { randomDirection } from '../rotation.js';
import { addScaled, copy, type Vector, vector } from '../vector.js';
import { type BallTree, MOST_DEPTH, squaredTo } from './tree.js';

/** They give it to within two per cent. */
const SAMPLES = 1000;

export function treeVolume(tree: BallTree): number {
  const { balls } = tree;
  const totals = new Float64Array(balls.length / 4);
  let cubes = 0;
  for (let ball = 0; ball < totals.length; ball++) {
    cubes += balls[4 * ball + 3] ** 3;
    totals[ball] = cubes;
  }
  const random = new Random(0);
  const [point, direction] = [vector(), vector()];
  let shares = 0;
  for (let sample = 0; sample < SAMPLES; sample++) {
    const ball = firstAbove(totals, (cubes * (sample + 0.5)) / SAMPLES, 0, totals.length);
    const depth = balls[4 * ball + 3] * Math.cbrt(random.uniform());
    addScaled(point, copy(point, balls, 4 * ball), randomDirection(direction, random), depth);
    shares += 1 / Math.max(1, coverage(tree, point));
  }
  return ((4 / 3) * Math.PI * cubes * shares) / SAMPLES;
}

const stack = new Int32Array(MOST_DEPTH + 2);

/** How many balls hold the point. */
function coverage({ balls, nodes, links }: BallTree, point: Vector): number {
  const x = point[0];
  const y = point[1];
  const z = point[2];
  let count = 0;
  stack[0] = 0;
  for (let top = 1; top > 0; ) {
    const node = stack[--top];
    if (squaredTo(nodes, node, x, y, z) >= nodes[4 * node + 3] ** 2) continue;
    const second = links[3 * node + 2];
    if (second !== 0) {
      stack[top++] = second;
      stack[top++] = node + 1;
      continue;
    }
    for (let ball = links[3 * node], end = links[3 * node + 1]; ball < end; ball++)
      count += Number(squaredTo(balls, ball, x, y, z) < balls[4 * ball + 3] ** 2);
  }
  return count;
}

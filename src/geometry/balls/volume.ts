/** The volume of a union of balls, by Karp and Luby's estimator: a point that k balls cover counts 1/k. */
import { firstAbove, Random } from '../random.js';
import { randomDirection } from '../rotation.js';
import { addScaled, copy, type Vector, vector } from '../vector.js';
import { type BallTree, squaredTo } from './tree.js';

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
    shares += 1 / Math.max(1, coverage(tree, 0, point));
  }
  return ((4 / 3) * Math.PI * cubes * shares) / SAMPLES;
}

/** How many of a node's balls hold the point. */
function coverage(tree: BallTree, node: number, point: Vector): number {
  const { balls, nodes, links } = tree;
  if (!holds(nodes, node, point)) return 0;
  const second = links[3 * node + 2];
  if (second !== 0) return coverage(tree, node + 1, point) + coverage(tree, second, point);
  let count = 0;
  for (let ball = links[3 * node]; ball < links[3 * node + 1]; ball++) if (holds(balls, ball, point)) count++;
  return count;
}

function holds(balls: Float64Array, index: number, point: Vector): boolean {
  return squaredTo(balls, index, point[0], point[1], point[2]) < balls[4 * index + 3] ** 2;
}

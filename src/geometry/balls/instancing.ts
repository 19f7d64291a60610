/** Decides which copies of a group of balls share one index, and which are written out. */
import { applyTransform, madeRigid, TRANSFORM_FLOATS, transform, transformAt } from '../transform.js';
import { boundsOf, centreOf, distance, perAxis, vector } from '../vector.js';
import { buildCluster } from './cluster.js';
import { boundCentres } from './tree.js';
import type { InstancedCluster } from './unit.js';

/** Balls as x, y, z and radius, and the transforms of their copies. Without any, they stand once, as they are. */
export interface BallGroup {
  balls: Float64Array;
  transforms?: Float64Array;
}

/** Copies with more balls in all than this share one index. Fewer are quicker to test as one cluster. */
const MOST_EXPANDED_BALLS = 100_000;
/** Of a group's size: transforms that stray further from rigid ones are expanded. */
const MOST_DISTORTION = 1e-3;

/** How many balls are held in memory one by one. */
export function indexedBalls(groups: BallGroup[]): number {
  const { instanced, expanded } = sortGroups(groups);
  return countBalls(expanded) + instanced.reduce((sum, { balls }) => sum + balls.length / 4, 0);
}

export function instanceGroups(groups: BallGroup[]): InstancedCluster[] {
  const { instanced, expanded } = sortGroups(groups);
  return [
    ...instanced.map((group) => {
      const { transforms, error } = rigidTransforms(group);
      // Wider by what rounding in the file moves an atom, so that the file's own transforms give no overlap either.
      return {
        cluster: buildCluster(group.balls.map((value, at) => (at % 4 === 3 ? value + error : value))),
        transforms,
      };
    }),
    ...(expanded.length > 0 ? [{ cluster: buildCluster(expand(expanded)), transforms: transform() }] : []),
  ];
}

function sortGroups(groups: BallGroup[]): { instanced: BallGroup[]; expanded: BallGroup[] } {
  const isLarge = countBalls(groups) > MOST_EXPANDED_BALLS;
  const instanced = groups.filter(
    (group) => isLarge && group.transforms && rigidTransforms(group).isFaithful,
  );
  return { instanced, expanded: groups.filter((group) => !instanced.includes(group)) };
}

function countBalls(groups: BallGroup[]): number {
  return groups.reduce(
    (sum, { balls, transforms = transform() }) =>
      sum + ((balls.length / 4) * transforms.length) / TRANSFORM_FLOATS,
    0,
  );
}

/** Every copy of every ball. */
export function expand(groups: BallGroup[]): Float64Array {
  const all = new Float64Array(4 * countBalls(groups));
  const point = vector();
  let filled = 0;
  for (const { balls, transforms = transform() } of groups) {
    for (let index = 0; index < transforms.length / TRANSFORM_FLOATS; index++) {
      const m = transformAt(transforms, index);
      for (let at = 0; at < balls.length; at += 4, filled += 4) {
        applyTransform(point, m, balls, at);
        for (let axis = 0; axis < 3; axis++) all[filled + axis] = point[axis];
        all[filled + 3] = balls[at + 3];
      }
    }
  }
  return all;
}

/** `error` is the furthest that making them rigid moves a ball. */
function rigidTransforms({ balls, transforms: written = transform() }: BallGroup): {
  transforms: Float64Array;
  error: number;
  isFaithful: boolean;
} {
  const corners = boxCorners(balls, 0);
  const pivot = vector(centreOf(boundsOf(corners.flatMap((corner) => [...corner]))));
  const transforms = new Float64Array(written.length);
  let error = 0;
  for (let index = 0; index < written.length / TRANSFORM_FLOATS; index++) {
    const given = transformAt(written, index);
    const rigid = madeRigid(given, pivot);
    transforms.set(rigid, TRANSFORM_FLOATS * index);
    for (const corner of corners)
      error = Math.max(
        error,
        distance(applyTransform(vector(), given, corner), applyTransform(vector(), rigid, corner)),
      );
  }
  return { transforms, error, isFaithful: error <= MOST_DISTORTION * distance(corners[0], corners[7]) };
}

/** Of the box around the balls' centres, widened by a margin. */
export function boxCorners(balls: Float64Array, margin: number): Float64Array[] {
  const box = boundCentres(new Float64Array(6), balls, 0, balls.length / 4);
  return Array.from({ length: 8 }, (_, corner) =>
    vector(perAxis((axis) => ((corner >> axis) & 1 ? box[3 + axis] + margin : box[axis] - margin))),
  );
}

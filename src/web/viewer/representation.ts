/** The ways to draw an ingredient as balls, from coarse to fine. A ball is x, y, z and radius, in the object's frame. */
import { Box3, type InstancedMesh, Sphere, Vector3 } from 'three';
import type { AtomsJson } from '../../export/atomic/spheres.js';
import { applyTransform } from '../../geometry/transform.js';
import { vector } from '../../geometry/vector.js';
import type { Member } from './model.js';

export interface Level {
  balls: Float32Array;
  /** A matrix of 16 numbers per copy, by columns. */
  poses: ArrayLike<number>;
}

export interface Representation {
  member: Member;
  copies: number;
  /** Around all its balls. */
  bounds: Sphere;
  /** One ball of the same volume, or as few as make a fibre's link. */
  coarse: Level;
  beadsAt(pixelSize: number): Level;
  atoms?: Level;
}

/** Fewer links are drawn as true capsules, and so are links that are longer, in radii. */
const FIBRE = { fewestLinks: 5000, longestLink: 24 };
/** No frame has room for a molecule with more. */
const MOST_ATOMS = 3_000_000;

/** Nothing for a shape that needs its triangles. */
export function representationOf(member: Member, mesh: InstancedMesh): Representation | undefined {
  const poses = mesh.instanceMatrix.array;
  const shared = { member, copies: mesh.count, bounds: mesh.geometry.boundingSphere ?? new Sphere() };
  const { spheres, radius, isFibre, atoms } = member;
  if (spheres) {
    const volume = spheres.reduce((sum, sphere) => sum + sphere[3] ** 3, 0);
    const { center, radius: reach } = boundsAround(spheres);
    const coarse = { poses, balls: Float32Array.of(...center, Math.min(Math.cbrt(volume), reach)) };
    const beads = { poses, balls: new Float32Array(spheres.flat()) };
    // A bead of less than a pixel adds nothing.
    return { ...shared, coarse, beadsAt: (pixelSize) => (reach < pixelSize ? coarse : beads) };
  }
  const length = 2 * (shared.bounds.radius - radius);
  if (!isFibre || length > FIBRE.longestLink * radius || (mesh.count < FIBRE.fewestLinks && !atoms))
    return undefined;
  function tube(gap: number): Level {
    const gaps = Math.max(1, Math.ceil(length / gap));
    const balls = Array.from({ length: gaps + 1 }, (_, at) => [0, 0, length * (at / gaps - 0.5), radius]);
    return { poses, balls: new Float32Array(balls.flat()) };
  }
  // At this gap, the creases between balls are less than a pixel deep.
  const beadsAt = (pixelSize: number): Level => tube(Math.max(Math.sqrt(radius * pixelSize), radius / 6));
  return { ...shared, coarse: tube(1.5 * radius), beadsAt };
}

function boundsAround(spheres: number[][]): Sphere {
  const centres = spheres.map((sphere) => new Vector3().fromArray(sphere));
  const middle = new Box3().setFromPoints(centres).getCenter(new Vector3());
  const reach = centres.reduce(
    (most, at, ball) => Math.max(most, at.distanceTo(middle) + spheres[ball][3]),
    0,
  );
  return new Sphere(middle, reach);
}

export function atomsOf(
  { coarse }: Representation,
  { subunits, links }: AtomsJson['ingredients'][number],
): Level | undefined {
  const count = subunits.reduce(
    (sum, { spheres, transforms }) => sum + (spheres.length / 4) * transforms.length,
    0,
  );
  if (count === 0 || count > MOST_ATOMS) return undefined;
  const balls = new Float32Array(4 * count);
  const point = vector();
  let next = 0;
  for (const { spheres, transforms } of subunits) {
    const own = Float64Array.from(spheres);
    for (const transform of transforms.map((numbers) => Float64Array.from(numbers)))
      for (let at = 0; at < own.length; at += 4, next += 4) {
        balls.set(applyTransform(point, transform, own, at), next);
        balls[next + 3] = own[at + 3];
      }
  }
  if (!links) return { balls, poses: coarse.poses };
  const poses = Float32Array.from(coarse.poses);
  for (const [link, rows] of links.entries())
    for (let at = 0; at < 12; at++) poses[16 * link + 4 * (at % 4) + (at >> 2)] = rows[at];
  return { balls, poses };
}

/** Finds the pores of a membrane's proteins, which lipids must leave empty, by casting rays in the plane of the membrane. */
import type { UnionSolid } from '../../geometry/balls/contact.js';
import { isUnion } from '../../geometry/contact.js';
import { aboutAxis, rotate, rotation } from '../../geometry/rotation.js';
import type { Solid } from '../../geometry/solid.js';
import {
  addScaled,
  copy,
  distance,
  dot,
  length,
  normalize,
  perpendicular,
  subtract,
  type Vector,
  vector,
} from '../../geometry/vector.js';

const RAYS = 12;

const [ray, along, local] = [vector(), vector(), vector()];
const sweep = rotation();

/** Does the protein block every way out for a ball of this radius? */
export function isInPore(point: Vector, normal: Vector, protein: Solid, radius: number): boolean {
  if (!isUnion(protein) || distance(point, protein.centre) >= protein.radius) return false;
  // The way straight away from it is the likeliest to be open.
  addScaled(ray, subtract(ray, point, protein.centre), normal, -dot(ray, normal));
  if (length(normalize(ray, ray)) === 0) perpendicular(ray, normal);
  aboutAxis(sweep, normal, (2 * Math.PI) / RAYS);
  for (let turned = 0; turned < RAYS; turned++) {
    if (!blocks(protein, copy(along, point), ray, radius)) return false;
    rotate(ray, sweep, ray);
  }
  return true;
}

/** Does a ball that sets out from a point meet the protein? It moves the point. */
function blocks(protein: UnionSolid, point: Vector, direction: Vector, radius: number): boolean {
  while (distance(point, protein.centre) < protein.radius) {
    const clearance = protein.form.clearance(protein.toLocal(local, point));
    const gap = clearance > radius ? clearance : -protein.depth(point, 2 * radius);
    if (gap < radius) return true;
    addScaled(point, point, direction, gap);
  }
  return false;
}

/** The surface of a compartment: where it is nearest, and where a ray leaves it. */
import { BoxForm } from './forms/box.js';
import { CylinderForm } from './forms/cylinder.js';
import { HalfSpaceForm } from './forms/half-space.js';
import { LobesForm } from './forms/lobes.js';
import { MeshForm } from './forms/mesh.js';
import { rotate, unrotate } from './rotation.js';
import type { Solid } from './solid.js';
import { areaVector } from './triangle.js';
import {
  addScaled,
  clamp,
  copy,
  dot,
  length,
  normalize,
  set,
  subtract,
  type Vector,
  vector,
} from './vector.js';

/** Of a solid's radius. */
const PRECISION = 1e-6;
const MOST_STRIDES = 200;

const [local, heading] = [vector(), vector()];

/** The nearest point of the surface, and the outward normal there. `foot` may be the point itself. */
export function nearestOnSurface(foot: Vector, normal: Vector, solid: Solid, point: Vector): Vector {
  const { form, centre, radius } = solid;
  if (!form) {
    if (length(normalize(normal, subtract(normal, point, centre))) === 0) set(normal, 1, 0, 0);
    return addScaled(foot, centre, normal, radius);
  }
  solid.toLocal(local, point);
  if (form instanceof MeshForm)
    normalize(normal, areaVector(normal, form.data.corners, 9 * form.bvh.nearest(foot, local, Infinity)));
  else if (form instanceof LobesForm) form.nearest(foot, normal, local);
  else if (form instanceof BoxForm) onBox(foot, normal, form);
  else if (form instanceof CylinderForm) onCylinder(foot, normal, form);
  else if (form instanceof HalfSpaceForm) {
    copy(foot, local)[form.axis] = 0;
    normal.fill(0)[form.axis] = 1;
  } else throw new TypeError('This form cannot be a compartment');
  rotate(normal, solid.turn, normal);
  return solid.toWorld(foot, foot);
}

/** From a point inside, along a unit direction. */
export function distanceOut(solid: Solid, point: Vector, direction: Vector): number {
  const { form, radius } = solid;
  solid.toLocal(local, point);
  unrotate(heading, solid.turn, direction);
  if (form instanceof MeshForm) return form.bvh.raycast(local, heading);
  const along = dot(local, heading);
  const inBall = Math.sqrt(Math.max(0, along ** 2 + radius ** 2 - dot(local, local))) - along;
  if (!form) return inBall;
  let travelled = 0;
  for (let strides = 0; strides < MOST_STRIDES && travelled < inBall; strides++) {
    const stride = form.depth(local, Infinity);
    if (stride < PRECISION * radius) break;
    travelled += stride;
    addScaled(local, local, heading, stride);
  }
  return Math.min(travelled, inBall);
}

function onBox(foot: Vector, normal: Vector, { half }: BoxForm): void {
  let face = 0;
  for (let axis = 0; axis < 3; axis++) {
    foot[axis] = clamp(local[axis], -half[axis], half[axis]);
    if (Math.abs(local[axis]) - half[axis] > Math.abs(local[face]) - half[face]) face = axis;
  }
  normal.fill(0)[face] = local[face] < 0 ? -1 : 1;
  foot[face] = normal[face] * half[face];
}

function onCylinder(foot: Vector, normal: Vector, { capRadius, halfLength }: CylinderForm): void {
  const fromAxis = length(set(normal, local[0], local[1], 0));
  if (fromAxis > 0) normalize(normal, normal);
  else set(normal, 1, 0, 0);
  const isOnCap = Math.abs(local[2]) - halfLength > fromAxis - capRadius;
  const across = isOnCap ? Math.min(fromAxis, capRadius) : capRadius;
  set(foot, across * normal[0], across * normal[1], clamp(local[2], -halfLength, halfLength));
  if (!isOnCap) return;
  set(normal, 0, 0, local[2] < 0 ? -1 : 1);
  foot[2] = normal[2] * halfLength;
}

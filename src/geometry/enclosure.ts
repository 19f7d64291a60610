/** Exact tests for what only a compartment can be: thick, flat or lobed, or a box or a cylinder seen from inside. */
import { BoxForm } from './forms/box.js';
import { CylinderForm } from './forms/cylinder.js';
import { HalfSpaceForm } from './forms/half-space.js';
import { LobesForm } from './forms/lobes.js';
import { MeshForm } from './forms/mesh.js';
import { OffsetForm } from './forms/offset.js';
import { compareConvex } from './gjk.js';
import { sideOfMesh } from './mesh/side.js';
import { RelativePose } from './relative-pose.js';
import { rotate } from './rotation.js';
import { type AnyForm, Solid } from './solid.js';
import { isOverlap, type Tolerance } from './tolerance.js';
import { AXES, dot, scale, set, type Vector, vector } from './vector.js';

/** The narrowest sector of a cylinder that is looked at, in radians. */
const FINEST_SECTOR = 1e-3;

const bases = [new Solid(), new Solid()];
const relative = new RelativePose();
const [point, direction] = [vector(), vector()];

export function isEnclosure(form: AnyForm): boolean {
  return form instanceof OffsetForm || form instanceof LobesForm || form instanceof HalfSpaceForm;
}

/** Makes `out` the solid grown by a distance, or shrunk by a negative one. It keeps its own centre. */
export function offsetSolid(out: Solid, { radius, form, turn }: Solid, distance: number): Solid {
  const offset = offsetOf(form) + distance;
  out.turn.set(turn);
  out.radius = radius + distance;
  out.form = form && baseOf(form);
  if (form && offset !== 0) out.form = new OffsetForm(baseOf(form), offset);
  return out;
}

/** Neither solid is a ball or a union of many. */
export function enclosuresOverlap(a: Solid, b: Solid, tolerance: Tolerance): boolean {
  const [first, second] = [withoutOffset(bases[0], a), withoutOffset(bases[1], b)];
  const { shrink } = tolerance;
  if (first.form instanceof HalfSpaceForm) {
    const top = a.extent(alongAxis(a, first.form.axis, 1));
    return top + b.extent(scale(direction, direction, -1)) > b.radius * (1 - shrink);
  }
  if (second.form instanceof HalfSpaceForm) return enclosuresOverlap(b, a, tolerance);
  if (first.form instanceof LobesForm)
    return someLobe(a, first.form, (radius) => b.depth(point, radius) > -radius * shrink);
  if (second.form instanceof LobesForm) return enclosuresOverlap(b, a, tolerance);

  const gap = offsetOf(a.form) + offsetOf(b.form);
  if (first.form instanceof MeshForm)
    return sideOfMesh(first, first.form, second, tolerance, gap) !== 'outside';
  if (second.form instanceof MeshForm) return enclosuresOverlap(b, a, tolerance);
  if (!first.form || !second.form || !('support' in first.form && 'support' in second.form))
    throw new TypeError('A ball or a union is tested by its depth');
  const margin = (first.form.rounding + second.form.rounding + gap) * shrink;
  return isOverlap(
    compareConvex(relative.set(first, second, shrink), first.form, margin, relative.centre),
    tolerance,
  );
}

/** The container has a form, and the solid is no union of many balls. In lobes, a solid with corners keeps a little further in. */
export function formEncloses(container: Solid, solid: Solid, tolerance: Tolerance): boolean {
  const holdsBall = (centre: Vector, radius: number): boolean =>
    container.depth(centre, radius || Number.MIN_VALUE) >= radius * tolerance.shrink;
  if (holdsBall(solid.centre, solid.radius)) return true;
  const [outer, inner] = [withoutOffset(bases[0], container), withoutOffset(bases[1], solid)];
  const { form } = outer;
  if (!inner.form) return false;
  if (inner.form instanceof LobesForm)
    return !someLobe(solid, inner.form, (radius) => !holdsBall(point, radius));

  const room = offsetOf(container.form) + solid.radius * (1 - tolerance.shrink);
  const isWithinWall = (axis: number, sign: number): boolean =>
    solid.extent(alongAxis(outer, axis, sign)) <= outer.extent(direction) + room;
  const isBetweenWalls = (axis: number): boolean => isWithinWall(axis, 1) && isWithinWall(axis, -1);
  if (form instanceof HalfSpaceForm) return isWithinWall(form.axis, 1);
  if (inner.form instanceof HalfSpaceForm) return false;
  if (form instanceof BoxForm) return AXES.every(isBetweenWalls);
  if (form instanceof CylinderForm)
    return isBetweenWalls(2) && keepsNearAxis(outer, solid, form.capRadius + room);
  if (form instanceof LobesForm)
    return someLobe(outer, form, (radius) => solid.farthest(point) <= radius + room);
  if (!(form instanceof MeshForm)) throw new TypeError('This form cannot be a compartment');
  return (
    sideOfMesh(outer, form, inner, tolerance, offsetOf(solid.form) - offsetOf(container.form)) === 'inside'
  );
}

/** Halves each sector around the cylinder until the tangents at its edges show that the solid stays within. */
function keepsNearAxis(cylinder: Solid, solid: Solid, limit: number): boolean {
  const reachAt = (angle: number): number => {
    rotate(direction, cylinder.turn, set(direction, Math.cos(angle), Math.sin(angle), 0));
    return solid.extent(direction) - dot(cylinder.centre, direction);
  };
  const isClear = (from: number, width: number): boolean => {
    const reach = Math.max(reachAt(from), reachAt(from + width));
    if (reach <= limit * Math.cos(width / 2)) return true;
    return (
      reach <= limit &&
      width > FINEST_SECTOR &&
      isClear(from, width / 2) &&
      isClear(from + width / 2, width / 2)
    );
  };
  return [0, 1, 2, 3].every((quarter) => isClear((quarter * Math.PI) / 2, Math.PI / 2));
}

/** The test finds each lobe's centre in `point`. */
function someLobe(solid: Solid, { lobes }: LobesForm, test: (radius: number) => boolean): boolean {
  return lobes.some(({ centre, radius }) => {
    solid.toWorld(point, centre);
    return test(radius + offsetOf(solid.form));
  });
}

/** Leaves one of the solid's own axes in `direction`. */
function alongAxis({ turn }: Solid, axis: number, sign: number): Vector {
  direction.fill(0)[axis] = sign;
  return rotate(direction, turn, direction);
}

function withoutOffset(out: Solid, solid: Solid): Solid {
  out.copyFrom(solid).radius -= offsetOf(solid.form);
  out.form &&= baseOf(out.form);
  return out;
}

function baseOf(form: AnyForm): OffsetForm['base'] {
  return form instanceof OffsetForm ? form.base : form;
}

function offsetOf(form: AnyForm | undefined): number {
  return form instanceof OffsetForm ? form.offset : 0;
}

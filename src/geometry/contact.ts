/** Exact tests between two solids. */
import { type UnionSolid, unionMeetsCapsule, unionsMeet } from './balls/contact.js';
import { enclosuresOverlap, formEncloses, isEnclosure } from './enclosure.js';
import { BallUnionForm } from './forms/ball-union.js';
import { BoxForm } from './forms/box.js';
import { CapsuleForm } from './forms/capsule.js';
import type { ConvexForm } from './forms/form.js';
import { MeshForm } from './forms/mesh.js';
import { compareConvex, type Verdict } from './gjk.js';
import { sideOfMesh } from './mesh/side.js';
import { RelativePose } from './relative-pose.js';
import { compareBoxes } from './separating-axes.js';
import { Solid } from './solid.js';
import { compareSpines } from './spines.js';
import { isOverlap, type Tolerance } from './tolerance.js';
import { copy, distance, vector } from './vector.js';

/** The packer asks for more than the verifier, so rounding cannot fail a sound packing. */
export const PACKING: Tolerance = { shrink: 1 - 1e-10, cautious: true };
export const VERIFYING: Tolerance = { shrink: 1 - 9e-10, cautious: false };

/** For what touches, and for bodies that the user put where they are. */
export const MATTER_ONLY: Tolerance = { ...PACKING, hollow: true };

const ball = new Solid();
const relative = new RelativePose();
const point = vector();

export function overlaps(a: Solid, b: Solid, tolerance: Tolerance): boolean {
  const { shrink } = tolerance;
  if (distance(a.centre, b.centre) >= (a.radius + b.radius) * shrink) return false;
  if (a.form && b.form && 'spine' in a.form && 'spine' in b.form)
    return isOverlap(compareConvexSolids(a, a.form, b, b.form, shrink), tolerance);
  if (a.form instanceof BallUnionForm || b.form instanceof BallUnionForm)
    return isUnion(a) ? unionOverlaps(a, b, tolerance) : overlaps(b, a, tolerance);
  if (!a.form) return !b.form || b.depth(a.centre, a.radius || Number.MIN_VALUE) > -a.radius * shrink;
  if (!b.form) return overlaps(b, a, tolerance);
  if (isEnclosure(a.form) || isEnclosure(b.form)) return enclosuresOverlap(a, b, tolerance);
  return a.form instanceof MeshForm
    ? sideOfMesh(a, a.form, b, tolerance) !== 'outside'
    : overlaps(b, a, tolerance);
}

/** The cheapest test first. */
function compareConvexSolids(
  a: Solid,
  ours: ConvexForm,
  b: Solid,
  theirs: ConvexForm,
  shrink: number,
): Verdict {
  let verdict = compareSpines(a, ours.spine, b, theirs.spine);
  if (verdict !== 'unsure') return verdict;
  relative.set(a, b, shrink);
  if (ours instanceof BoxForm && theirs instanceof BoxForm)
    verdict = compareBoxes(ours.half, theirs.half, relative);
  if (verdict !== 'unsure') return verdict;
  return compareConvex(relative, ours, (ours.rounding + theirs.rounding) * shrink, relative.centre);
}

/** Is the solid wholly inside a compartment? */
export function encloses(container: Solid, solid: Solid, tolerance: Tolerance): boolean {
  if (isUnion(solid)) return enclosesBalls(container, solid, tolerance);
  if (container.form instanceof MeshForm && !(solid.form && isEnclosure(solid.form)))
    return sideOfMesh(container, container.form, solid, tolerance) === 'inside';
  if (container.form) return formEncloses(container, solid, tolerance);
  const limit = container.radius + solid.radius * (1 - tolerance.shrink);
  const gap = distance(container.centre, solid.centre);
  return (
    gap + solid.radius <= limit || (solid.form !== undefined && solid.farthest(container.centre) <= limit)
  );
}

/** Apart from `encloses`, since a function that holds a closure allocates on every call. */
function enclosesBalls(container: Solid, union: UnionSolid, tolerance: Tolerance): boolean {
  return !someBallOf(union, () => !encloses(container, ball, tolerance));
}

export function isUnion(solid: Solid): solid is UnionSolid {
  return solid.form instanceof BallUnionForm;
}

function unionOverlaps(union: UnionSolid, other: Solid, tolerance: Tolerance): boolean {
  if (ballsMeet(union, other, tolerance)) return true;
  if (tolerance.hollow || (other.form && isEnclosure(other.form))) return false;
  return liesInCavity(other, union) || (isUnion(other) && liesInCavity(union, other));
}

function ballsMeet(union: UnionSolid, other: Solid, tolerance: Tolerance): boolean {
  if (isUnion(other)) return unionsMeet(union, other, tolerance.shrink);
  if (other.form instanceof CapsuleForm) return unionMeetsCapsule(union, other, other.form, tolerance.shrink);
  if (other.form) return someBallOf(union, () => overlaps(ball, other, tolerance));
  const reach = other.radius * tolerance.shrink;
  return union.form.gap(union.toLocal(point, other.centre), reach, reach) < reach;
}

/** The two do not touch, so one point of the solid tells. */
function liesInCavity(solid: Solid, union: UnionSolid): boolean {
  const { form } = solid;
  if (form instanceof BallUnionForm) solid.toWorld(point, form.anchor);
  else if (form instanceof MeshForm) solid.toWorld(point, form.data.shellPoints);
  else copy(point, solid.centre);
  return union.form.isInCavity(union.toLocal(point, point));
}

/** Does a test hold for one of a union's balls? It finds each in `ball`, and must hold for a node around such a ball too. */
function someBallOf(union: UnionSolid, test: () => boolean): boolean {
  return union.form.someBall((centre, radius) => {
    union.toWorld(ball.centre, centre);
    ball.radius = radius;
    return test();
  });
}

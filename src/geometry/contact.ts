/** Exact tests between two solids. */
import { type UnionSolid, unionsMeet } from './balls/contact.js';
import { BallUnionForm } from './forms/ball-union.js';
import { MeshForm } from './forms/mesh.js';
import { compareConvex, type Verdict } from './gjk.js';
import { INSIDE, NEAR } from './mesh/labels.js';
import { someFacetPair } from './mesh/pairs.js';
import { Facet, RelativePose } from './relative-pose.js';
import { Solid } from './solid.js';
import { copy, distance, scale, set, subtract, vector } from './vector.js';

/** Touching is allowed, so solids are shrunk by a hair before they are compared. */
export interface Tolerance {
  shrink: number;
  /** Whether a contact that rounding leaves open counts as an overlap. */
  cautious: boolean;
  /** Only matter counts: a structure's cavities are open. */
  hollow?: boolean;
}

/** The packer asks for more than the verifier, so rounding cannot fail a sound packing. */
export const PACKING: Tolerance = { shrink: 1 - 1e-10, cautious: true };
export const VERIFYING: Tolerance = { shrink: 1 - 9e-10, cautious: false };

/** For what touches, and for bodies that the user put where they are. */
export const MATTER_ONLY: Tolerance = { ...PACKING, hollow: true };

const ball = new Solid();
const relative = new RelativePose();
const hostFacet = new Facet();
const otherFacet = new Facet();
const point = vector();
const direction = vector();
const reach = new Float64Array(6);

export function overlaps(a: Solid, b: Solid, tolerance: Tolerance): boolean {
  const { shrink } = tolerance;
  if (distance(a.centre, b.centre) >= (a.radius + b.radius) * shrink) return false;
  if (a.form instanceof BallUnionForm || b.form instanceof BallUnionForm)
    return isUnion(a) ? unionOverlaps(a, b, tolerance) : overlaps(b, a, tolerance);
  if (!a.form) return !b.form || b.depth(a.centre, a.radius || Number.MIN_VALUE) > -a.radius * shrink;
  if (!b.form) return overlaps(b, a, tolerance);
  if (a.form instanceof MeshForm) return sideOfMesh(a, a.form, b, tolerance) !== 'outside';
  if (b.form instanceof MeshForm) return sideOfMesh(b, b.form, a, tolerance) !== 'outside';
  relative.set(a, b, shrink);
  const margin = (a.form.rounding + b.form.rounding) * shrink;
  return counts(compareConvex(relative, a.form, margin, relative.centre), tolerance);
}

/** Is the solid wholly inside a ball or a mesh? */
export function encloses(container: Solid, solid: Solid, tolerance: Tolerance): boolean {
  if (isUnion(solid)) return !someBallOf(solid, () => !encloses(container, ball, tolerance));
  if (container.form instanceof MeshForm)
    return sideOfMesh(container, container.form, solid, tolerance) === 'inside';
  const limit = container.radius + solid.radius * (1 - tolerance.shrink);
  const gap = distance(container.centre, solid.centre);
  return (
    gap + solid.radius <= limit || (solid.form !== undefined && solid.farthest(container.centre) <= limit)
  );
}

export function isUnion(solid: Solid): solid is UnionSolid {
  return solid.form instanceof BallUnionForm;
}

function unionOverlaps(union: UnionSolid, other: Solid, tolerance: Tolerance): boolean {
  if (ballsMeet(union, other, tolerance)) return true;
  if (tolerance.hollow) return false;
  return liesInCavity(other, union) || (isUnion(other) && liesInCavity(union, other));
}

function ballsMeet(union: UnionSolid, other: Solid, tolerance: Tolerance): boolean {
  if (isUnion(other)) return unionsMeet(union, other, tolerance.shrink);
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

function counts(verdict: Verdict, { cautious }: Tolerance): boolean {
  return verdict === 'overlapping' || (cautious && verdict === 'unsure');
}

type Side = 'inside' | 'outside' | 'both';

function sideOfMesh(host: Solid, mesh: MeshForm, solid: Solid, tolerance: Tolerance): Side {
  const { centre } = relative.set(host, solid, tolerance.shrink);
  const radius = solid.radius * tolerance.shrink;
  const label = mesh.sideOfBall(centre, radius);
  if (label !== NEAR) return label === INSIDE ? 'inside' : 'outside';
  const { form } = solid;
  if (mesh.bvh.nearest(point, centre, radius) >= 0) {
    if (!form) return 'both';
    if (form instanceof MeshForm) return sideOfMeshes(mesh, form, tolerance);
    if (form instanceof BallUnionForm) throw new TypeError('A union is tested ball by ball');
    if (convexCrosses(mesh, form.rounding * tolerance.shrink, tolerance)) return 'both';
  }
  return mesh.contains(centre) ? 'inside' : 'outside';
}

/** Does the solid in `relative`, a convex core swollen by `rounding`, meet a triangle? */
function convexCrosses({ bvh }: MeshForm, rounding: number, tolerance: Tolerance): boolean {
  for (let axis = 0; axis < 3; axis++) {
    set(direction, 0, 0, 0)[axis] = 1;
    relative.support(point, direction);
    reach[3 + axis] = point[axis] + rounding;
    relative.support(point, scale(direction, direction, -1));
    reach[axis] = point[axis] - rounding;
  }
  const withinReach = (box: number): boolean => {
    for (let axis = 0; axis < 3; axis++) {
      if (bvh.boxes[box + axis] > reach[3 + axis] || bvh.boxes[box + 3 + axis] < reach[axis]) return false;
    }
    return true;
  };
  return bvh.some(withinReach, (at) => {
    subtract(direction, relative.centre, hostFacet.load(bvh.corners, at).corners[0]);
    return counts(compareConvex(relative, hostFacet, rounding, direction), tolerance);
  });
}

function sideOfMeshes(host: MeshForm, visitor: MeshForm, tolerance: Tolerance): Side {
  const facetsMeet = (hostAt: number, visitorAt: number): boolean => {
    for (const corner of otherFacet.load(visitor.bvh.corners, visitorAt).corners)
      relative.toHost(corner, corner);
    subtract(direction, otherFacet.corners[0], hostFacet.load(host.bvh.corners, hostAt).corners[0]);
    return counts(compareConvex(otherFacet, hostFacet, 0, direction), tolerance);
  };
  // Most overlaps are deep, and one point shows them sooner than a search for crossing triangles.
  const hostPoints = host.data.shellPoints;
  for (let at = 0; at < hostPoints.length; at += 3) {
    if (visitor.contains(relative.fromHost(point, copy(point, hostPoints, at)))) return 'both';
  }
  if (someFacetPair(host.bvh, visitor.bvh, relative, facetsMeet)) return 'both';

  // The surfaces are apart, so each shell lies wholly on one side.
  const { shellPoints } = visitor.data;
  let inside = 0;
  for (let at = 0; at < shellPoints.length; at += 3) {
    if (host.contains(relative.toHost(point, copy(point, shellPoints, at)))) inside += 3;
  }
  if (inside === 0) return 'outside';
  return inside === shellPoints.length ? 'inside' : 'both';
}

/** On which side of a mesh a solid lies. */
import { MeshForm } from '../forms/mesh.js';
import { compareConvex } from '../gjk.js';
import { Facet, RelativePose } from '../relative-pose.js';
import type { Solid } from '../solid.js';
import { isOverlap, type Tolerance } from '../tolerance.js';
import { copy, scale, set, subtract, vector } from '../vector.js';
import { INSIDE, NEAR } from './labels.js';
import { someFacetPair } from './pairs.js';

const relative = new RelativePose();
const hostFacet = new Facet();
const otherFacet = new Facet();
const point = vector();
const direction = vector();
const reach = new Float64Array(6);

type Side = 'inside' | 'outside' | 'both';

/** A solid that comes nearer to the surface than `gap` is on both sides. */
export function sideOfMesh(host: Solid, mesh: MeshForm, solid: Solid, tolerance: Tolerance, gap = 0): Side {
  const { centre } = relative.set(host, solid, tolerance.shrink);
  const radius = (solid.radius + gap) * tolerance.shrink;
  const label = mesh.sideOfBall(centre, radius);
  if (label !== NEAR) return label === INSIDE ? 'inside' : 'outside';
  const { form } = solid;
  if (mesh.bvh.nearest(point, centre, radius) >= 0) {
    if (!form) return 'both';
    if (form instanceof MeshForm) return sideOfMeshes(mesh, form, gap * tolerance.shrink, tolerance);
    if (!('support' in form)) throw new TypeError('A union is tested ball by ball');
    if (convexCrosses(mesh, (form.rounding + gap) * tolerance.shrink, tolerance)) return 'both';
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
    return isOverlap(compareConvex(relative, hostFacet, rounding, direction), tolerance);
  });
}

function sideOfMeshes(host: MeshForm, visitor: MeshForm, gap: number, tolerance: Tolerance): Side {
  const facetsMeet = (hostAt: number, visitorAt: number): boolean => {
    for (const corner of otherFacet.load(visitor.bvh.corners, visitorAt).corners)
      relative.toHost(corner, corner);
    subtract(direction, otherFacet.corners[0], hostFacet.load(host.bvh.corners, hostAt).corners[0]);
    return isOverlap(compareConvex(otherFacet, hostFacet, gap, direction), tolerance);
  };
  // Most overlaps are deep, and one point shows them sooner than a search for crossing triangles.
  const hostPoints = host.data.shellPoints;
  for (let at = 0; at < hostPoints.length; at += 3) {
    if (visitor.contains(relative.fromHost(point, copy(point, hostPoints, at)))) return 'both';
  }
  if (someFacetPair(host.bvh, visitor.bvh, relative, gap, facetsMeet)) return 'both';

  // The surfaces are apart, so each shell lies wholly on one side.
  const { shellPoints } = visitor.data;
  let inside = 0;
  for (let at = 0; at < shellPoints.length; at += 3) {
    if (host.contains(relative.toHost(point, copy(point, shellPoints, at)))) inside += 3;
  }
  if (inside === 0) return 'outside';
  return inside === shellPoints.length ? 'inside' : 'both';
}

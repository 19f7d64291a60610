/**
 * Evens sites out as a liquid of soft discs, half-way up their leaflet. That leaves no seam or pole
 * on any surface. Overlapping pairs are pushed apart in turn, with over-relaxation.
 */
import { HalfSpaceForm } from '../../geometry/forms/half-space.js';
import { MeshForm } from '../../geometry/forms/mesh.js';
import { nearestOnSurface } from '../../geometry/surface.js';
import { nearestOnTriangle } from '../../geometry/triangle.js';
import { copy, distance, vector } from '../../geometry/vector.js';
import type { PackingState } from '../state/packing-state.js';
import { SitePairs } from './site-pairs.js';
import type { LeafletCopy, Sites } from './sites.js';

/** The shares of the area that the discs cover: enough to even out thin lipids, and little more than can be cleared. */
const COVERED = { least: 0.68, most: 0.86 };
/** Discs are this much wider than lipids, so that those come clear long before the discs do. */
const INFLATION = 1.025;
/** Of a disc's radius: how much further pairs are listed. */
const LISTING_MARGIN = 1.55;
const OVER_RELAXATION = 1.7;
/** Per listing. Sites travel far at first, and soon outrun their list. */
const SWEEPS = [3, 4, 20, 40];
const MOST_LISTINGS = 60;
/** Listings in a row that may pass without a tenth fewer clashes. */
const MOST_IDLE = 3;
/** Sites times sweeps: beyond this much work, a mesh goes on only with many clashes, since its bumps leave some in any case. */
const AMPLE_WORK = { steps: 2e6, clashes: 0.05 };
const SMOOTHINGS = 2;

const [foot, normal, onTriangle] = [vector(), vector(), vector()];

/** `triangles` has the one that each site begins on. */
export function spreadSites(
  state: PackingState,
  leafletCopy: LeafletCopy,
  sites: Sites,
  triangles: Int32Array,
): void {
  const { feet, normals, kinds, girths, area } = sites;
  const { surface, leaflet } = leafletCopy;
  const count = kinds.length;
  const { radii, clearShare } = discsFor(girths, kinds, area);
  const hasEdges = surface.form && !(surface.form instanceof HalfSpaceForm);
  const pairs = new SitePairs(count, surface.form instanceof HalfSpaceForm ? surface.form : undefined);
  const points = new Float64Array(3 * count);
  const isMesh = surface.form instanceof MeshForm;
  if (!isMesh) land(leafletCopy, sites, triangles, true);

  for (let listing = 0, work = 0, idle = 0, fewest = Infinity; listing < MOST_LISTINGS; listing++) {
    state.throwIfCancelled();
    lift(points, feet, normals, leaflet.lift);
    pairs.list(points, radii, LISTING_MARGIN);
    // Lipids fan out over an edge, in place of leaning into each other.
    for (let pass = 0; hasEdges && listing === 0 && pass < SMOOTHINGS; pass++) {
      pairs.smooth(normals, points);
      if (pass === SMOOTHINGS - 1) lift(points, feet, normals, leaflet.lift);
    }
    const clashes = listing < 2 ? Infinity : pairs.pushApart(points, normals, radii, 0, clearShare);
    idle = clashes < 0.9 * fewest ? 0 : idle + 1;
    if (idle === 0) fewest = clashes;
    if (clashes === 0 || idle > MOST_IDLE) return;

    const sweeps = SWEEPS[Math.min(listing, SWEEPS.length - 1)];
    let listedClashes = Infinity;
    for (let sweep = 0; sweep < sweeps && listedClashes > 0; sweep++) {
      listedClashes = pairs.pushApart(
        points,
        normals,
        radii,
        sweep < sweeps - 1 ? OVER_RELAXATION : 1,
        clearShare,
      );
    }
    lift(feet, points, normals, -leaflet.lift);
    pairs.wrap(feet);
    // The first sweeps are always followed by more, and a mesh is costly to land on.
    if (listing > 0 || !isMesh) land(leafletCopy, sites, triangles, !surface.form);
    work += sweeps * count;
    if (isMesh && listing > 0 && work > AMPLE_WORK.steps && listedClashes <= AMPLE_WORK.clashes * count)
      return;
  }
}

/** A radius per site, and the share of it at which lipids begin to clash. */
function discsFor(
  girths: number[],
  kinds: Int32Array,
  area: number,
): { radii: Float64Array; clearShare: number } {
  const counts = girths.map(() => 0);
  for (let site = 0; site < kinds.length; site++) counts[kinds[site]]++;
  const covered = girths.reduce((sum, girth, kind) => sum + counts[kind] * Math.PI * girth ** 2, 0) / area;
  const factor = Math.min(
    Math.sqrt(COVERED.most / covered),
    Math.max(INFLATION, Math.sqrt(COVERED.least / covered)),
  );
  const radii = new Float64Array(kinds.length);
  for (let site = 0; site < kinds.length; site++) radii[site] = factor * girths[kinds[site]];
  return { radii, clearShare: 1 / Math.max(factor, INFLATION) };
}

function lift(out: Float64Array, points: Float64Array, normals: Float64Array, height: number): void {
  for (let at = 0; at < out.length; at++) out[at] = points[at] + height * normals[at];
}

/** Puts the feet back on the middle of the membrane. */
function land(
  { surface, bilayer }: LeafletCopy,
  { feet, normals }: Sites,
  triangles: Int32Array,
  takesNormals: boolean,
): void {
  const { form } = surface;
  for (let site = 0; site < triangles.length; site++) {
    copy(foot, feet, 3 * site);
    if (form instanceof MeshForm) {
      // Its first triangle bounds the search, and mostly spares it.
      const isOnFace = nearestOnTriangle(onTriangle, foot, bilayer.corners, 9 * triangles[site]) === 0b111;
      if (!isOnFace) form.bvh.nearest(onTriangle, foot, distance(foot, onTriangle));
      copy(foot, onTriangle);
    } else nearestOnSurface(foot, normal, surface, foot);
    for (let axis = 0; axis < 3; axis++) {
      feet[3 * site + axis] = foot[axis];
      if (takesNormals) normals[3 * site + axis] = normal[axis];
    }
  }
}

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
import { LISTING_MARGIN, SitePairs } from './site-pairs.js';
import type { LeafletCopy, Sites } from './sites.js';

/** The shares of the area that the discs cover: enough to even out thin lipids, and little more than can be cleared. */
const COVERED = { least: 0.68, most: 0.86 };
/** Discs are this much wider than lipids, so that those come clear long before the discs do. */
const INFLATION = 1.025;
const OVER_RELAXATION = 1.7;
/** Per listing. Sites travel far at first, and soon outrun their list. */
const SWEEPS = [2, 2, 20, 40];
const MOST_LISTINGS = 60;
/** Listings in a row that may pass without a tenth fewer clashes. */
const MOST_IDLE = 3;
/** Sites times sweeps. Beyond this much work, the last clashes are left for the lipids to give way to. */
const AMPLE_WORK = 1.4e6;
/** Per site. A mesh's bumps leave some in any case. */
const BEARABLE_CLASHES = { mesh: { loose: 0.3, tight: 0.05 }, smooth: { loose: 0.002, tight: -1 } };
/** Lipids that are narrower than this share of their discs have room to give way. */
const LOOSE = 0.85;
const SMOOTHINGS = 2;

const [foot, normal, onTriangle] = [vector(), vector(), vector()];

/** `triangles` has the one that each site begins on. */
export function spreadSites(
  state: PackingState,
  leafletCopy: LeafletCopy,
  sites: Sites,
  triangles: Int32Array,
): void {
  const { feet, normals, kinds } = sites;
  const { surface, leaflet } = leafletCopy;
  const count = kinds.length;
  const clearShare = sizeDiscs(sites);
  const hasEdges = surface.form && !(surface.form instanceof HalfSpaceForm);
  const pairs = new SitePairs(sites, surface.form instanceof HalfSpaceForm ? surface.form : undefined);
  const isMesh = surface.form instanceof MeshForm;
  const bearable = BEARABLE_CLASHES[isMesh ? 'mesh' : 'smooth'][clearShare < LOOSE ? 'loose' : 'tight'];
  if (!isMesh) land(leafletCopy, sites, triangles, true);

  for (let listing = 0, work = 0, idle = 0, fewest = Infinity; listing < MOST_LISTINGS; listing++) {
    state.throwIfCancelled();
    lift(feet, normals, leaflet.lift);
    pairs.list();
    if (hasEdges && listing === 0) {
      // Lipids fan out over an edge, in place of leaning into each other.
      lift(feet, normals, -leaflet.lift);
      pairs.smoothNormals(SMOOTHINGS);
      lift(feet, normals, leaflet.lift);
    }
    const clashes = listing < 2 ? Infinity : pairs.pushApart(0, clearShare);
    idle = clashes < 0.9 * fewest ? 0 : idle + 1;
    if (idle === 0) fewest = clashes;
    if (clashes === 0 || idle > MOST_IDLE) {
      lift(feet, normals, -leaflet.lift);
      return;
    }

    const sweeps = SWEEPS[Math.min(listing, SWEEPS.length - 1)];
    let listedClashes = Infinity;
    for (let sweep = 0; sweep < sweeps && listedClashes > 0; sweep++)
      listedClashes = pairs.pushApart(sweep < sweeps - 1 ? OVER_RELAXATION : 1, clearShare);
    lift(feet, normals, -leaflet.lift);
    pairs.wrap();
    // The first sweeps are always followed by more, and a mesh is costly to land on.
    if (listing > 0 || !isMesh) land(leafletCopy, sites, triangles, !surface.form);
    work += sweeps * count;
    if (listing > 0 && work > AMPLE_WORK && listedClashes <= bearable * count) return;
  }
}

/** Gives each site its radius. Returns the share of it at which lipids begin to clash. */
function sizeDiscs({ feet, girths, kinds, area }: Sites): number {
  const counts = girths.map(() => 0);
  for (let site = 0; site < kinds.length; site++) counts[kinds[site]]++;
  const covered = girths.reduce((sum, girth, kind) => sum + counts[kind] * Math.PI * girth ** 2, 0) / area;
  const factor = Math.min(
    Math.sqrt(COVERED.most / covered),
    Math.max(INFLATION, Math.sqrt(COVERED.least / covered)),
  );
  for (let site = 0; site < kinds.length; site++)
    feet[4 * site + 3] = LISTING_MARGIN * factor * girths[kinds[site]];
  return 1 / Math.max(factor, INFLATION);
}

function lift(feet: Float64Array, normals: Float32Array, height: number): void {
  for (let site = 0; site < feet.length / 4; site++)
    for (let axis = 0; axis < 3; axis++) feet[4 * site + axis] += height * normals[3 * site + axis];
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
    copy(foot, feet, 4 * site);
    if (form instanceof MeshForm) {
      // Its first triangle bounds the search, and mostly spares it.
      const isOnFace = nearestOnTriangle(onTriangle, foot, bilayer.corners, 9 * triangles[site]) === 0b111;
      if (!isOnFace) form.bvh.nearest(onTriangle, foot, distance(foot, onTriangle));
      copy(foot, onTriangle);
    } else nearestOnSurface(foot, normal, surface, foot);
    for (let axis = 0; axis < 3; axis++) {
      feet[4 * site + axis] = foot[axis];
      if (takesNormals) normals[3 * site + axis] = normal[axis];
    }
  }
}

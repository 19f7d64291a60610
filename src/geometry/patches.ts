/** Parts of a tessellated surface, and their areas at some height above it. */
import type { Solid } from './solid.js';
import { areaVector } from './triangle.js';
import { AXES, type Bounds, copy, distance, dot, normalize, vector } from './vector.js';

/** Nine numbers per triangle in each. See `Facets`. */
export interface Patches {
  corners: Float64Array;
  mitres: Float64Array;
}

/** A window cuts no finer than this share of its longest side, which bounds the number of triangles. */
const FINEST_SHARE = 1e-3;

const [first, second] = [vector(), vector()];

/** The corner from which a triangle's longest side runs to the next. */
export function longestSide(corners: Float64Array, at: number): number {
  let longest = 0;
  let most = -1;
  for (let corner = 0; corner < 3; corner++) {
    const from = at + 3 * corner;
    const to = at + 3 * ((corner + 1) % 3);
    const squared =
      (corners[from] - corners[to]) ** 2 +
      (corners[from + 1] - corners[to + 1]) ** 2 +
      (corners[from + 2] - corners[to + 2]) ** 2;
    if (squared <= most) continue;
    most = squared;
    longest = corner;
  }
  return longest;
}

function sideLength(corners: Float64Array, at: number, side: number): number {
  return distance(copy(first, corners, at + 3 * side), copy(second, corners, at + 3 * ((side + 1) % 3)));
}

/** Makes `out` the part of a triangle on one side of a cut, from `share` of the way along a side to the corner opposite. */
export function cutTriangle(
  out: Float64Array,
  triangle: Float64Array,
  side: number,
  share: number,
  keepsStart: boolean,
): Float64Array {
  const from = 3 * side;
  const to = 3 * ((side + 1) % 3);
  for (let at = 0; at < 9; at++) out[at] = triangle[at];
  for (let axis = 0; axis < 3; axis++)
    out[(keepsStart ? to : from) + axis] =
      triangle[from + axis] + share * (triangle[to + axis] - triangle[from + axis]);
  return out;
}

/** The triangles of a solid that reach into a window in the world. Those that it cuts are halved until no side exceeds `finest`. */
export function clipFacets(patches: Patches, solid: Solid, window: Bounds, finest: number): Patches {
  const sideOfWindow = (corners: Float64Array, at: number): 'inside' | 'outside' | 'both' => {
    const world = [0, 3, 6].map((corner) => solid.toWorld(vector(), copy(first, corners, at + corner)));
    const beyond = AXES.flatMap((axis) => [
      world.filter((point) => point[axis] < window[0][axis]).length,
      world.filter((point) => point[axis] > window[1][axis]).length,
    ]);
    return beyond.includes(3) ? 'outside' : beyond.some((count) => count > 0) ? 'both' : 'inside';
  };
  const holds = (at: number): boolean => {
    solid.toWorld(first, copy(first, patches.corners, at));
    for (let axis = 0; axis < 3; axis++)
      if (first[axis] < window[0][axis] || first[axis] > window[1][axis]) return false;
    return true;
  };
  let held = 0;
  while (held < patches.corners.length && holds(held)) held += 3;
  if (held === patches.corners.length) return patches;

  const shortest = Math.max(finest, FINEST_SHARE * distance(vector(window[0]), vector(window[1])));
  const kept = { corners: [] as number[], mitres: [] as number[] };
  function clip(corners: Float64Array, mitres: Float64Array): void {
    const place = sideOfWindow(corners, 0);
    if (place === 'outside') return;
    const side = longestSide(corners, 0);
    if (place === 'inside' || sideLength(corners, 0, side) < shortest) {
      kept.corners.push(...corners);
      kept.mitres.push(...mitres);
      return;
    }
    for (const keepsStart of [true, false]) {
      const half = (whole: Float64Array): Float64Array =>
        cutTriangle(new Float64Array(9), whole, side, 0.5, keepsStart);
      clip(half(corners), half(mitres));
    }
  }
  for (let at = 0; at < patches.corners.length; at += 9)
    clip(patches.corners.subarray(at, at + 9), patches.mitres.subarray(at, at + 9));
  return { corners: Float64Array.from(kept.corners), mitres: Float64Array.from(kept.mitres) };
}

/** Per triangle: its area once lifted, as seen along its normal. It is negative where lifting folds the surface over. */
export function liftedAreas({ corners, mitres }: Patches, lift: number): Float64Array {
  const areas = new Float64Array(corners.length / 9);
  const lifted = new Float64Array(9);
  for (let triangle = 0; triangle < areas.length; triangle++) {
    for (let at = 0; at < 9; at++) lifted[at] = corners[9 * triangle + at] + lift * mitres[9 * triangle + at];
    areas[triangle] =
      dot(areaVector(first, lifted, 0), normalize(second, areaVector(second, corners, 9 * triangle))) / 2;
  }
  return areas;
}

/** Domain decomposition for standing lipids: threads work in slabs that have another between them. */

import { wrapIntoBox } from '../../geometry/periodic.js';
import type { Solid } from '../../geometry/solid.js';
import { type Bounds, clamp, copy, intersection, sidesOf, vector } from '../../geometry/vector.js';
import { Scratch } from '../../memory/scratch.js';
import type { Space } from '../../recipe/plan.js';

export interface Slabs {
  axis: number;
  from: number;
  width: number;
  /** 1, or an even number, so that the first and the last may meet across a periodic box. */
  count: number;
  /** No lipid has matter further than this from its foot, */
  range: number;
  /** or than this from its position. */
  reach: number;
}

/** A slab's lipids stay in the cache, and it has few beside it to take in. */
const SITES_PER_SLAB = 24_000;
const MOST_SLABS = 254;

const FOUND = new Scratch<Int32Array>(Int32Array);
const foot = vector();

/** Over a compartment's bounds. */
export function cutSlabs(
  bounds: Bounds,
  sites: number,
  { range, reach }: Pick<Slabs, 'range' | 'reach'>,
  { box, periods }: Space,
): Slabs {
  const zone = intersection(bounds, box);
  const sides = sidesOf(zone);
  const axis = sides.indexOf(Math.max(...sides));
  const [from, to] = (periods[axis] > 0 ? box : zone).map((corner) => corner[axis]);
  const most = Math.min(MOST_SLABS, sites / SITES_PER_SLAB, (to - from) / (2 * range));
  const count = Math.max(1, 2 * Math.floor(most / 2));
  return { axis, from, width: (to - from) / count, count, range, reach };
}

/** Says which slab each foot is in. Feet are in the solid's own frame. */
export function sortIntoSlabs(
  out: Uint8Array,
  feet: Float64Array,
  solid: Solid,
  { axis, from, width, count }: Slabs,
  space: Space,
): void {
  for (let site = 0; count > 1 && site < out.length; site++) {
    wrapIntoBox(solid.toWorld(foot, copy(foot, feet, 4 * site)), space);
    out[site] = clamp(Math.floor((foot[axis] - from) / width), 0, count - 1);
  }
}

/** The neighbours of a slab that are filled before it: the even slabs come first. */
export function slabsBefore({ count }: Slabs, slab: number, period: number): number[] {
  if (slab % 2 === 0) return [];
  if (slab + 1 < count) return [slab - 1, slab + 1];
  return period > 0 && count > 2 ? [slab - 1, 0] : [slab - 1];
}

/** From a coordinate along the slabs' axis. It is negative inside. */
export function distanceToSlab({ from, width }: Slabs, slab: number, along: number, period: number): number {
  const offset = along - from - (slab + 0.5) * width;
  return Math.abs(period > 0 ? offset - period * Math.round(offset / period) : offset) - width / 2;
}

export function sitesInSlab(slabs: Uint8Array, slab: number): Int32Array {
  // A Buffer searches with memchr, many times faster than a plain array.
  const bytes = Buffer.from(slabs.buffer, slabs.byteOffset, slabs.length);
  const sites = FOUND.take(slabs.length);
  let count = 0;
  for (let site = bytes.indexOf(slab); site >= 0; site = bytes.indexOf(slab, site))
    while (site < slabs.length && slabs[site] === slab) sites[count++] = site++;
  return sites.slice(0, count);
}

/** Whether a round of random tries is worth sharing between threads, and how many tries it gets. */
import { isPeriodic } from '../../geometry/periodic.js';
import { ballVolume } from '../../geometry/shape.js';
import { sidesOf, type Vec3 } from '../../geometry/vector.js';
import type { Batch } from '../placement/batch.js';
import { cellCount, massOf } from '../search/free-cells.js';
import { canHold, refine, type Search } from '../search/search.js';
import { planTiles, stagingCapacity } from '../search/tiles.js';
import { cellsSuitTiles, tile, tileCounts } from '../search/tiling.js';
import { type ParallelWork, parallelWork } from '../threads/parallel-work.js';
import type { Step } from './filler.js';

/** Fewer tries than this are done before the threads would have started. */
const LEAST_SHARED_TRIES = 20_000;
const MOST_SHARED_TRIES = 2 ** 24;
/** The share of the room that one round may fill. Tiles that go first gain at their edges by about its square. */
const MOST_FILL_PER_ROUND = 0.04;
/** A ball's widest section, over its volume to the power 2/3. */
const FOOTPRINT = 1.209;

interface SharedRound {
  tries: number;
  /** Of tiles, per axis. */
  counts: Vec3;
  /** The free cells are too large for such tiles. */
  refinesFirst: boolean;
}

/** Nothing if one thread had better do the round. */
export function planSharedRound(
  batch: Batch,
  search: Search,
  needed: number,
  mostTries: number,
): SharedRound | undefined {
  const { free } = search;
  // Tiling visits every triangle.
  const least = (LEAST_SHARED_TRIES + 2 * (batch.sampler.surface?.triangles ?? 0)) / batch.tryCost;
  if (needed / search.acceptance < least || !canShare(batch)) return undefined;
  const tries = Math.min(sharedTries(batch, search, needed), mostTries);
  if (tries < least) return undefined;
  const counts = tileCounts(batch, free, tries);
  if (counts.every((count) => count === 1)) return undefined;
  if (cellsSuitTiles(batch, free, counts)) return { tries, counts, refinesFirst: false };
  const splits = batch.subdivision.at(free.depth).children > 1 && canHold(batch, 8 * cellCount(free));
  return splits ? { tries, counts, refinesFirst: true } : undefined;
}

/** Starts the round in tiles, or only the refinement that it needs. */
export function startSharedRound(
  { batch, round, random }: Step,
  search: Search,
  { tries, counts, refinesFirst }: SharedRound,
): ParallelWork | undefined {
  if (refinesFirst) return refine(batch, search, 0);
  search.pending = planTiles(batch, tile(batch, search.free, counts, random), tries, round);
  return parallelWork(search.pending.colours, search.pending.tilesPerColour);
}

/** Tiles cannot follow a membrane across a periodic wall, and a sphere that shrinks would lift off its leaflet. */
function canShare({ member, sampler, region, space }: Batch): boolean {
  if (member.sizeOptions && member.region.endsWith('leaflet')) return false;
  return !member.membrane && !(sampler.surface && region.home?.wraps && isPeriodic(space));
}

function sharedTries(batch: Batch, { free, acceptance }: Search, needed: number): number {
  // A gradient gathers the bodies into a part of the room.
  const crowded = free.ceilings ? massOf(free) / batch.subdivision.at(0).volume : 1;
  const bodies = Math.min(needed, MOST_FILL_PER_ROUND * capacityOf(batch) * crowded);
  // Enough staging for every try with some to spare, or for a tile that does eight times better than the average.
  const stageable = stagingCapacity(batch) * Math.max(0.6, 1 / (8 * acceptance));
  return Math.min(bodies / acceptance, stageable, MOST_SHARED_TRIES);
}

/** How many copies would fill the room without a gap. */
function capacityOf({ member, body, region, sampler }: Batch): number {
  const volume = member.sizeOptions ? ballVolume(body.reach) : member.measures.volume;
  const thinnest = Math.cbrt(volume);
  if (sampler.surface) return sampler.surface.area / (FOOTPRINT * thinnest ** 2);
  return sidesOf(region.domain).reduce((product, side) => product * Math.max(side, thinnest), 1) / volume;
}

/** Random sequential addition: uniform, or following a gradient by rejection sampling. */
import { sidesOf } from '../../geometry/vector.js';
import type { Batch } from '../placement/batch.js';
import { cellCount, drawAnchor, massOf } from '../search/free-cells.js';
import {
  absorbRefinement,
  beginSearch,
  canHold,
  canRefine,
  recordTries,
  refine,
  refiningPays,
  type Search,
  triesBeforeRefining,
  triesLimit,
} from '../search/search.js';
import { cellsSuitTiles, planTiles, settleTiles, stagingCapacity, tileCounts } from '../search/tiles.js';
import { STOP } from '../state/population.js';
import { type ParallelWork, parallelWork } from '../threads/parallel-work.js';
import type { Step } from './filler.js';

const MOST_INLINE_TRIES = 8192;
/** Fewer tries than this are done before the threads would have started. */
const LEAST_SHARED_TRIES = 20_000;
const MOST_SHARED_TRIES = 2 ** 24;
/** The share of the volume that one round may fill. Tiles that go first gain at their edges by about its square. */
const MOST_FILL_PER_ROUND = 0.04;
const VOIDS_PER_FAILURE = 2;

export function scatter(step: Step): ParallelWork | undefined {
  const { batch, goal, progress, random } = step;
  progress.search ??= beginSearch(batch);
  const { search } = progress;
  const needed = goal - batch.filled;
  if (search.pending?.kind === 'refinement') absorbRefinement(batch, search, search.pending);
  if (search.pending?.kind === 'tiles') {
    const { tries, placed } = settleTiles(batch, search.pending, needed, random);
    search.pending = undefined;
    recordTries(search, tries, placed);
    return undefined;
  }

  const refines = canRefine(batch, search);
  if (cellCount(search.free) === 0) {
    batch.stop(search.retired ? STOP.tries : STOP.full);
    return undefined;
  }
  if (refines && refiningPays(search, needed)) return refine(batch, search);
  if (!refines && search.streak >= triesLimit(batch) * (batch.field ? VOIDS_PER_FAILURE : 1))
    return giveWay(batch, search);

  const tries = Math.min(
    sharedTries(batch, search, needed),
    refines || batch.awaitsDensify ? triesBeforeRefining(search) : Infinity,
  );
  const counts =
    tries * batch.tryCost >= LEAST_SHARED_TRIES ? tileCounts(batch, search.free, tries) : undefined;
  if (counts?.some((count) => count > 1)) {
    if (cellsSuitTiles(batch, search.free, counts)) {
      search.pending = planTiles(batch, search.free, counts, tries, step.round, random);
      return parallelWork(8, search.pending.tilesPerColour);
    }
    const { children } = batch.subdivision.at(search.free.depth);
    if (children > 1 && canHold(batch, 8 * cellCount(search.free))) return refine(batch, search, 0);
  }
  insertInline(step, search);
  return undefined;
}

/** Tries have stopped finding room, and cells cannot get finer. */
function giveWay(batch: Batch, search: Search): ParallelWork | undefined {
  if (batch.awaitsDensify) {
    batch.stop(STOP.tries);
    return undefined;
  }
  // A last look without splitting, which settles it for a sphere pinned to the lattice.
  if (search.wasted > 0) return refine(batch, search, Infinity);
  if (batch.field) {
    // Only where the weight is high has been tried, so the rest gets its turn.
    search.retired = true;
    return refine(batch, search, search.free.heavy, true);
  }
  batch.stop(STOP.tries);
  return undefined;
}

/** How many tries the threads could share in one round. */
function sharedTries(batch: Batch, { free, acceptance }: Search, needed: number): number {
  const { member, region } = batch;
  if (
    member.region !== 'interior' ||
    member.membrane ||
    (needed / acceptance) * batch.tryCost < LEAST_SHARED_TRIES
  )
    return 0;
  const { volume } = member.measures;
  const thinnest = Math.cbrt(volume);
  const capacity =
    sidesOf(region.domain).reduce((product, side) => product * Math.max(side, thinnest), 1) / volume;
  // A gradient gathers the bodies into a part of the volume.
  const crowded = free.ceilings ? massOf(free) / batch.subdivision.at(0).volume : 1;
  const bodies = Math.min(needed, MOST_FILL_PER_ROUND * capacity * crowded);
  // Enough staging for every try with some to spare, or for a tile that does eight times better than the average.
  const stageable = stagingCapacity(batch) * Math.max(0.6, 1 / (8 * acceptance));
  return Math.min(bodies / acceptance, stageable, MOST_SHARED_TRIES);
}

function insertInline({ batch, goal, random }: Step, search: Search): void {
  const { free } = search;
  const cells = cellCount(free);
  const before = batch.filled;
  // Short rounds at first, so that a region that is mostly taken gets refined early.
  const planned = Math.min(MOST_INLINE_TRIES / batch.tryCost, Math.max(128, cells, search.wasted / 2));
  let tries = 0;
  for (; tries < planned && batch.filled < goal; tries++) {
    if ((tries & 255) === 0) batch.state.throwIfCancelled();
    if (drawAnchor(batch, free, 0, cells, random) && batch.tryAnchor(random)) batch.commit();
  }
  recordTries(search, tries, batch.filled - before);
}

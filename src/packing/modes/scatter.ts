/** Random sequential addition: uniform, or following a gradient by rejection sampling. */
import type { Batch } from '../placement/batch.js';
import { cellCount } from '../search/free-cells.js';
import {
  absorbRefinement,
  beginSearch,
  canRefine,
  recordTries,
  refine,
  refiningPays,
  type Search,
  triesBeforeRefining,
  triesLimit,
} from '../search/search.js';
import { settleTiles } from '../search/tiles.js';
import { STOP } from '../state/population.js';
import type { ParallelWork } from '../threads/parallel-work.js';
import type { Step } from './filler.js';
import { insertInline } from './inline-round.js';
import { planSharedRound, startSharedRound } from './shared-round.js';

const MOST_INLINE_TRIES = 8192;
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

  const most =
    refines || batch.awaitsDensify
      ? triesBeforeRefining(search, batch.awaitsDensify ? Infinity : needed)
      : Infinity;
  const shared = planSharedRound(batch, search, needed, most);
  if (shared) return startSharedRound(step, search, shared);
  // Short rounds at first, so that a region that is mostly taken gets refined early.
  const tries = Math.max(128, cellCount(search.free), search.wasted / 2);
  insertInline(step, search, Math.min(MOST_INLINE_TRIES / batch.tryCost, tries));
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

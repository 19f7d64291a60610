/**
 * Random sequential addition of spheres whose size varies, largest first, since small ones fit between large ones.
 * Threads try a run of similar sizes at the largest of them, and each sphere then shrinks to its own.
 */
import { firstAbove } from '../../geometry/random.js';
import type { Batch } from '../placement/batch.js';
import { cellCount } from '../search/free-cells.js';
import {
  absorbRefinement,
  beginSearch,
  recordTries,
  refine,
  type Search,
  shouldRefine,
  triesLimit,
} from '../search/search.js';
import { settleTiles, type TileRound } from '../search/tiles.js';
import { STOP } from '../state/population.js';
import type { ParallelWork } from '../threads/parallel-work.js';
import type { Step } from './filler.js';
import { insertInline } from './inline-round.js';
import { HOPELESS_SHARE, MOST_VOIDS } from './one-by-one.js';
import { planSharedRound, startSharedRound } from './shared-round.js';

const INLINE_TRIES = 4096;
/** Of the largest radius in a run, its smallest has this share. */
const SIMILAR = 0.96;

/** The batch's mark counts the sizes that have had their chance. */
export function placeLargestFirst(step: Step): ParallelWork | undefined {
  const { batch, goal, progress } = step;
  progress.search ??= beginSearch(batch);
  const { search } = progress;
  const sizes = sizesOf(batch);
  const run = Math.min(goal - batch.filled, countDownTo(SIMILAR, batch, sizes));
  if (search.pending?.kind === 'refinement') absorbRefinement(batch, search, search.pending);
  if (search.pending?.kind === 'tiles') {
    settle(step, search, search.pending, sizes, run);
    return undefined;
  }
  if (search.streak >= triesLimit(batch) * (batch.field ? MOST_VOIDS : 1)) {
    batch.mark += countDownTo(HOPELESS_SHARE, batch, sizes);
    Object.assign(search, { streak: 0, acceptance: 1 });
    return undefined;
  }
  if (cellCount(search.free) === 0 || run === 0) {
    batch.stop(run === 0 ? STOP.tries : STOP.full);
    return undefined;
  }
  if (shouldRefine(batch, search, goal - batch.filled)) return refine(batch, search);

  batch.body.resize(nextOf(batch, sizes));
  // Sizes that are running out of room go one by one, each at its own radius.
  const shared = search.streak < INLINE_TRIES / 16 && planSharedRound(batch, search, run, Infinity);
  if (shared) return startSharedRound(step, search, shared);
  const reachable = Math.min(goal, batch.filled + sizes.length - batch.mark);
  insertInline({ ...step, goal: reachable }, search, INLINE_TRIES, () => {
    if (++batch.mark < sizes.length) batch.body.resize(nextOf(batch, sizes));
  });
  return undefined;
}

/** In rising order, so the next one is counted from the end. */
function sizesOf(batch: Batch): Float64Array {
  const { state, index, host, population } = batch;
  return state.memo(`sizes ${index} ${host}`, () =>
    Float64Array.from({ length: Math.min(population.wanted, population.capacity) }, (_, ordinal) => {
      batch.beginCopy(ordinal);
      return batch.body.reach - batch.body.skin;
    }).sort(),
  );
}

function nextOf({ mark }: Batch, sizes: Float64Array): number {
  return sizes[sizes.length - 1 - mark];
}

/** How many of the sizes that are left exceed this share of the next. */
function countDownTo(share: number, batch: Batch, sizes: Float64Array): number {
  const left = sizes.length - batch.mark;
  return left === 0 ? 0 : left - firstAbove(sizes, share * nextOf(batch, sizes), 0, left);
}

function settle(
  { batch, random }: Step,
  search: Search,
  work: TileRound,
  sizes: Float64Array,
  run: number,
): void {
  const { grid, population } = batch;
  const slots: number[] = [];
  const { tries, placed } = settleTiles(batch, work, run, random, (slot) => slots.push(slot));
  const end = sizes.length - batch.mark;
  const radii = sizes.slice(end - slots.length, end);
  // Shuffled, or size would follow the order of the tiles.
  random.shuffle(radii);
  for (let at = 0; at < radii.length; at++) grid.shrink(slots[at], radii[at]);
  population.columns.radii?.set(radii, population.placed - radii.length);
  batch.mark += radii.length;
  search.pending = undefined;
  recordTries(search, tries, placed);
}

/** For modes in which each copy has something of its own: a size, a partner, a path. */
import type { Random } from '../../geometry/random.js';
import type { Batch } from '../placement/batch.js';
import { cellCount, drawAnchor } from '../search/free-cells.js';
import {
  absorbRefinement,
  beginSearch,
  recordTries,
  refine,
  type Search,
  shouldRefine,
  triesLimit,
} from '../search/search.js';
import { STOP, type Stop } from '../state/population.js';
import type { ParallelWork } from '../threads/parallel-work.js';
import type { Filler, Step } from './filler.js';

const TRIES_PER_ROUND = 4096;
const MOST_SKIPPED_IN_A_ROW = 1000;
/** When a size finds no room, those down to this share of it are not tried. */
export const HOPELESS_SHARE = 0.98;
/** Draws that a gradient may turn down, for each that counts as a try. */
export const MOST_VOIDS = 64;

/** Places the present copy, whose own stream is `choices`. Returns why it could not. */
export type PlaceCopy = (attempts: Attempts, choices: Random) => Stop | undefined;

/** Counts one round's tries, and remembers what has proved hopeless. */
export class Attempts {
  readonly batch: Batch;
  readonly random: Random;
  tries = 0;
  private readonly search: Search;
  private readonly failures: Record<string, number>;

  constructor({ batch, random, progress }: Step, search: Search) {
    progress.failures ??= {};
    this.batch = batch;
    this.random = random;
    this.search = search;
    this.failures = progress.failures;
  }

  drawAnchor(): boolean {
    const { free } = this.search;
    for (let draw = 0; draw < MOST_VOIDS; draw++)
      if (drawAnchor(this.batch, free, 0, cellCount(free), this.random)) return true;
    return false;
  }

  /** Repeats an attempt until it succeeds or has used `limit` tries. A `way` that failed is not tried again. */
  repeat(way: string, limit: number, attempt: () => boolean): boolean {
    const { batch, failures } = this;
    const key = batch.repelled ? `${way}, repelled` : way;
    if (batch.body.reach >= HOPELESS_SHARE * (failures[key] ?? Infinity)) return false;
    for (const end = this.tries + limit; this.tries < end; ) {
      this.tries++;
      batch.state.throwIfCancelled();
      if (attempt()) return true;
    }
    failures[key] = batch.body.reach;
    return false;
  }

  placeAnywhere(): Stop | undefined {
    const { batch, random } = this;
    if (
      !this.repeat(
        'anywhere',
        triesLimit(batch),
        () => this.drawAnchor() && batch.pose(random) && batch.fits(),
      )
    )
      return STOP.tries;
    batch.commit();
    return undefined;
  }
}

/** The batch's mark counts the copies that have had their chance. */
export function oneByOne(placeCopy: PlaceCopy): Filler {
  return (step): ParallelWork | undefined => {
    const { batch, goal, progress } = step;
    progress.search ??= beginSearch(batch);
    const { search } = progress;
    if (search.pending?.kind === 'refinement') absorbRefinement(batch, search, search.pending);
    if (cellCount(search.free) === 0) {
      batch.stop(STOP.full);
      return undefined;
    }
    if (shouldRefine(batch, search, goal - batch.filled)) return refine(batch, search);

    const attempts = new Attempts(step, search);
    const before = batch.filled;
    const { wanted } = batch.population;
    while (batch.filled < goal && attempts.tries < TRIES_PER_ROUND) {
      const reason = placeCopy(attempts, batch.beginCopy(batch.mark));
      // Among interleaved ingredients, its partner may yet come.
      progress.paused = reason === STOP.partners && goal < wanted;
      if (progress.paused) break;
      progress.skipped = reason ? (progress.skipped ?? 0) + 1 : 0;
      batch.mark++;
      if (batch.filled === wanted || (batch.mark < wanted && progress.skipped < MOST_SKIPPED_IN_A_ROW))
        continue;
      batch.stop(reason ?? STOP.tries);
      break;
    }
    recordTries(search, attempts.tries, batch.filled - before);
    return undefined;
  };
}

import type { Random } from '../../geometry/random.js';
import type { Batch } from '../placement/batch.js';
import type { Search } from '../search/search.js';
import type { ParallelWork } from '../threads/parallel-work.js';

/** What a mode remembers during one turn of one batch. It travels between tasks, so it is plain data. */
export interface TurnProgress {
  search?: Search;
  /** Per way of placing a copy: the smallest reach for which it failed. */
  failures?: Record<string, number>;
  /** Copies in a row, or lattice points, that came to nothing. */
  skipped?: number;
  /** Per lattice point: it has been tried. */
  taken?: Uint8Array;
  /** Per block of lattice points: no free one in it has a higher weight. */
  peaks?: Float64Array;
  /** No free lattice point has a higher weight. */
  ceiling?: number;
  /** A ring that failed had come as far as closing. */
  hasGrownRing?: boolean;
  /** Ends the turn short of its goal, to go on in the batch's next turn. */
  paused?: boolean;
}

export interface Step {
  batch: Batch;
  /** How many the batch is to hold when the turn ends. */
  goal: number;
  round: number;
  random: Random;
  progress: TurnProgress;
}

/**
 * Does one round: a short piece of work towards the goal, whose size does not depend on the clock.
 * It calls `batch.stop` when no more will fit. Work that it returns is done before the next call.
 */
export type Filler = (step: Step) => ParallelWork | undefined;

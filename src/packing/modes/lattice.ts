/** Modes that choose among the nominal lattice's points. */
import type { Random } from '../../geometry/random.js';
import { perAxis } from '../../geometry/vector.js';
import { sharedBytes, sharedFloats } from '../../memory/shared.js';
import type { Batch } from '../placement/batch.js';
import { type Planes, planesWithin } from '../space/lattice.js';
import { STOP } from '../state/population.js';
import type { Filler, Step } from './filler.js';

const POINTS_PER_ROUND = 16_384;
/** Keeps an impossible request on a fine lattice from running for hours. */
const MOST_FAILED_POINTS = 5e7;
const TURNS_PER_POINT = 8;
const POINTS_PER_BLOCK = 512;

/** The lattice's points in a batch's domain, from the lowest corner: z runs fastest, then x, then y. */
class Points {
  readonly count: number;
  private readonly batch: Batch;
  private readonly planes: [Planes, Planes, Planes];

  constructor(batch: Batch) {
    this.batch = batch;
    this.planes = perAxis((axis) => planesWithin(batch.region.domain, 0, axis, batch.space));
    this.count = this.planes.reduce((product, { count }) => product * count, 1);
  }

  /** Moves the batch's anchor there. */
  visit(point: number): Float64Array {
    let rest = point;
    for (const axis of [2, 0, 1]) {
      const { first, step, count } = this.planes[axis];
      this.batch.anchor[axis] = first + (rest % count) * step;
      rest = Math.floor(rest / count);
    }
    return this.batch.anchor;
  }

  place(point: number, random: Random): boolean {
    const { batch } = this;
    this.visit(point);
    for (let turns = batch.population.columns.rotations ? TURNS_PER_POINT : 1; turns > 0; turns--) {
      if (!batch.pose(random) || !batch.fits()) continue;
      batch.commit();
      batch.beginCopy(batch.filled);
      return true;
    }
    return false;
  }

  /** Worked out once per thread. */
  weights(): Float64Array {
    const { state, index, host, field } = this.batch;
    return state.memo(`weights ${index} ${host}`, () =>
      new Float64Array(this.count).map((_, point) => {
        if (point % 1024 === 0) state.throwIfCancelled();
        return field?.weight(this.visit(point)) ?? 1;
      }),
    );
  }
}

/** Walks through points in an order, with the batch's mark as its place. */
function walk(
  { batch, goal, random, progress }: Step,
  points: Points,
  length: number,
  pointAt: (rank: number) => number,
): undefined {
  batch.beginCopy(batch.filled);
  for (let visited = 0; visited < POINTS_PER_ROUND && batch.filled < goal; visited++) {
    progress.skipped ??= 0;
    if (batch.mark >= length || progress.skipped > MOST_FAILED_POINTS) {
      batch.stop(STOP.sites);
      return;
    }
    if (visited % 256 === 0) batch.state.throwIfCancelled();
    if (!points.place(pointAt(batch.mark++), random)) progress.skipped++;
  }
}

export const placeInOrder: Filler = (step) => {
  const points = new Points(step.batch);
  return walk(step, points, points.count, (rank) => rank);
};

/** The highest weights first, or the lowest above zero. */
export function placeByRank(pick: 'max' | 'min'): Filler {
  return (step) => {
    const { state, index, host } = step.batch;
    const points = new Points(step.batch);
    const order = state.memo(`ranks ${index} ${host}`, () => {
      const weights = points.weights();
      const sign = pick === 'max' ? -1 : 1;
      const ranks = new Int32Array(points.count)
        .map((_, point) => point)
        .filter((point) => pick === 'max' || weights[point] > 0);
      return ranks.sort((a, b) => sign * (weights[a] - weights[b]) || a - b);
    });
    return walk(step, points, order.length, (rank) => order[rank]);
  };
}

/** The first free point whose weight exceeds a random threshold. */
export const placeByThreshold: Filler = ({ batch, random, progress }) => {
  const points = new Points(batch);
  const weights = points.weights();
  progress.taken ??= sharedBytes(points.count);
  const blocks = Math.ceil(points.count / POINTS_PER_BLOCK);
  progress.peaks ??= sharedFloats(blocks).fill(Infinity);
  const { taken, peaks } = progress;
  const threshold = random.uniform() * (progress.ceiling ?? 1);
  batch.beginCopy(batch.filled);
  for (let block = 0; block < blocks; block++) {
    if (peaks[block] <= threshold) continue;
    batch.state.throwIfCancelled();
    const end = Math.min(points.count, (block + 1) * POINTS_PER_BLOCK);
    let peak = 0;
    for (let point = block * POINTS_PER_BLOCK; point < end; point++) {
      if (taken[point]) continue;
      if (weights[point] <= threshold) {
        peak = Math.max(peak, weights[point]);
        continue;
      }
      taken[point] = 1;
      if (points.place(point, random)) return;
    }
    peaks[block] = peak;
  }
  const highest = peaks.reduce((most, peak) => Math.max(most, peak), 0);
  // Nothing was free above the threshold, so later ones are drawn below what is left.
  progress.ceiling = highest;
  if (highest === 0) batch.stop(STOP.sites);
  return;
};

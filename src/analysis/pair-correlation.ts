/** The radial distribution function g(r), against a baseline of uniform points. */
import { diagonalOf } from '../geometry/vector.js';
import type { Space } from '../recipe/plan.js';
import type { PointIndex } from './point-index.js';
import { binsFor, evenEdges } from './statistics.js';

/** g(r) goes out to this many median nearest-neighbour distances, which bounds the pairs per body. */
const SHELLS = 5;
/** With fewer, a bin's baseline is mostly noise. */
const LEAST_BASELINE_PAIRS = 10;

export function pairEdges(nearest: Float64Array, bodies: number, { box, periods }: Space): number[] {
  const median = nearest.toSorted()[nearest.length >> 1];
  const halfPeriods = periods.filter((period) => period > 0).map((period) => period / 2);
  const reach = Math.min(SHELLS * median, diagonalOf(box) / 2, ...halfPeriods);
  return evenEdges(0, reach, Math.round(1.5 * binsFor(bodies)));
}

/**
 * The bodies found at each distance from a body, over those found from a uniform point of the same
 * region. Walls, membranes and flat boxes cut both alike, so they need no formula.
 */
export function pairCorrelation(
  bodies: { index: PointIndex; count: number },
  from: { centres: Float64Array[]; uniform: Float64Array[] },
  edges: number[],
): number[] {
  const bins = edges.length - 1;
  const pairsFrom = (points: Float64Array[]): number[] => {
    const counts = new Array<number>(bins).fill(0);
    const perLength = bins / edges[bins];
    const tally = (_: number, squared: number): void => {
      // A body is at no distance from itself.
      if (squared > 0) counts[Math.min(bins - 1, Math.floor(Math.sqrt(squared) * perLength))]++;
    };
    for (const point of points) bodies.index.within(point, edges[bins], tally);
    return counts;
  };
  const baseline = pairsFrom(from.uniform);
  const scale = (from.uniform.length * bodies.count) / (from.centres.length * (bodies.count - 1));
  return pairsFrom(from.centres).map((pairs, bin) =>
    baseline[bin] < LEAST_BASELINE_PAIRS ? Number.NaN : (scale * pairs) / baseline[bin],
  );
}

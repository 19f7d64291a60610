/**
 * The total rate over time, by range sums in a segment tree with compensated (Neumaier) summation. The borders are
 * the distinct times at which any span starts or ends, and a window lies between two neighbouring ones.
 */
import { firstAbove } from '../geometry/random.js';
import { checkFinite, type SpanTable, sumOf } from './spans.js';

export interface RateProfile {
  borders: Float64Array;
  /** The total rate in each window. */
  rateSums: Float64Array;
}

export interface WindowPage<Recipe = number> {
  /** How many windows there are, on all pages. */
  total: number;
  /** One more than this page has windows. */
  borders: number[];
  rateWindows: number[][];
  recipeWindows: Recipe[][];
}

export function rateProfile(spans: SpanTable): RateProfile {
  const borders = bordersOf(spans);
  const sums = new RangeSums(Math.max(0, borders.length - 1));
  eachSpanWithin(spans, borders, (_recipe, span, first, end) => sums.add(first, end, spans.rates[span]));
  const rateSums = sums.totals();
  checkFinite(sumOf(rateSums));
  return { borders, rateSums };
}

export function bordersOf({ starts, ends }: SpanTable): Float64Array {
  const times = new Float64Array(2 * starts.length);
  let count = 0;
  for (let span = 0; span < starts.length; span++) {
    // Spans mostly follow on from each other, which halves what must be sorted.
    if (span === 0 || starts[span] !== ends[span - 1]) times[count++] = starts[span];
    times[count++] = ends[span];
  }
  const sorted = times.subarray(0, count).sort();
  let distinct = 0;
  for (let index = 0; index < count; index++)
    if (index === 0 || sorted[index] !== sorted[distinct - 1]) sorted[distinct++] = sorted[index];
  return sorted.slice(0, distinct);
}

/** Lists only the windows asked for, since all of them together can be quadratic in the number of spans. */
export function windowPage<Recipe>(
  spans: SpanTable,
  borders: Float64Array,
  offset: number,
  limit: number,
  describe: (recipe: number, span: number) => Recipe,
): WindowPage<Recipe> {
  const page = borders.subarray(offset, offset + limit + 1);
  const rateWindows: number[][] = Array.from({ length: page.length - 1 }, () => []);
  const recipeWindows: Recipe[][] = rateWindows.map(() => []);
  eachSpanWithin(spans, page, (recipe, span, first, end) => {
    const entry = describe(recipe, span);
    for (let window = first; window < end; window++) {
      rateWindows[window].push(spans.rates[span]);
      recipeWindows[window].push(entry);
    }
  });
  return { total: Math.max(0, borders.length - 1), borders: [...page], rateWindows, recipeWindows };
}

/** How many entries each window between `borders` lists. */
export function windowSizes(spans: SpanTable, borders: Float64Array): Float64Array {
  const sizes = new RangeSums(Math.max(0, borders.length - 1));
  eachSpanWithin(spans, borders, (_recipe, _span, first, end) => sizes.add(first, end, 1));
  return sizes.totals();
}

/** Visits the spans that cover any window between `borders`, with the range of those windows. */
function eachSpanWithin(
  { offsets, starts, ends }: SpanTable,
  borders: Float64Array,
  visit: (recipe: number, span: number, first: number, end: number) => void,
): void {
  if (borders.length < 2) return;
  const [earliest, latest] = [borders[0], borders[borders.length - 1]];
  const indexOf = (time: number, guess: number): number =>
    borders[guess] === time ? guess : firstAbove(borders, time, 0, borders.length + 1) - 1;
  let end = 0;
  for (let recipe = 0; recipe < offsets.length - 1; recipe++) {
    for (let span = offsets[recipe]; span < offsets[recipe + 1]; span++) {
      if (ends[span] <= earliest || starts[span] >= latest) continue;
      const first = indexOf(Math.max(starts[span], earliest), end);
      end = indexOf(Math.min(ends[span], latest), first + 1);
      visit(recipe, span, first, end);
    }
  }
}

/**
 * Adds values to ranges, in a segment tree. A running total that subtracts each rate as its span ends
 * would lose 1e-24 beside 1; here nothing is subtracted, and each node keeps its rounding error.
 */
class RangeSums {
  private readonly size: number;
  private readonly sums: Float64Array;
  private readonly errors: Float64Array;

  constructor(size: number) {
    this.size = size;
    this.sums = new Float64Array(2 * size);
    this.errors = new Float64Array(2 * size);
  }

  add(first: number, end: number, value: number): void {
    for (let low = first + this.size, high = end + this.size; low < high; low >>= 1, high >>= 1) {
      if (low & 1) this.addToNode(low++, value);
      if (high & 1) this.addToNode(--high, value);
    }
  }

  /** Call it once, after the last `add`. */
  totals(): Float64Array {
    const { size, sums, errors } = this;
    for (let node = 2; node < 2 * size; node++) {
      this.addToNode(node, sums[node >> 1]);
      errors[node] += errors[node >> 1];
    }
    return sums.subarray(size).map((sum, leaf) => sum + errors[size + leaf]);
  }

  private addToNode(node: number, value: number): void {
    const before = this.sums[node];
    const sum = before + value;
    this.errors[node] += before >= value ? before - sum + value : value - sum + before;
    this.sums[node] = sum;
  }
}

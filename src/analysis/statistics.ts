import { clamp } from '../geometry/vector.js';

/** Over replicates: the mean, and the sample standard deviation, which one replicate does not have. */
export interface Spread {
  mean: number;
  sd: number | null;
}

/** A value per bin. Null stands where no replicate has one. */
export interface Curve {
  edges: number[];
  mean: (number | null)[];
  sd: (number | null)[];
}

export function meanOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return sum / values.length;
}

/** Replicates that lack the figure are left out. */
export function spreadOf(figures: number[]): Spread | null {
  const values = figures.filter(Number.isFinite);
  return values.length > 0 ? meanAndDeviation(values) : null;
}

export function meanAndDeviation(values: number[]): Spread {
  const mean = meanOf(values);
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return { mean, sd: values.length > 1 ? Math.sqrt(squares / (values.length - 1)) : null };
}

export function curveOf(edges: number[], replicates: number[][]): Curve {
  const bins = edges.slice(1).map((_, bin) => spreadOf(replicates.map((values) => values[bin])));
  return { edges, mean: bins.map((bin) => bin?.mean ?? null), sd: bins.map((bin) => bin?.sd ?? null) };
}

export function evenEdges(low: number, high: number, bins: number): number[] {
  return Array.from({ length: bins + 1 }, (_, edge) => low + ((high - low) * edge) / bins);
}

/** About as many as `count` values can fill. */
export function binsFor(count: number): number {
  return clamp(Math.round(2 * Math.cbrt(count)), 6, 40);
}

/** The share of the values in each of the evenly spaced bins, each counted by its weight. */
export function shares(values: ArrayLike<number>, edges: number[], weights?: ArrayLike<number>): number[] {
  const bins = edges.length - 1;
  const sums = new Array<number>(bins).fill(0);
  let total = 0;
  for (let at = 0; at < values.length; at++) {
    const bin = Math.floor(((values[at] - edges[0]) / (edges[bins] - edges[0])) * bins);
    sums[clamp(bin, 0, bins - 1)] += weights?.[at] ?? 1;
    total += weights?.[at] ?? 1;
  }
  return sums.map((sum) => sum / total);
}

/** Indices below `count`: all of them, or `most` at even steps. */
export function evenSample(count: number, most: number): number[] {
  const size = Math.min(count, most);
  return Array.from({ length: size }, (_, step) => Math.floor((step * count) / size));
}

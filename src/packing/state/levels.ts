/** Chooses the size classes of a hierarchical grid, and the cells and hash of each. */
import { type Bounds, sidesOf } from '../../geometry/vector.js';

/** Solids of about one size that a grid is to hold. */
export interface Demand {
  /** Of their bounding balls. */
  radius: number;
  count: number;
  /** Solids per volume, for those that are spread evenly. These add up. */
  density: number;
  /** Solids per volume, for those that gather. These exclude each other, so the highest counts. */
  crowdedDensity: number;
}

/**
 * One size class of a grid. A cell's bucket is (x + y · rowStride + z · layerStride) & mask. When
 * the box has more cells than the table has buckets, far cells share one, so memory follows the
 * number of solids rather than the box.
 */
export interface LevelLayout {
  /** Of its largest solid. */
  radius: number;
  cellSize: number;
  rowStride: number;
  layerStride: number;
  buckets: number;
}

/** Solids always share a level when their radii are within the first factor, and never beyond the second. */
const ALIKE_RATIO = 1.3;
const LEVEL_RATIO = 2.5;
const MOST_SOLIDS_PER_CELL = 7;
const MOST_BUCKETS_PER_SOLID = 8;
/** Strides, as shares of the table, that spread any clump of cells evenly over it. */
const SCATTER = [0.7548776662466927, 0.5698402909980532];

/** Smallest radius first. */
export function planLevels(
  demands: Demand[],
  box: Bounds,
  bucketsPerSolid = MOST_BUCKETS_PER_SOLID,
): LevelLayout[] {
  const sorted = demands.filter(({ count }) => count > 0).sort((a, b) => b.radius - a.radius);
  const alike = mergeWhile(sorted, (last, next) => next.radius * ALIKE_RATIO > last.radius);
  // A few large solids must not widen the cells of a crowd of smaller ones.
  const classes = mergeWhile(
    alike,
    (last, next) => next.radius * LEVEL_RATIO > last.radius && next.count < 10 * last.count,
  );
  return classes.reverse().map((demand) => layOut(demand, box, bucketsPerSolid));
}

function mergeWhile(sorted: Demand[], belongs: (last: Demand, next: Demand) => boolean): Demand[] {
  const merged: Demand[] = [];
  for (const demand of sorted) {
    const last = merged.at(-1);
    if (last && belongs(last, demand)) {
      last.count += demand.count;
      last.density += demand.density;
      last.crowdedDensity = Math.max(last.crowdedDensity, demand.crowdedDensity);
    } else {
      merged.push({ ...demand });
    }
  }
  return merged;
}

function layOut(
  { radius, count, density, crowdedDensity }: Demand,
  box: Bounds,
  bucketsPerSolid: number,
): LevelLayout {
  const sides = sidesOf(box);
  const spacing = Math.cbrt(1 / Math.max(density, crowdedDensity));
  // Cells two diameters wide let a search look at only eight. Sparse solids get wider ones, for large probes.
  const wide =
    4 * radius < Math.cbrt(MOST_SOLIDS_PER_CELL) * spacing
      ? Math.max(4.0001 * radius, 0.7 * spacing)
      : 2 * radius;
  // Cell numbers must fit 32 bits.
  const cellSize = Math.max(wide, Math.max(...sides) / 2 ** 28);
  const [columns, rows, layers] = sides.map((side) => Math.ceil(side / cellSize) + 2);
  const cells = columns * rows * layers;
  const buckets = 2 ** Math.ceil(Math.log2(Math.min(cells, Math.max(4096, bucketsPerSolid * count))));
  if (cells <= buckets) return { radius, cellSize, rowStride: columns, layerStride: columns * rows, buckets };
  const [rowStride, layerStride] = SCATTER.map((share) => Math.round(share * buckets) | 1);
  return { radius, cellSize, rowStride, layerStride, buckets };
}

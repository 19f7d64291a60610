/** Finds touching pairs among as many evenly spread balls as fit the cache, by sorting them into cells one diameter wide. */
import { clamp } from '../vector.js';

/** Gets two balls' indices. Returning true ends the search. */
export type Visit = (a: number, b: number) => boolean;

export const MOST_BALLS = 2 ** 14;
const CELLS_PER_BALL = 8;
/** The least of a cell, in radii. */
const WIDTH = 2.000001;
/** With more cell-mates than this on average, halving the space again is cheaper. */
const MOST_CELL_MATES = 12;
/** Unless cells are narrower than this many of the smallest radius, as they are around rods: halves would share their balls. */
const MOST_WIDTH = 3;

/** The least and the greatest x, y, z and radius. */
export interface Ranges {
  low: Float64Array;
  high: Float64Array;
}

const unsortedCellOf = new Int32Array(MOST_BALLS);
const cellOf = new Int32Array(MOST_BALLS);
const sortedIds = new Int32Array(MOST_BALLS);
const sorted = new Float64Array(4 * MOST_BALLS);
const touching = new Int32Array(MOST_BALLS + 1);
/** Cells per length, on each axis. */
const density = new Float64Array(3);
let starts = new Int32Array(0);

// Each loop has a function of its own: V8 compiles a function during its first long loop, and the code fails at a second one.

/**
 * Whether a visit returned true; nothing if the balls are too uneven in size or spread for cells to pay. The first
 * `count` are sorted, and `ranges` are theirs. The rest may be of any size, and are compared only with those.
 */
export function someInCells(
  balls: Float64Array,
  all: Int32Array,
  count: number,
  { low, high }: Ranges,
  visit: Visit,
): boolean | undefined {
  const ids = all.subarray(0, count);
  const counts = countCells(low, high, CELLS_PER_BALL * ids.length);
  for (const [axis, across] of counts.entries())
    density[axis] =
      across === 1 ? 0 : Math.min(1 / (WIDTH * high[3]), across / (high[axis] - low[axis]) / (1 + 1e-9));
  // An empty cell ends each row and an empty row each layer, so that neighbours never wrap.
  const row = (counts[0] + 1) | 0;
  const layer = (row * (counts[1] + 1)) | 0;
  const cells = (layer * (counts[2] + 1) + row + 3) | 0;
  if (starts.length <= cells) starts = new Int32Array(2 * cells);
  starts.fill(0, 0, cells + 1);

  const mates = countIntoCells(balls, ids, low, row, layer);
  const isNarrowest = Math.min(...density) * MOST_WIDTH * low[3] > 1;
  if (2 * mates > MOST_CELL_MATES * ids.length && !isNarrowest) return undefined;
  accumulate(starts, cells);
  sortByCell(balls, ids);
  if (someNeighbours(count, row, layer, visit)) return true;
  return all.subarray(count).some((large) => {
    sorted.set(balls.subarray(4 * large, 4 * large + 4), 4 * count);
    sortedIds[count] = large;
    const reach = (WIDTH / 2) * (sorted[4 * count + 3] + high[3]);
    const [first, last] = [-reach, reach].map((side) =>
      counts.map((across, axis) =>
        clamp(Math.floor((sorted[4 * count + axis] + side - low[axis]) * density[axis]), 0, across - 1),
      ),
    );
    return someVisit(count, noteInBox(count, first, last, row, layer), visit);
  });
}

/** Returns how many pairs share a cell. */
function countIntoCells(
  balls: Float64Array,
  ids: Int32Array,
  low: Float64Array,
  row: number,
  layer: number,
): number {
  const counts = starts;
  let mates = 0;
  for (let ball = 0; ball < ids.length; ball++) {
    const at = 4 * ids[ball];
    const cell =
      (((balls[at] - low[0]) * density[0]) | 0) +
      row * (((balls[at + 1] - low[1]) * density[1]) | 0) +
      layer * (((balls[at + 2] - low[2]) * density[2]) | 0);
    unsortedCellOf[ball] = cell;
    mates += counts[cell]++;
  }
  return mates;
}

function accumulate(counts: Int32Array, last: number): void {
  for (let cell = 0, total = 0; cell <= last; cell++) {
    total = (total + counts[cell]) | 0;
    counts[cell] = total;
  }
}

/** Leaves `cellOf`, `sorted` and `sortedIds` in order of cell, and each cell's first ball in `starts`. */
function sortByCell(balls: Float64Array, ids: Int32Array): void {
  const ends = starts;
  for (let ball = 0; ball < ids.length; ball++) {
    const place = --ends[unsortedCellOf[ball]];
    const to = place << 2;
    const from = 4 * ids[ball];
    cellOf[place] = unsortedCellOf[ball];
    sortedIds[place] = ids[ball];
    sorted[to] = balls[from];
    sorted[to | 1] = balls[from + 1];
    sorted[to | 2] = balls[from + 2];
    sorted[to | 3] = balls[from + 3];
  }
}

/** Each pair once: the rest of this row of three cells, the next row, and three rows of the next layer. */
function someNeighbours(count: number, row: number, layer: number, visit: Visit): boolean {
  const firsts = starts;
  for (let ball = 0; ball < count; ball++) {
    const cell = cellOf[ball];
    let hits = noteTouching(ball, ball + 1, firsts[cell + 2], 0);
    hits = noteTouching(ball, firsts[cell + row - 1], firsts[cell + row + 2], hits);
    for (let middle = cell + layer - row; middle <= cell + layer + row; middle += row)
      hits = noteTouching(ball, firsts[middle - 1], firsts[middle + 2], hits);
    if (someVisit(ball, hits, visit)) return true;
  }
  return false;
}

function someVisit(ball: number, hits: number, visit: Visit): boolean {
  for (let hit = 0; hit < hits; hit++) if (visit(sortedIds[ball], sortedIds[touching[hit]])) return true;
  return false;
}

/** As `noteTouching`, for a box of cells. */
function noteInBox(ball: number, first: number[], last: number[], row: number, layer: number): number {
  let hits = 0;
  for (let k = first[2]; k <= last[2]; k++) {
    for (let j = first[1]; j <= last[1]; j++)
      hits = noteTouching(
        ball,
        starts[k * layer + j * row + first[0]],
        starts[k * layer + j * row + last[0] + 1],
        hits,
      );
  }
  return hits;
}

/** Lists the balls of a range that touch one, without a branch that would often be mispredicted. Returns the new count. */
function noteTouching(ball: number, from: number, to: number, known: number): number {
  const own = ball << 2;
  let hits = known;
  for (let other = from; other < to; other++) {
    const at = other << 2;
    const squared =
      (sorted[at] - sorted[own]) ** 2 +
      (sorted[at | 1] - sorted[own | 1]) ** 2 +
      (sorted[at | 2] - sorted[own | 2]) ** 2;
    touching[hits] = other;
    hits = (hits + Number(squared < (sorted[own | 3] + sorted[at | 3]) ** 2)) | 0;
  }
  return hits;
}

/** Per axis. Where there would be too many, the thinnest axis loses its cells first: balls on a surface need few across it. */
function countCells(low: Float64Array, high: Float64Array, most: number): number[] {
  const counts = [0, 1, 2].map((axis) => Math.floor((high[axis] - low[axis]) / (WIDTH * high[3]) || 0) + 1);
  const [thin, middle, wide] = [0, 1, 2].sort((a, b) => counts[a] - counts[b]);
  counts[wide] = Math.min(counts[wide], Math.ceil(most / Math.min(counts[middle], Math.sqrt(most))));
  counts[middle] = Math.min(counts[middle], Math.ceil(most / counts[wide]));
  counts[thin] = Math.min(counts[thin], Math.ceil(most / counts[wide] / counts[middle]));
  return counts;
}

export function rangesOf(balls: Float64Array, ids: Int32Array): Ranges {
  const ranges = { low: new Float64Array(4).fill(Infinity), high: new Float64Array(4).fill(-Infinity) };
  const { low, high } = ranges;
  for (let ball = 0; ball < ids.length; ball++) {
    const at = 4 * ids[ball];
    for (let field = 0; field < 4; field++) {
      if (balls[at + field] < low[field]) low[field] = balls[at + field];
      if (balls[at + field] > high[field]) high[field] = balls[at + field];
    }
  }
  return ranges;
}

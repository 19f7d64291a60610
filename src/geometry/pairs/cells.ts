/** Finds touching pairs among as many evenly spread balls as fit the cache, by sorting them into cells one diameter wide. */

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

const unsortedCellOf = new Int32Array(MOST_BALLS);
const cellOf = new Int32Array(MOST_BALLS);
const sortedIds = new Int32Array(MOST_BALLS);
const sorted = new Float64Array(4 * MOST_BALLS);
let starts = new Int32Array(0);

/** Whether a visit returned true; nothing if the balls are too uneven in size or spread for cells to pay. */
export function someInCells(balls: Float64Array, ids: Int32Array, visit: Visit): boolean | undefined {
  const layout = sortIntoCells(balls, ids);
  if (!layout) return undefined;
  const { row, layer } = layout;

  function meets(first: number, from: number, to: number): boolean {
    const x = sorted[4 * first];
    const y = sorted[4 * first + 1];
    const z = sorted[4 * first + 2];
    const radius = sorted[4 * first + 3];
    for (let second = from; second < to; second++) {
      const at = 4 * second;
      const squared = (sorted[at] - x) ** 2 + (sorted[at + 1] - y) ** 2 + (sorted[at + 2] - z) ** 2;
      if (squared < (radius + sorted[at + 3]) ** 2 && visit(sortedIds[first], sortedIds[second])) return true;
    }
    return false;
  }

  // Each pair once: the rest of this row of three cells, the next row, and three rows of the next layer.
  for (let ball = 0; ball < ids.length; ball++) {
    const cell = cellOf[ball];
    if (
      meets(ball, ball + 1, starts[cell + 2]) ||
      meets(ball, starts[cell + row - 1], starts[cell + row + 2])
    )
      return true;
    for (let middle = cell + layer - row; middle <= cell + layer + row; middle += row) {
      if (meets(ball, starts[middle - 1], starts[middle + 2])) return true;
    }
  }
  return false;
}

/** Leaves `cellOf`, `sorted` and `sortedIds` in order of cell, and each cell's first ball in `starts`. */
function sortIntoCells(balls: Float64Array, ids: Int32Array): { row: number; layer: number } | undefined {
  const count = ids.length;
  const { low, high } = rangesOf(balls, ids);
  const [columns, rows, layers] = countCells(low, high, CELLS_PER_BALL * count);
  const [perX, perY, perZ] = [columns, rows, layers].map((across, axis) =>
    across === 1 ? 0 : Math.min(1 / (WIDTH * high[3]), across / (high[axis] - low[axis]) / (1 + 1e-9)),
  );
  // An empty cell ends each row and an empty row each layer, so that neighbours never wrap.
  const row = columns + 1;
  const layer = row * (rows + 1);
  const cells = layer * (layers + 1) + row + 3;
  if (starts.length <= cells) starts = new Int32Array(2 * cells);
  starts.fill(0, 0, cells + 1);

  let mates = 0;
  for (let ball = 0; ball < count; ball++) {
    const at = 4 * ids[ball];
    const cell =
      (((balls[at] - low[0]) * perX) | 0) +
      row * (((balls[at + 1] - low[1]) * perY) | 0) +
      layer * (((balls[at + 2] - low[2]) * perZ) | 0);
    unsortedCellOf[ball] = cell;
    mates += starts[cell]++;
  }
  const isNarrowest = Math.min(perX, perY, perZ) * MOST_WIDTH * low[3] > 1;
  if (2 * mates > MOST_CELL_MATES * count && !isNarrowest) return undefined;
  for (let cell = 1; cell <= cells; cell++) starts[cell] += starts[cell - 1];
  for (let ball = 0; ball < count; ball++) {
    const place = --starts[unsortedCellOf[ball]];
    cellOf[place] = unsortedCellOf[ball];
    sortedIds[place] = ids[ball];
    for (let field = 0; field < 4; field++) sorted[4 * place + field] = balls[4 * ids[ball] + field];
  }
  return { row, layer };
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

/** The least and the greatest x, y, z and radius. */
export function rangesOf(balls: Float64Array, ids: Int32Array): { low: Float64Array; high: Float64Array } {
  const low = new Float64Array(4).fill(Infinity);
  const high = new Float64Array(4).fill(-Infinity);
  for (let ball = 0; ball < ids.length; ball++) {
    const at = 4 * ids[ball];
    for (let field = 0; field < 4; field++) {
      if (balls[at + field] < low[field]) low[field] = balls[at + field];
      if (balls[at + field] > high[field]) high[field] = balls[at + field];
    }
  }
  return { low, high };
}

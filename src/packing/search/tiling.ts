/**
 * A checkerboard decomposition. Space is cut into tiles of eight colours, and tiles of one colour are too far apart
 * to affect each other. A cell of a membrane that is too wide for that goes to one tile of a ninth colour.
 */
import type { Random } from '../../geometry/random.js';
import { perAxis, sidesOf, type Vec3, vector } from '../../geometry/vector.js';
import { sharedFloats, sharedInts } from '../../memory/shared.js';
import type { Batch } from '../placement/batch.js';
import { locateCell } from './cell-filter.js';
import { CELL_INTS, cellCount, type FreeCells, freeCellsOf } from './free-cells.js';

export interface Tiling {
  /** In order of tile. */
  free: FreeCells;
  colours: number;
  tilesPerColour: number;
  /** Per tile, and one more: its first cell. Tiles are in order of colour. */
  firstCell: Int32Array;
}

const TRIES_PER_TILE = 2048;
/** Tiles shift by whole cells, so they must be several cells wide. */
const CELLS_PER_TILE = 3;

const centre = vector();
const half = vector();

/** Tiles per axis: an even number, since colours alternate around a periodic box, or 1. */
export function tileCounts(batch: Batch, free: FreeCells, tries: number): Vec3 {
  const { region, tryCost, subdivision, sampler } = batch;
  const sides = sidesOf(region.domain);
  // Wide enough for two bodies to reach in from either side, and for the cell that juts out.
  const narrowest = (2 * rangeOf(batch) * CELLS_PER_TILE) / (CELLS_PER_TILE - 1);
  const divisible = sides.filter((side) => side >= 4 * narrowest);
  const measure = divisible.reduce((product, side) => product * side, 1);
  const share = TRIES_PER_TILE / (tries * tryCost);
  const ideal = sampler.surface
    ? Math.sqrt(sampler.surface.area * share)
    : (measure * share) ** (1 / divisible.length);
  // Somewhat wider tiles cost less than eight times the cells.
  const fitsCells = 1.001 * CELLS_PER_TILE * Math.max(...subdivision.at(free.depth).widths);
  const width = Math.max(narrowest, ideal, fitsCells < 1.5 * ideal ? fitsCells : 0);
  return perAxis((axis) =>
    sides[axis] >= 4 * narrowest ? Math.max(4, 2 * Math.floor(sides[axis] / width / 2)) : 1,
  );
}

export function cellsSuitTiles(
  { region, subdivision, sampler }: Batch,
  free: FreeCells,
  counts: Vec3,
): boolean {
  const sides = sidesOf(region.domain);
  const { widths } = subdivision.at(free.depth);
  // A membrane's cells may lie any way round.
  const widthOn = (axis: number): number => (sampler.surface ? Math.max(...widths) : widths[axis]);
  return counts.every((count, axis) => count === 1 || widthOn(axis) * CELLS_PER_TILE <= sides[axis] / count);
}

export function tile(batch: Batch, free: FreeCells, counts: Vec3, random: Random): Tiling {
  const halves = counts.map((count) => Math.ceil(count / 2));
  const tilesPerColour = halves[0] * halves[1] * halves[2];
  const { domain } = batch.region;
  const widths = perAxis((axis) => sidesOf(domain)[axis] / counts[axis]);
  const mostHalf = widths.map((width) => (batch.sampler.surface ? width / 2 - rangeOf(batch) : Infinity));
  // A new shift each round, so that no seam builds up. It is cyclic, which also suits a periodic box.
  const shifts = perAxis((axis) => counts[axis] * (1 + random.uniform()));
  const tileOf = new Int32Array(cellCount(free));
  let colours = 8;
  for (let cell = 0; cell < tileOf.length; cell++) {
    locateCell(centre, half, batch, free.cells, cell);
    let colour = 0;
    let rank = 0;
    let isWide = false;
    for (let axis = 2; axis >= 0; axis--) {
      const count = counts[axis];
      const place =
        count === 1 ? 0 : Math.floor((centre[axis] - domain[0][axis]) / widths[axis] + shifts[axis]);
      const along = place - count * Math.floor(place / count);
      colour = 2 * colour + (along & 1);
      rank = rank * halves[axis] + (along >> 1);
      isWide ||= count > 1 && half[axis] > mostHalf[axis];
    }
    if (isWide) colours = 9;
    tileOf[cell] = isWide ? 8 * tilesPerColour : colour * tilesPerColour + rank;
  }
  return { ...sortByTile(batch, free, tileOf, colours * tilesPerColour), colours, tilesPerColour };
}

/** How far from its anchor a candidate's matter may end up. */
function rangeOf({ range, slack, sampler }: Batch): number {
  return sampler.surface ? range + slack : range;
}

function sortByTile(
  batch: Batch,
  free: FreeCells,
  tileOf: Int32Array,
  tiles: number,
): Pick<Tiling, 'free' | 'firstCell'> {
  const firstCell = sharedInts(tiles + 1);
  for (let cell = 0; cell < tileOf.length; cell++) firstCell[tileOf[cell] + 1]++;
  for (let tile = 0; tile < tiles; tile++) firstCell[tile + 1] += firstCell[tile];
  const cells = sharedInts(free.cells.length);
  const ceilings = free.ceilings && sharedFloats(tileOf.length);
  const next = firstCell.slice();
  for (let cell = 0; cell < tileOf.length; cell++) {
    const at = next[tileOf[cell]]++;
    for (let field = 0; field < CELL_INTS; field++)
      cells[CELL_INTS * at + field] = free.cells[CELL_INTS * cell + field];
    if (ceilings && free.ceilings) ceilings[at] = free.ceilings[cell];
  }
  return { free: freeCellsOf(batch, cells, ceilings), firstCell };
}

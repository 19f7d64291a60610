/** Samples only the cells that may still take a body, as in maximal Poisson-disk sampling. */

import { wrapIntoBox } from '../../geometry/periodic.js';
import type { Random } from '../../geometry/random.js';
import { copy, vector } from '../../geometry/vector.js';
import { sharedFloats } from '../../memory/shared.js';
import type { Batch } from '../placement/batch.js';

/** Per cell: its lowest corner, in multiples of its size, then its depth on the batch's subdivision. */
export const CELL_INTS = 4;
export const DEPTH = 3;

/**
 * The part of a sampler's parameters that may still take a body: a list of boxes, called cells.
 * A cell's mass is its volume times its ceiling. Without a gradient, all are of one depth.
 */
export interface FreeCells {
  cells: Int32Array;
  /** With a gradient, per cell: no weight in it is higher. */
  ceilings: Float64Array | undefined;
  /** With a gradient: running totals of the masses. */
  totals: Float64Array | undefined;
  /** The depth of the largest cell, and its volume. */
  depth: number;
  cellVolume: number;
  /** Cells with at least this mass take most draws, and are the ones worth splitting. */
  heavy: number;
  /** How many cells there would be if the heavy ones were split. */
  children: number;
}

const draws = new Float64Array(4);
const parameters = vector();
const wrapped = vector();

export function wholeDomain(batch: Batch): FreeCells {
  const count = batch.sampler.extent[0] === 0 ? 0 : 1;
  return freeCellsOf(
    batch,
    new Int32Array(CELL_INTS * count),
    batch.field && new Float64Array(count).fill(1),
  );
}

export function freeCellsOf(batch: Batch, cells: Int32Array, ceilings: Float64Array | undefined): FreeCells {
  const count = cells.length / CELL_INTS;
  const { subdivision } = batch;
  const totals = ceilings && sharedFloats(count);
  const depth = count === 0 ? 0 : cells[DEPTH];
  const free = {
    cells,
    ceilings,
    totals,
    depth,
    cellVolume: 0,
    heavy: 0,
    children: count * subdivision.at(depth).children,
  };
  if (totals && count > 0) {
    for (let cell = 0, total = 0; cell < count; cell++) {
      total += massOfCell(batch, free, cell);
      totals[cell] = total;
      free.depth = Math.min(free.depth, cells[CELL_INTS * cell + DEPTH]);
    }
    free.heavy = totals[count - 1] / count / 2;
    free.children = 0;
    for (let cell = 0; cell < count; cell++) {
      free.children +=
        massOfCell(batch, free, cell) < free.heavy
          ? 1
          : subdivision.at(cells[CELL_INTS * cell + DEPTH]).children;
    }
  }
  free.cellVolume = subdivision.at(free.depth).volume;
  return free;
}

export function cellCount(free: FreeCells): number {
  return free.cells.length / CELL_INTS;
}

export function massOfCell({ subdivision }: Batch, { cells, ceilings }: FreeCells, cell: number): number {
  return subdivision.at(cells[CELL_INTS * cell + DEPTH]).volume * (ceilings ? ceilings[cell] : 1);
}

/** Of a range of cells. Draws land in proportion to it. */
export function massOf(free: FreeCells, start = 0, end = cellCount(free)): number {
  const { totals } = free;
  return totals ? (totals[end - 1] ?? 0) - (totals[start - 1] ?? 0) : (end - start) * free.cellVolume;
}

/** Draws the batch's anchor from a range of cells. False when the draw is void, as the gradient makes many. */
export function drawAnchor(
  batch: Batch,
  free: FreeCells,
  start: number,
  end: number,
  random: Random,
): boolean {
  const { cells, ceilings, totals } = free;
  const { sampler, field } = batch;
  random.fill(draws);
  const cell = totals ? random.weighted(totals, start, end) : (start + draws[3] * (end - start)) | 0;
  const { extent } = sampler;
  const at = CELL_INTS * cell;
  const { size } = batch.subdivision.at(cells[at + DEPTH]);
  parameters[0] = (cells[at] + draws[0]) * size[0];
  parameters[1] = (cells[at + 1] + draws[1]) * size[1];
  parameters[2] = (cells[at + 2] + draws[2]) * size[2];
  if (parameters[0] >= extent[0] || parameters[1] >= extent[1] || parameters[2] >= extent[2]) return false;
  sampler.locate(batch.anchor, batch.normal, parameters);
  if (!field || !ceilings) return true;
  wrapIntoBox(copy(wrapped, batch.anchor), batch.space);
  return random.uniform() * ceilings[cell] < field.weight(wrapped);
}

/** Splits the free cells, as in an octree, and keeps those that may still take a body. */
import { sharedBytes, sharedFloats, sharedInts } from '../../memory/shared.js';
import type { Batch } from '../placement/batch.js';
import { CellFilter } from './cell-filter.js';
import { CELL_INTS, cellCount, DEPTH, type FreeCells, freeCellsOf, massOfCell } from './free-cells.js';

export interface Refinement {
  kind: 'refinement';
  /** Cells with at least this mass are split; with `retires`, they are dropped instead. */
  heavy: number;
  retires: boolean;
  /** Per cell: a bit for each child that is kept. */
  kept: Uint8Array;
  /** Eight per cell, with a gradient. */
  ceilings?: Float64Array;
}

const CELLS_PER_PIECE = 512;

const child = new Int32Array(CELL_INTS);

export function beginRefinement(free: FreeCells, heavy: number, retires: boolean): Refinement {
  const kept = sharedBytes(cellCount(free));
  return {
    kind: 'refinement',
    heavy,
    retires,
    kept,
    ceilings: free.ceilings && sharedFloats(8 * kept.length),
  };
}

export function refinementPieces(free: FreeCells): number {
  return Math.ceil(cellCount(free) / CELLS_PER_PIECE);
}

export function refinePiece(
  batch: Batch,
  free: FreeCells,
  { heavy, retires, kept, ceilings }: Refinement,
  piece: number,
): void {
  const filter = new CellFilter(batch);
  const end = Math.min(cellCount(free), (piece + 1) * CELLS_PER_PIECE);
  for (let cell = piece * CELLS_PER_PIECE; cell < end; cell++) {
    const isHeavy = massOfCell(batch, free, cell) >= heavy;
    if (isHeavy && retires) continue;
    const children = isHeavy ? batch.subdivision.at(free.cells[CELL_INTS * cell + DEPTH]).children : 1;
    for (let index = 0; index < children; index++) {
      const ceiling = filter.ceilingIn(childOf(batch, free, cell, index, isHeavy));
      if (ceiling > 0) kept[cell] |= 1 << index;
      if (ceilings) ceilings[8 * cell + index] = ceiling;
    }
  }
}

export function finishRefinement(batch: Batch, free: FreeCells, refine: Refinement): FreeCells {
  const { kept, heavy } = refine;
  let count = 0;
  for (let cell = 0; cell < kept.length; cell++)
    for (let bits = kept[cell]; bits !== 0; bits &= bits - 1) count++;
  const cells = sharedInts(CELL_INTS * count);
  const ceilings = refine.ceilings && sharedFloats(count);
  for (let cell = 0, filled = 0; cell < kept.length; cell++) {
    const isHeavy = massOfCell(batch, free, cell) >= heavy;
    for (let index = 0; kept[cell] >> index !== 0; index++) {
      if ((kept[cell] & (1 << index)) === 0) continue;
      childOf(batch, free, cell, index, isHeavy);
      for (let field = 0; field < CELL_INTS; field++) cells[CELL_INTS * filled + field] = child[field];
      if (ceilings && refine.ceilings) ceilings[filled] = refine.ceilings[8 * cell + index];
      filled++;
    }
  }
  return freeCellsOf(batch, cells, ceilings);
}

/** A cell that is not split is its own only child. */
function childOf(
  { subdivision }: Batch,
  { cells }: FreeCells,
  cell: number,
  index: number,
  isSplit: boolean,
): Int32Array {
  for (let field = 0; field < CELL_INTS; field++) child[field] = cells[CELL_INTS * cell + field];
  const { splits, children } = subdivision.at(child[DEPTH]);
  if (!isSplit || children === 1) return child;
  for (let axis = 0, rest = index; axis < 3; axis++) {
    child[axis] = child[axis] * splits[axis] + (rest & (splits[axis] - 1));
    rest >>= splits[axis] - 1;
  }
  child[DEPTH]++;
  return child;
}

/** Voxelisation: cells are labelled inside, outside or near the surface. */
import { type Bounds, perAxis, set, sidesOf, type Vec3, type Vector, vector } from '../vector.js';

export const OUTSIDE = 0;
export const INSIDE = 1;
/** A triangle may be here: only the BVH can tell. */
export const NEAR = 2;

const CELLS = 48 ** 3;
const MOST_CELLS_PER_QUERY = 125;

/** A coarse grid over a mesh that answers most questions about it without the BVH. */
export interface Labels {
  low: Vec3;
  cellSize: number;
  counts: Vec3;
  cells: Uint8Array;
}

export function labelCells(
  corners: Float64Array,
  bounds: Bounds,
  contains: (point: Vector) => boolean,
): Labels {
  const sides = sidesOf(bounds);
  const cellSize = Math.max(Math.cbrt((sides[0] * sides[1] * sides[2]) / CELLS), Math.max(...sides) / 256);
  const [low] = bounds;
  const counts = perAxis((axis) => Math.floor(sides[axis] / cellSize) + 1);
  const cells = new Uint8Array(counts[0] * counts[1] * counts[2]);

  const first = (at: number, axis: number): number =>
    Math.floor(
      (Math.min(corners[at + axis], corners[at + 3 + axis], corners[at + 6 + axis]) - low[axis]) / cellSize,
    );
  const last = (at: number, axis: number): number =>
    Math.floor(
      (Math.max(corners[at + axis], corners[at + 3 + axis], corners[at + 6 + axis]) - low[axis]) / cellSize,
    );
  for (let at = 0; at < corners.length; at += 9) {
    for (let z = first(at, 2); z <= last(at, 2); z++) {
      for (let y = first(at, 1); y <= last(at, 1); y++) {
        const row = (z * counts[1] + y) * counts[0];
        for (let x = first(at, 0), end = last(at, 0); x <= end; x++) cells[row + x] = NEAR;
      }
    }
  }

  // Free cells that share a face share a side, so few need a ray.
  const centre = vector();
  const layer = counts[0] * counts[1];
  for (let cell = 0; cell < cells.length; cell++) {
    if (cells[cell] === NEAR) continue;
    const x = cell % counts[0];
    const y = Math.floor(cell / counts[0]) % counts[1];
    const z = Math.floor(cell / layer);
    if (x > 0 && cells[cell - 1] !== NEAR) cells[cell] = cells[cell - 1];
    else if (y > 0 && cells[cell - counts[0]] !== NEAR) cells[cell] = cells[cell - counts[0]];
    else if (z > 0 && cells[cell - layer] !== NEAR) cells[cell] = cells[cell - layer];
    else {
      set(
        centre,
        low[0] + (x + 0.5) * cellSize,
        low[1] + (y + 0.5) * cellSize,
        low[2] + (z + 0.5) * cellSize,
      );
      cells[cell] = contains(centre) ? INSIDE : OUTSIDE;
    }
  }
  return { low, cellSize, counts, cells };
}

const from = new Int32Array(3);
const to = new Int32Array(3);

/** The side on which a whole ball lies, or NEAR if the labels cannot say. */
export function labelOfBall(
  { low, cellSize, counts, cells }: Labels,
  centre: Vector,
  radius: number,
): number {
  for (let axis = 0; axis < 3; axis++) {
    const first = Math.floor((centre[axis] - radius - low[axis]) / cellSize);
    const last = Math.floor((centre[axis] + radius - low[axis]) / cellSize);
    if (last < 0 || first >= counts[axis]) return OUTSIDE;
    from[axis] = Math.max(first, 0);
    to[axis] = Math.min(last, counts[axis] - 1);
  }
  if ((to[0] - from[0] + 1) * (to[1] - from[1] + 1) * (to[2] - from[2] + 1) > MOST_CELLS_PER_QUERY)
    return NEAR;
  let label = NEAR;
  for (let z = from[2]; z <= to[2]; z++) {
    for (let y = from[1]; y <= to[1]; y++) {
      for (let x = from[0]; x <= to[0]; x++) {
        label = cells[(z * counts[1] + y) * counts[0] + x];
        if (label === NEAR) return NEAR;
      }
    }
  }
  return label;
}

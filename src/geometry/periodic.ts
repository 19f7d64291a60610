import { type Bounds, set, type Vec3, type Vector } from './vector.js';

export interface PeriodicBox {
  box: Bounds;
  /** Per axis: the box's length if it wraps, else 0. */
  periods: Vec3;
}

export function isPeriodic({ periods }: PeriodicBox): boolean {
  return periods[0] > 0 || periods[1] > 0 || periods[2] > 0;
}

export function wrapIntoBox(point: Vector, { box, periods }: PeriodicBox): void {
  for (let axis = 0; axis < 3; axis++) {
    const low = box[0][axis];
    const high = box[1][axis];
    if (periods[axis] === 0 || (point[axis] >= low && point[axis] <= high)) continue;
    const wrapped = point[axis] - Math.floor((point[axis] - low) / periods[axis]) * periods[axis];
    point[axis] = Math.min(Math.max(wrapped, low), high);
  }
}

export function moveToNearestImage(point: Vector, target: Vector, { periods }: PeriodicBox): void {
  for (let axis = 0; axis < 3; axis++) {
    if (periods[axis] > 0)
      point[axis] += Math.round((target[axis] - point[axis]) / periods[axis]) * periods[axis];
  }
}

/** Moves the point to each of its images that lies within `reach` of the box, until `test` passes; then puts it back. */
export function someImage(point: Vector, reach: number, space: PeriodicBox, test: () => boolean): boolean {
  const { periods } = space;
  const x = point[0];
  const y = point[1];
  const z = point[2];
  const lastI = lastShift(x, reach, space, 0);
  const lastJ = lastShift(y, reach, space, 1);
  const lastK = lastShift(z, reach, space, 2);
  let found = false;
  for (let k = firstShift(z, reach, space, 2); k <= lastK && !found; k++) {
    for (let j = firstShift(y, reach, space, 1); j <= lastJ && !found; j++) {
      for (let i = firstShift(x, reach, space, 0); i <= lastI && !found; i++) {
        set(point, x + i * periods[0], y + j * periods[1], z + k * periods[2]);
        found = test();
      }
    }
  }
  set(point, x, y, z);
  return found;
}

function firstShift(coordinate: number, reach: number, { box, periods }: PeriodicBox, axis: number): number {
  return periods[axis] === 0 ? 0 : Math.ceil((box[0][axis] - reach - coordinate) / periods[axis]) | 0;
}

function lastShift(coordinate: number, reach: number, { box, periods }: PeriodicBox, axis: number): number {
  return periods[axis] === 0 ? 0 : Math.floor((box[1][axis] + reach - coordinate) / periods[axis]) | 0;
}

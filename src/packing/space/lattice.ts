import { type Bounds, clamp } from '../../geometry/vector.js';
import type { Space } from '../../recipe/plan.js';

/** The nominal lattice's planes across one axis. */
export interface Planes {
  first: number;
  step: number;
  count: number;
}

/** Those that lie within `slack` of the bounds. */
export function planesWithin(
  bounds: Bounds,
  slack: number,
  axis: number,
  { box, spacing, flat }: Space,
): Planes {
  const origin = flat[axis] ? (box[0][axis] + box[1][axis]) / 2 : box[0][axis] + spacing / 2;
  const total = flat[axis] ? 1 : Math.ceil((box[1][axis] - origin) / spacing);
  const lowest = Math.max(0, Math.ceil((bounds[0][axis] - slack - origin) / spacing - 1e-9));
  const highest = Math.min(total - 1, Math.floor((bounds[1][axis] + slack - origin) / spacing + 1e-9));
  return { first: origin + lowest * spacing, step: spacing, count: Math.max(0, highest - lowest + 1) };
}

export function nearestPlane({ first, step, count }: Planes, coordinate: number): number {
  return first + step * clamp(Math.round((coordinate - first) / step), 0, count - 1);
}

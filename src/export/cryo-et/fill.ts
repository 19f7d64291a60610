/** Fills the voxels of a solid or of its membrane. Blocks are halved, and dropped once they are clear of the matter. */
import type { Solid } from '../../geometry/solid.js';
import { clamp, perAxis, type Vec3, vector } from '../../geometry/vector.js';
import type { Volume } from './volume.js';

/** The matter lies between two depths under the solid's surface, in ångström. */
export interface Layer {
  from: number;
  to: number;
  density: number;
  label: number;
}

export function fillLayer(volume: Volume, solid: Solid, { from, to, density, label }: Layer): void {
  const { counts, first, voxelSize, labels } = volume;
  const point = vector();
  const margin = voxelSize / 2 + Math.max(-from, Number.isFinite(to) ? to : 0);

  function fillBlock(low: Vec3, high: Vec3): void {
    const sides = perAxis((axis) => high[axis] - low[axis]);
    for (let axis = 0; axis < 3; axis++)
      point[axis] = first[axis] + (low[axis] + sides[axis] / 2) * voxelSize;
    const reach = (voxelSize / 2) * Math.hypot(...sides);
    const depth = solid.depth(point, reach + margin + voxelSize / 2);
    if (depth + reach < from - voxelSize / 2 || depth - reach > to + voxelSize / 2) return;
    if (reach > 0) {
      const axis = sides.indexOf(Math.max(...sides));
      const middle = low[axis] + (sides[axis] >> 1);
      fillBlock(
        low,
        perAxis((each) => (each === axis ? middle : high[each])),
      );
      fillBlock(
        perAxis((each) => (each === axis ? middle + 1 : low[each])),
        high,
      );
      return;
    }
    const at = low[0] + counts[0] * (low[1] + counts[1] * low[2]);
    const share = clamp(0.5 + (depth - from) / voxelSize, 0, 1) - clamp(0.5 + (depth - to) / voxelSize, 0, 1);
    // The greater, not the sum, since the parts of one body overlap.
    volume.density[at] = Math.max(volume.density[at], share * density);
    if (share >= Math.min(0.5, (to - from) / voxelSize / 2)) labels[at] = label;
  }

  const reach = solid.radius + margin;
  const low = perAxis((axis) =>
    Math.max(0, Math.ceil((solid.centre[axis] - reach - first[axis]) / voxelSize)),
  );
  const high = perAxis((axis) =>
    Math.min(counts[axis] - 1, Math.floor((solid.centre[axis] + reach - first[axis]) / voxelSize)),
  );
  if (low.every((step, axis) => step <= high[axis])) fillBlock(low, high);
}

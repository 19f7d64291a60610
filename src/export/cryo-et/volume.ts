/** The voxels of a tomogram: density in daltons per cubic ångström, and a label for each. */
import { type Bounds, centreOf, perAxis, sidesOf, type Vec3 } from '../../geometry/vector.js';
import { InputError } from '../../input/fault.js';
import { setBy } from '../../input/setting.js';

export interface Volume {
  counts: Vec3;
  voxelSize: number;
  /** The centre of the first voxel. */
  first: Vec3;
  /** x runs fastest, then y. */
  density: Float32Array;
  labels: Int8Array | Uint16Array;
}

/** A voxel takes up to six bytes, where the limit is meant for voxels of one. */
const LIMIT_DIVISOR = 4;
const MOST_BYTE_LABELS = 127;

export function emptyVolume(box: Bounds, voxelSize: number, labelCount: number, mostVoxels: number): Volume {
  const counts = countsOver(box, voxelSize);
  const voxels = counts[0] * counts[1] * counts[2];
  const limit = Math.max(1, Math.floor(mostVoxels / LIMIT_DIVISOR));
  if (voxels > limit) throw tooLarge(box, voxelSize, limit);
  return {
    counts,
    voxelSize,
    // RELION takes voxel n / 2 for the middle of a tomogram, so that goes to the middle of the box.
    first: perAxis((axis) => centreOf(box)[axis] - (counts[axis] > 1 ? (counts[axis] / 2) * voxelSize : 0)),
    density: new Float32Array(voxels),
    labels: labelCount > MOST_BYTE_LABELS ? new Uint16Array(voxels) : new Int8Array(voxels),
  };
}

function countsOver(box: Bounds, voxelSize: number): Vec3 {
  // The margin keeps rounding from adding a voxel.
  return perAxis((axis) => Math.max(1, Math.ceil(sidesOf(box)[axis] / voxelSize - 1e-9)));
}

function tooLarge(box: Bounds, voxelSize: number, limit: number): InputError {
  let size = voxelSize;
  while (countsOver(box, size).reduce((product, count) => product * count) > limit)
    size = Number((1.1 * size).toPrecision(2));
  const message = `The tomogram would have ${countsOver(box, voxelSize).join(' × ')} voxels: the limit is ${limit.toLocaleString('en')}. Ask for a "voxelSize" of ${size} or more.${setBy('MESOPACK_MAX_VOXELS')}`;
  return new InputError('too-large', [{ path: '/voxelSize', message }]);
}

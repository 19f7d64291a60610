/** A voxel grid over some balls, with a lower bound on the distance to them from anywhere in each voxel. */
import { perAxis, type Vec3 } from '../vector.js';
import { FAR, squaredDistances } from './distance-transform.js';
import { boundCentres, largestRadius } from './tree.js';

export interface ClearanceGrid {
  /** x, y and z of the first voxel's centre, then a voxel's side. */
  frame: Float64Array;
  counts: Vec3;
  /** In `STEPS_PER_VOXEL`ths of a side. */
  clearances: Uint8Array;
  /** Per voxel: the ball that is nearest its centre, if any is near. */
  nearest: Int32Array;
}

export const STEPS_PER_VOXEL = 16;
/** A voxel's side in mean radii: about 2.5 Å for atoms. */
const SIDE_IN_RADII = 1.5;
const MOST_VOXELS_PER_BALL = 32;
const HALF_DIAGONAL = Math.sqrt(3) / 2;
/** Up to this many voxels from a ball, distances are exact. Further out they come from a distance transform. */
const EXACT_BAND = 1.6;

export function buildClearanceGrid(balls: Float64Array): ClearanceGrid {
  const { frame, counts } = layOut(balls);
  const voxels = counts[0] * counts[1] * counts[2];
  const gaps = new Float32Array(voxels).fill(EXACT_BAND);
  const nearest = new Int32Array(voxels);
  for (let ball = 0; ball < balls.length / 4; ball++) splat(gaps, nearest, frame, counts, balls, ball);

  // All matter lies in the seeds, and so within half a diagonal of their centres.
  const squared = new Float32Array(voxels);
  for (let voxel = 0; voxel < voxels; voxel++) squared[voxel] = gaps[voxel] <= HALF_DIAGONAL + 1e-5 ? 0 : FAR;
  squaredDistances(squared, counts);
  const clearances = new Uint8Array(voxels);
  for (let voxel = 0; voxel < voxels; voxel++) {
    const fromCentre = Math.max(
      gaps[voxel],
      squared[voxel] > 0 ? Math.sqrt(squared[voxel]) - HALF_DIAGONAL : 0,
    );
    clearances[voxel] = Math.min(255, Math.max(0, STEPS_PER_VOXEL * (fromCentre - HALF_DIAGONAL) - 1e-3));
  }
  return { frame, counts, clearances, nearest };
}

/** The voxels' centres span a box that holds every ball. */
function layOut(balls: Float64Array): Pick<ClearanceGrid, 'frame' | 'counts'> {
  const count = balls.length / 4;
  const largest = largestRadius(balls);
  let cubes = 0;
  for (let at = 3; at < balls.length; at += 4) cubes += balls[at] ** 3;
  const box = boundCentres(new Float64Array(6), balls, 0, count);
  const countsFor = (side: number): Vec3 =>
    perAxis((axis) => Math.ceil((box[3 + axis] - box[axis] + 2 * largest) / side) + 1);
  let side = SIDE_IN_RADII * Math.cbrt(cubes / count);
  while (countsFor(side).reduce((product, each) => product * each) > MOST_VOXELS_PER_BALL * count + 4096)
    side *= 1.1;
  return { frame: Float64Array.of(...perAxis((axis) => box[axis] - largest), side), counts: countsFor(side) };
}

/** Lowers the gaps, in voxels, around one ball. */
function splat(
  gaps: Float32Array,
  nearest: Int32Array,
  frame: Float64Array,
  counts: Vec3,
  balls: Float64Array,
  ball: number,
): void {
  const x = (balls[4 * ball] - frame[0]) / frame[3];
  const y = (balls[4 * ball + 1] - frame[1]) / frame[3];
  const z = (balls[4 * ball + 2] - frame[2]) / frame[3];
  const radius = balls[4 * ball + 3] / frame[3];
  const reach = radius + EXACT_BAND;
  const lastJ = Math.min(counts[1] - 1, (y + reach) | 0);
  const lastK = Math.min(counts[2] - 1, (z + reach) | 0);
  for (let k = Math.max(0, Math.ceil(z - reach)) | 0; k <= lastK; k++) {
    for (let j = Math.max(0, Math.ceil(y - reach)) | 0; j <= lastJ; j++) {
      const across = (j - y) ** 2 + (k - z) ** 2;
      if (across >= reach * reach) continue;
      const half = Math.sqrt(reach * reach - across);
      const row = counts[0] * (j + counts[1] * k);
      const lastI = Math.min(counts[0] - 1, (x + half) | 0);
      for (let i = Math.max(0, Math.ceil(x - half)) | 0; i <= lastI; i++) {
        const gap = Math.sqrt(across + (i - x) ** 2) - radius;
        if (gap >= gaps[row + i]) continue;
        gaps[row + i] = gap;
        nearest[row + i] = ball;
      }
    }
  }
}

/** Adds point masses to a volume by cloud-in-cell weighting, widened where a point is larger than a voxel. */
import type { Vector } from '../../geometry/vector.js';
import type { Masses } from './masses.js';
import type { Volume } from './volume.js';

/** `m` takes the points to the world. A voxel gets the label if it holds a point, or its centre is in one's reach. */
export function deposit(
  volume: Volume,
  { points, radius }: Masses,
  m: Vector,
  label: number,
  weight: number,
): void {
  const { voxelSize, first } = volume;
  const spread = radius > voxelSize / 2 ? spreadWidely : spreadOverEight;
  for (let at = 0; at < points.length; at += 4) {
    const x = points[at];
    const y = points[at + 1];
    const z = points[at + 2];
    point[0] = (m[0] * x + m[1] * y + m[2] * z + m[3] - first[0]) / voxelSize;
    point[1] = (m[4] * x + m[5] * y + m[6] * z + m[7] - first[1]) / voxelSize;
    point[2] = (m[8] * x + m[9] * y + m[10] * z + m[11] - first[2]) / voxelSize;
    point[3] = (weight * points[at + 3]) / (voxelSize * voxelSize * voxelSize);
    point[4] = radius / voxelSize;
    spread(volume, label);
  }
}

/** In voxels: x, y, z, then the density to add, and the radius. Shared, so that no number is boxed. */
const point = new Float64Array(5);

function spreadOverEight(volume: Volume, label: number): void {
  const { density, labels, counts } = volume;
  const i = Math.floor(point[0]) | 0;
  const j = Math.floor(point[1]) | 0;
  const k = Math.floor(point[2]) | 0;
  const row = counts[0];
  const plane = row * counts[1];
  if (i < 0 || j < 0 || k < 0 || i + 1 >= row || j + 1 >= counts[1] || k + 1 >= counts[2]) {
    spreadWidely(volume, label);
    return;
  }
  const u = point[0] - i;
  const v = point[1] - j;
  const w = point[2] - k;
  const at = i + j * row + k * plane;
  for (let edge = 0; edge < 4; edge++) {
    const share = point[3] * (edge & 1 ? v : 1 - v) * (edge & 2 ? w : 1 - w);
    const start = at + (edge & 1) * row + (edge >> 1) * plane;
    density[start] += share * (1 - u);
    density[start + 1] += share * u;
  }
  labels[at + ((2 * u) | 0) + ((2 * v) | 0) * row + ((2 * w) | 0) * plane] = label;
}

function spreadWidely({ density, labels, counts }: Volume, label: number): void {
  const x = point[0];
  const y = point[1];
  const z = point[2];
  const half = Math.max(1, 1.5 * point[4]);
  const amount = point[3] / (tentSum(x, half) * tentSum(y, half) * tentSum(z, half));
  for (let k = Math.max(0, Math.ceil(z - half)); k < Math.min(counts[2], z + half); k++) {
    for (let j = Math.max(0, Math.ceil(y - half)); j < Math.min(counts[1], y + half); j++) {
      const share = amount * (half - Math.abs(k - z)) * (half - Math.abs(j - y));
      const isNearestRow = k === Math.round(z) && j === Math.round(y);
      const chord = point[4] * point[4] - (k - z) * (k - z) - (j - y) * (j - y);
      for (let i = Math.max(0, Math.ceil(x - half)); i < Math.min(counts[0], x + half); i++) {
        const at = i + counts[0] * (j + counts[1] * k);
        density[at] += share * (half - Math.abs(i - x));
        if ((i - x) * (i - x) <= chord || (isNearestRow && i === Math.round(x))) labels[at] = label;
      }
    }
  }
}

function tentSum(middle: number, half: number): number {
  let sum = 0;
  for (let at = Math.ceil(middle - half); at < middle + half; at++) sum += half - Math.abs(at - middle);
  return sum;
}

/** Finds the cavities of a union of balls, by a flood fill of the places that a probe ball can reach from outside. */
import { applyTransform } from '../transform.js';
import { type Bounds, perAxis, sidesOf, type Vec3, type Vector, vector } from '../vector.js';
import type { Unit } from './unit.js';

export interface ExteriorGrid {
  /** The first voxel's centre. */
  origin: Vec3;
  side: number;
  counts: Vec3;
  probeRadius: number;
  /** Per voxel, x fastest: `REACHED` if the probe can get its centre there. */
  states: Uint8Array;
}

const [UNSEEN, BLOCKED, REACHED] = [0, 1, 2];
const SIDE_IN_PROBE_RADII = 0.4;
const MOST_VOXELS = 2 ** 22;

/** `bounds` holds all balls. */
export function mapExterior(units: Unit[], bounds: Bounds, leastProbeRadius: number): ExteriorGrid {
  let side = SIDE_IN_PROBE_RADII * leastProbeRadius;
  // A probe that is narrower than a step could pass through a wall.
  const probeFor = (): number => Math.max(leastProbeRadius, side);
  const countsFor = (): Vec3 =>
    perAxis((axis) => Math.ceil((sidesOf(bounds)[axis] + 2 * probeFor()) / side) + 1);
  while (countsFor().reduce((product, count) => product * count) > MOST_VOXELS) side *= 1.1;
  const [counts, probeRadius] = [countsFor(), probeFor()];
  const origin = perAxis((axis) => bounds[0][axis] - 1.000001 * probeRadius);
  const grid = {
    origin,
    side,
    counts,
    probeRadius,
    states: new Uint8Array(counts[0] * counts[1] * counts[2]),
  };
  for (const unit of units) block(grid, unit);
  flood(grid);
  return grid;
}

/** Is the point beyond the probe's touch, wherever that goes? */
export function isBuried(grid: ExteriorGrid, point: Vector): boolean {
  const { origin, side, counts, probeRadius, states } = grid;
  let own = 0;
  for (let axis = 2; axis >= 0; axis--) {
    const step = Math.round((point[axis] - origin[axis]) / side);
    if (step <= 0 || step >= counts[axis] - 1) return false;
    own = own * counts[axis] + step;
  }
  if (states[own] === REACHED) return false;
  // Near the surface, one of the voxels straight out along an axis mostly tells.
  const steps = Math.floor(probeRadius / side);
  for (let axis = 0, stride = 1; axis < 3; stride *= counts[axis++]) {
    const step = Math.round((point[axis] - origin[axis]) / side);
    if (states[own - stride * Math.min(steps, step)] === REACHED) return false;
    if (states[own + stride * Math.min(steps, counts[axis] - 1 - step)] === REACHED) return false;
  }
  // Wherever the probe truly can go, a voxel's centre is at most half a diagonal away.
  const rows = listRows(grid, point, probeRadius + (Math.sqrt(3) / 2) * side);
  for (let at = 0; at < rows; at += 2)
    for (let voxel = spans[at]; voxel < spans[at + 1]; voxel++) if (states[voxel] === REACHED) return false;
  return true;
}

const centre = vector();
/** Per row of voxels: the first, and the one after the last. */
let spans = new Int32Array(256);

function block(grid: ExteriorGrid, { cluster: { balls }, toUnion }: Unit): void {
  const { states, probeRadius } = grid;
  for (let ball = 0; ball < balls.length; ball += 4) {
    const rows = listRows(grid, applyTransform(centre, toUnion, balls, ball), balls[ball + 3] + probeRadius);
    for (let at = 0; at < rows; at += 2)
      for (let voxel = spans[at], end = spans[at + 1]; voxel < end; voxel++) states[voxel] = BLOCKED;
  }
}

/** Leaves the voxels whose centres lie within a ball in `spans`, and returns how much of that it used. */
function listRows({ origin, side, counts }: ExteriorGrid, point: Vector, radius: number): number {
  const x = (point[0] - origin[0]) / side;
  const y = (point[1] - origin[1]) / side;
  const z = (point[2] - origin[2]) / side;
  const reach = radius / side;
  const most = 2 * Math.min((2 * reach + 1) ** 2, counts[1] * counts[2]);
  if (most > spans.length) spans = new Int32Array(Math.ceil(most));
  const columns = counts[0];
  const firstJ = Math.max(0, Math.ceil(y - reach)) | 0;
  const lastJ = Math.min(counts[1] - 1, (y + reach) | 0);
  const lastK = Math.min(counts[2] - 1, (z + reach) | 0);
  let used = 0;
  for (let k = Math.max(0, Math.ceil(z - reach)) | 0; k <= lastK; k++) {
    for (let j = firstJ; j <= lastJ; j++) {
      const squared = reach * reach - (j - y) ** 2 - (k - z) ** 2;
      if (squared <= 0) continue;
      const half = Math.sqrt(squared);
      const row = columns * (j + counts[1] * k);
      spans[used++] = row + Math.max(0, (x - half + 1) | 0);
      spans[used++] = row + Math.min(columns, (x + half + 1) | 0);
    }
  }
  return used;
}

/** From the first corner, a run along x at a time. A step off one face lands on the opposite one, which is outside too. */
function flood({ counts, states }: ExteriorGrid): void {
  const strides = [counts[0], counts[0] * counts[1]].flatMap((stride) => [stride, -stride]);
  const seeds = [0];
  for (let seed = seeds.pop(); seed !== undefined; seed = seeds.pop()) {
    if (states[seed] !== UNSEEN) continue;
    let from = seed;
    let to = seed;
    while (from > 0 && states[from - 1] === UNSEEN) states[--from] = REACHED;
    while (to < states.length && states[to] === UNSEEN) states[to++] = REACHED;
    for (const stride of strides) {
      const end = Math.min(states.length, to + stride);
      for (let voxel = Math.max(0, from + stride), isInRun = false; voxel < end; voxel++) {
        const isOpen = states[voxel] === UNSEEN;
        if (isOpen && !isInRun) seeds.push(voxel);
        isInRun = isOpen;
      }
    }
  }
}

/** Finds the cavities of a union of balls, by a flood fill of the places that a probe ball can reach from outside. */
import { applyTransform } from '../transform.js';
import { type Bounds, perAxis, set, sidesOf, type Vec3, type Vector, vector } from '../vector.js';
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
  // Wherever the probe truly can go, a voxel's centre is at most half a diagonal away.
  const reach = probeRadius + (Math.sqrt(3) / 2) * side;
  return states[own] !== REACHED && !someVoxel(grid, point, reach, (voxel) => states[voxel] === REACHED);
}

const point = vector();

function block(grid: ExteriorGrid, { cluster, toCluster, centre, radius }: Unit): void {
  const { states, probeRadius } = grid;
  someVoxel(grid, centre, radius + probeRadius, (voxel) => {
    if (states[voxel] === BLOCKED) return false;
    applyTransform(point, toCluster, point);
    if (cluster.roughGap(point) < probeRadius || cluster.gap(point, probeRadius, probeRadius) < probeRadius)
      states[voxel] = BLOCKED;
    return false;
  });
}

/** Visits the voxels whose centres lie within a ball, each with its centre in `point`. */
function someVoxel(
  { origin, side, counts }: ExteriorGrid,
  centre: Vector,
  radius: number,
  test: (voxel: number) => boolean,
): boolean {
  const [x, y, z] = centre;
  const first = (axis: number, from: number): number => Math.max(0, Math.ceil((from - origin[axis]) / side));
  const last = (axis: number, to: number): number =>
    Math.min(counts[axis] - 1, Math.floor((to - origin[axis]) / side));
  for (let k = first(2, z - radius); k <= last(2, z + radius); k++) {
    for (let j = first(1, y - radius); j <= last(1, y + radius); j++) {
      // NaN if the row misses the ball.
      const half = Math.sqrt(radius ** 2 - (origin[1] + j * side - y) ** 2 - (origin[2] + k * side - z) ** 2);
      for (let i = first(0, x - half), end = last(0, x + half); i <= end; i++) {
        set(point, origin[0] + i * side, origin[1] + j * side, origin[2] + k * side);
        if (test(i + counts[0] * (j + counts[1] * k))) return true;
      }
    }
  }
  return false;
}

/** From the first corner. A step off one face lands on the opposite one, which is outside too. */
function flood({ counts, states }: ExteriorGrid): void {
  const strides = [1, counts[0], counts[0] * counts[1]].flatMap((stride) => [stride, -stride]);
  const queue = new Int32Array(states.length);
  states[0] = REACHED;
  for (let taken = 0, queued = 1; taken < queued; taken++) {
    for (let direction = 0; direction < strides.length; direction++) {
      const next = queue[taken] + strides[direction];
      if (next < 0 || next >= states.length || states[next] !== UNSEEN) continue;
      states[next] = REACHED;
      queue[queued++] = next;
    }
  }
}

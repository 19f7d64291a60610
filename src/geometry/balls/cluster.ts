import { clamp } from '../vector.js';
import { buildClearanceGrid, type ClearanceGrid, STEPS_PER_VOXEL } from './clearance-grid.js';
import { topNodes } from './levels.js';
import { type BallTree, buildBallTree, gapTo, squaredTo } from './tree.js';

/** Balls that never move against each other, such as a molecule's atoms, indexed once in their own frame. */
export interface ClusterData extends BallTree {
  grid: ClearanceGrid;
  /** A few balls, spread evenly through it: x, y, z and radius. */
  probes: Float64Array;
}

const PROBES = 16;

export function buildCluster(balls: Float64Array): ClusterData {
  const tree = buildBallTree(balls);
  const probes = topNodes(tree, PROBES).flatMap((node) => [...centralBall(tree, node)]);
  return { ...tree, grid: buildClearanceGrid(tree.balls), probes: new Float64Array(probes) };
}

/** The ball of a node that is nearest its centre. */
export function centralBall({ balls, nodes, links }: BallTree, node: number): Float64Array {
  const [x, y, z] = nodes.subarray(4 * node);
  let best = links[3 * node];
  for (let ball = best; ball < links[3 * node + 1]; ball++)
    if (squaredTo(balls, ball, x, y, z) < squaredTo(balls, best, x, y, z)) best = ball;
  return balls.subarray(4 * best, 4 * best + 4);
}

/** A cluster's data, in the one shape that the hot loops see. */
export class Cluster implements BallTree {
  readonly balls: Float64Array;
  readonly nodes: Float64Array;
  readonly links: Int32Array;
  readonly probes: Float64Array;
  readonly voxelSide: number;
  private readonly clearances: Uint8Array;
  private readonly nearest: Int32Array;
  /** The grid's origin, its voxels per length, the last voxel on each axis, and a voxel's squared side. */
  private readonly frame: Float64Array;
  private readonly rowStride: number;
  private readonly layerStride: number;

  constructor({ balls, nodes, links, probes, grid: { frame, counts, clearances, nearest } }: ClusterData) {
    this.balls = balls;
    this.nodes = nodes;
    this.links = links;
    this.probes = probes;
    this.voxelSide = frame[3];
    this.clearances = clearances;
    this.nearest = nearest;
    const last = counts.map((count) => count - 1);
    this.frame = Float64Array.of(frame[0], frame[1], frame[2], 1 / frame[3], ...last, frame[3] ** 2);
    this.rowStride = counts[0];
    this.layerStride = counts[0] * counts[1];
  }

  /** The square of a lower bound on the distance from a point to any ball. */
  squaredClearance(point: Float64Array): number {
    const { frame } = this;
    const i = (point[0] - frame[0]) * frame[3];
    const j = (point[1] - frame[1]) * frame[3];
    const k = (point[2] - frame[2]) * frame[3];
    const innerI = clamp(i, 0, frame[4]);
    const innerJ = clamp(j, 0, frame[5]);
    const innerK = clamp(k, 0, frame[6]);
    const within = this.clearances[this.voxelAt(innerI, innerJ, innerK)] / STEPS_PER_VOXEL;
    // The grid's box is convex and holds every ball, so the way in and the way on add up at least as by Pythagoras.
    return (within * within + (i - innerI) ** 2 + (j - innerJ) ** 2 + (k - innerK) ** 2) * frame[7];
  }

  /** To the ball that is nearest the point's voxel: never less than the true gap, and close to it near the balls. */
  roughGap(point: Float64Array): number {
    const { frame, balls } = this;
    const i = (point[0] - frame[0]) * frame[3];
    const j = (point[1] - frame[1]) * frame[3];
    const k = (point[2] - frame[2]) * frame[3];
    const ball =
      this.nearest[this.voxelAt(clamp(i, 0, frame[4]), clamp(j, 0, frame[5]), clamp(k, 0, frame[6]))];
    return Math.sqrt(squaredTo(balls, ball, point[0], point[1], point[2])) - balls[4 * ball + 3];
  }

  /** As `gapTo`. */
  gap(point: Float64Array, limit: number, enough: number): number {
    if (limit > 0 && this.squaredClearance(point) > limit * limit) return limit;
    const most = Math.min(limit, this.roughGap(point));
    return most < enough ? most : gapTo(this, point, most, enough);
  }

  private voxelAt(i: number, j: number, k: number): number {
    return (
      (((i + 0.5) | 0) +
        Math.imul((j + 0.5) | 0, this.rowStride) +
        Math.imul((k + 0.5) | 0, this.layerStride)) |
      0
    );
  }
}

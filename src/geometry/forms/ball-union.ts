import { isBuried } from '../balls/cavity.js';
import { type BallTree, buildBallTree, gapTo, largestRadius } from '../balls/tree.js';
import type { BallUnion } from '../balls/union.js';
import { type Unit, unitsOf } from '../balls/unit.js';
import { applyTransform } from '../transform.js';
import { distance, dot, type Vector, vector } from '../vector.js';
import type { Form } from './form.js';

/** Of a node, says whether to look at its children. Of a ball, whether to end the search. `centre` is reused. */
export type BallTest = (centre: Vector, radius: number, isBall: boolean) => boolean;

/** Many balls as one solid, so that a copy costs the same however many it has. */
export class BallUnionForm implements Form {
  readonly radius: number;
  readonly volume: number;
  readonly anchor: Vector;
  readonly units: Unit[];
  /** Per unit, the tree to search. */
  readonly trees: BallTree[];
  readonly trustsIndex: boolean;
  private readonly data: BallUnion;
  private readonly point = vector();
  private largestBall: number | undefined;

  /** The verifier does not trust the packer's index: it builds trees of its own, and uses no grid. */
  constructor(data: BallUnion, trustsIndex = true) {
    this.data = data;
    this.radius = data.radius;
    this.volume = data.volume;
    this.anchor = vector(data.anchor);
    this.units = unitsOf(data.clusters);
    this.trustsIndex = trustsIndex;
    this.trees = this.units.map(({ cluster }) => (trustsIndex ? cluster : ownTreeOf(cluster.balls)));
  }

  /** Inside, it is the depth in the one ball that covers the point best. */
  depth(point: Vector, limit: number): number {
    return -this.gap(point, limit, -limit);
  }

  /** To the nearest ball's surface. It is at most `limit`, and any gap below `enough` ends the search. */
  gap(point: Vector, limit: number, enough: number): number {
    let best = limit;
    for (let index = 0; index < this.units.length && best >= enough; index++) {
      const { cluster, toCluster, centre, radius } = this.units[index];
      if (distance(point, centre) >= radius + best) continue;
      const local = applyTransform(this.point, toCluster, point);
      best = this.trustsIndex
        ? cluster.gap(local, best, enough)
        : gapTo(this.trees[index], local, best, enough);
    }
    return best;
  }

  /** A quick lower bound on the gap, from the packer's index. It is 0 within a few voxels of a ball. */
  clearance(point: Vector): number {
    let least = Infinity;
    for (let index = 0; index < this.units.length; index++) {
      const { cluster, toCluster } = this.units[index];
      least = Math.min(least, cluster.squaredClearance(applyTransform(this.point, toCluster, point)));
    }
    return Math.sqrt(least);
  }

  /** The radius of its largest ball, which no depth exceeds. */
  get greatestDepth(): number {
    this.largestBall ??= this.data.clusters.reduce(
      (most, { cluster }) => Math.max(most, largestRadius(cluster.balls)),
      0,
    );
    return this.largestBall;
  }

  isInCavity(point: Vector): boolean {
    return this.data.exterior !== undefined && isBuried(this.data.exterior, point);
  }

  farthest(point: Vector): number {
    return this.greatest((centre) => distance(centre, point));
  }

  extent(direction: Vector): number {
    return this.greatest((centre) => dot(centre, direction));
  }

  /** Descends the sphere trees as far as `test` says. */
  someBall(test: BallTest): boolean {
    return this.units.some(({ toUnion }, index) => this.descend(this.trees[index], 0, toUnion, test));
  }

  /** The most that a measure takes on any ball, by branch and bound. It must change no faster than its point moves. */
  greatest(
    measure: (centre: Vector) => number,
    onBetter?: (centre: Vector, radius: number) => void,
    least = -Infinity,
  ): number {
    let best = least;
    this.someBall((centre, radius, isBall) => {
      const value = measure(centre) + radius;
      if (!isBall || value <= best) return value > best;
      best = value;
      onBetter?.(centre, radius);
      return false;
    });
    return best;
  }

  private descend(tree: BallTree, node: number, toUnion: Vector, test: BallTest): boolean {
    const { balls, nodes, links } = tree;
    if (!test(applyTransform(this.point, toUnion, nodes, 4 * node), nodes[4 * node + 3], false)) return false;
    const second = links[3 * node + 2];
    if (second !== 0)
      return this.descend(tree, node + 1, toUnion, test) || this.descend(tree, second, toUnion, test);
    for (let ball = links[3 * node]; ball < links[3 * node + 1]; ball++)
      if (test(applyTransform(this.point, toUnion, balls, 4 * ball), balls[4 * ball + 3], true)) return true;
    return false;
  }
}

const ownTrees = new WeakMap<Float64Array, BallTree>();

function ownTreeOf(balls: Float64Array): BallTree {
  const tree = ownTrees.get(balls) ?? buildBallTree(balls);
  ownTrees.set(balls, tree);
  return tree;
}

import { isPeriodic, someImage, wrapIntoBox } from '../geometry/periodic.js';
import { copy, type Vector, vector } from '../geometry/vector.js';
import type { Space } from '../recipe/plan.js';

const LEAF_POINTS = 8;

/** A balanced k-d tree over fixed points, which searches periodic images too. Its nodes are ranges of one array. */
export class PointIndex {
  private readonly points: Float64Array;
  private readonly ids: Int32Array;
  /** The axis that a range is split on, and where, stored at its middle. */
  private readonly axes: Uint8Array;
  private readonly planes: Float64Array;
  private readonly space: Space;
  private readonly longestPeriod: number;
  private readonly query = vector();
  /** Of the search under way; it may shrink. */
  private reachSquared = 0;

  constructor(points: ArrayLike<number>, space: Space) {
    this.points = new Float64Array(points);
    this.ids = new Int32Array(points.length / 3).map((_, id) => id);
    this.axes = new Uint8Array(this.ids.length);
    this.planes = new Float64Array(this.ids.length);
    this.space = space;
    this.longestPeriod = Math.max(...space.periods);
    if (isPeriodic(space))
      for (let at = 0; at < points.length; at += 3) wrapIntoBox(this.points.subarray(at, at + 3), space);
    this.split(0, this.ids.length);
  }

  /** The nearest point other than `except`. Without one, its id is -1. */
  nearest(point: Vector, except = -1): { id: number; distance: number } {
    let found = -1;
    const visit = (id: number, squared: number): void => {
      if (id === except) return;
      found = id;
      this.reachSquared = squared;
    };
    // No nearest image is farther along an axis than half its period.
    this.search(point, Infinity, this.longestPeriod / 2, visit);
    return { id: found, distance: Math.sqrt(this.reachSquared) };
  }

  /** A point is visited once per image in reach, and a reach beyond the box's length counts as that. */
  within(point: Vector, reach: number, visit: (id: number, squaredDistance: number) => void): void {
    this.search(point, reach, Math.min(reach, this.longestPeriod), visit);
  }

  private search(
    point: Vector,
    reach: number,
    imageReach: number,
    visit: (id: number, squared: number) => void,
  ): void {
    const { query, space } = this;
    this.reachSquared = reach * reach;
    wrapIntoBox(copy(query, point), space);
    this.descend(0, this.ids.length, visit);
    if (imageReach === 0) return;
    // The other images come second, when the reach has shrunk.
    const [x, y, z] = query;
    someImage(query, Math.min(imageReach, Math.sqrt(this.reachSquared)), space, () => {
      if (query[0] !== x || query[1] !== y || query[2] !== z) this.descend(0, this.ids.length, visit);
      return false;
    });
  }

  private descend(start: number, end: number, visit: (id: number, squared: number) => void): void {
    const { points, query } = this;
    if (end - start <= LEAF_POINTS) {
      for (let at = start; at < end; at++) {
        const squared =
          (points[3 * at] - query[0]) ** 2 +
          (points[3 * at + 1] - query[1]) ** 2 +
          (points[3 * at + 2] - query[2]) ** 2;
        if (squared < this.reachSquared) visit(this.ids[at], squared);
      }
      return;
    }
    const middle = (start + end) >>> 1;
    const offset = query[this.axes[middle]] - this.planes[middle];
    if (offset < 0) this.descend(start, middle, visit);
    else this.descend(middle, end, visit);
    if (offset * offset >= this.reachSquared) return;
    if (offset < 0) this.descend(middle, end, visit);
    else this.descend(start, middle, visit);
  }

  private split(start: number, end: number): void {
    if (end - start <= LEAF_POINTS) return;
    const axis = this.widestAxis(start, end);
    const middle = (start + end) >>> 1;
    this.select(start, end - 1, middle, axis);
    this.axes[middle] = axis;
    this.planes[middle] = this.points[3 * middle + axis];
    this.split(start, middle);
    this.split(middle, end);
  }

  /** Judged from a few of the points. */
  private widestAxis(start: number, end: number): number {
    const step = Math.ceil((end - start) / 32);
    let [widest, width] = [0, 0];
    for (let axis = 0; axis < 3; axis++) {
      let [low, high] = [Infinity, -Infinity];
      for (let at = start; at < end; at += step) {
        low = Math.min(low, this.points[3 * at + axis]);
        high = Math.max(high, this.points[3 * at + axis]);
      }
      if (high - low > width) [widest, width] = [axis, high - low];
    }
    return widest;
  }

  /** Hoare's selection: nothing before `rank` is then greater than it, and nothing after it less. */
  private select(first: number, last: number, rank: number, axis: number): void {
    const { points, ids } = this;
    for (let left = first, right = last; left < right; ) {
      const pivot = points[3 * rank + axis];
      let up = left;
      let down = right;
      while (up <= down) {
        while (points[3 * up + axis] < pivot) up++;
        while (points[3 * down + axis] > pivot) down--;
        if (up > down) break;
        for (let along = 0; along < 3; along++) swap(points, 3 * up + along, 3 * down + along);
        swap(ids, up++, down--);
      }
      if (down < rank) left = up;
      if (rank < up) right = down;
    }
  }
}

function swap(values: Float64Array | Int32Array, a: number, b: number): void {
  const value = values[a];
  values[a] = values[b];
  values[b] = value;
}

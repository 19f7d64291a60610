/** Point in polyhedron, by the crossing number of a ray. */
import { copy, type Vector, vector } from '../vector.js';
import type { Bvh } from './bvh.js';

/** A mesh is one or more closed shells. */
export interface Shells {
  /** Per triangle. */
  shellOf: Int32Array;
  /** Per shell: 1 if it holds matter, -1 if it is a cavity in another. */
  shellSigns: Int32Array;
}

/**
 * Tells inside from outside by counting each shell's crossings along +x, which does not depend on
 * how triangles are wound. Shells that cut through each other count as their union.
 */
export class Interior {
  private readonly bvh: Bvh;
  private readonly shells: Shells;
  private readonly point = vector();
  private readonly entered = new Set<number>();

  constructor(bvh: Bvh, shells: Shells) {
    this.bvh = bvh;
    this.shells = shells;
  }

  contains(point: Vector): boolean {
    let layers = 0;
    for (const shell of this.shellsAround(point)) layers += this.shells.shellSigns[shell];
    return layers > 0;
  }

  /** The set is reused by the next call. */
  shellsAround(point: Vector): ReadonlySet<number> {
    copy(this.point, point);
    if (this.entered.size > 0) this.entered.clear();
    this.bvh.some(this.rayMeetsBox, this.countCrossing);
    return this.entered;
  }

  private readonly rayMeetsBox = (box: number): boolean => {
    const { point } = this;
    const { boxes } = this.bvh;
    return (
      point[1] >= boxes[box + 1] &&
      point[1] <= boxes[box + 4] &&
      point[2] >= boxes[box + 2] &&
      point[2] <= boxes[box + 5] &&
      point[0] <= boxes[box + 3]
    );
  };

  /**
   * Cuts the triangle at the ray's z. An edge is always read from its lower end, so the two
   * triangles that share it get the same cut, and a ray through it is counted exactly once.
   */
  private readonly countCrossing = (at: number): boolean => {
    const { point } = this;
    const { corners } = this.bvh;
    let leftX = Number.NaN;
    let leftY = Number.NaN;
    let rightX = Number.NaN;
    let rightY = Number.NaN;
    for (let corner = 0; corner < 9; corner += 3) {
      const from = at + corner;
      const to = at + ((corner + 3) % 9);
      const low = corners[from + 2] < corners[to + 2] ? from : to;
      const high = from + to - low;
      if (corners[low + 2] > point[2] || corners[high + 2] <= point[2]) continue;
      const share = (point[2] - corners[low + 2]) / (corners[high + 2] - corners[low + 2]);
      const x = corners[low] + share * (corners[high] - corners[low]);
      const y = corners[low + 1] + share * (corners[high + 1] - corners[low + 1]);
      if (y <= point[1]) {
        leftX = x;
        leftY = y;
      } else {
        rightX = x;
        rightY = y;
      }
    }
    // NaN, and so no crossing, unless the cut has an end on each side of the ray.
    if (leftX + ((point[1] - leftY) / (rightY - leftY)) * (rightX - leftX) > point[0]) {
      const shell = this.shells.shellOf[at / 9];
      if (!this.entered.delete(shell)) this.entered.add(shell);
    }
    return false;
  };
}

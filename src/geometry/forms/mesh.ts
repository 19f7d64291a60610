import { Bvh } from '../mesh/bvh.js';
import { Interior } from '../mesh/interior.js';
import { INSIDE, labelOfBall, NEAR } from '../mesh/labels.js';
import type { MeshData } from '../mesh/prepare.js';
import { distance, norm, type Vector, vector } from '../vector.js';
import type { Form } from './form.js';

export class MeshForm implements Form {
  readonly radius: number;
  readonly volume: number;
  readonly data: MeshData;
  readonly bvh: Bvh;
  private readonly interior: Interior;
  private readonly trustsLabels: boolean;
  private readonly onSurface = vector();

  /** The verifier does not trust the labels, so that a mistake in them cannot hide itself. */
  constructor(data: MeshData, trustsLabels = true) {
    this.data = data;
    this.radius = data.radius;
    this.volume = data.volume;
    this.bvh = new Bvh(data);
    this.interior = new Interior(this.bvh, data);
    this.trustsLabels = trustsLabels;
  }

  /** INSIDE or OUTSIDE if that is quickly known of the whole ball, else NEAR. */
  sideOfBall(centre: Vector, radius: number): number {
    return this.trustsLabels ? labelOfBall(this.data.labels, centre, radius) : NEAR;
  }

  contains(point: Vector): boolean {
    const side = this.sideOfBall(point, 0);
    return side === NEAR ? this.interior.contains(point) : side === INSIDE;
  }

  /** At most `limit`. */
  distanceTo(point: Vector, limit: number): number {
    if (this.sideOfBall(point, limit) !== NEAR || this.bvh.nearest(this.onSurface, point, limit) < 0)
      return limit;
    return distance(point, this.onSurface);
  }

  depth(point: Vector, limit: number): number {
    const gap = this.distanceTo(point, limit);
    return this.contains(point) ? gap : -gap;
  }

  farthest(point: Vector): number {
    const { corners } = this.data;
    let most = 0;
    for (let at = 0; at < corners.length; at += 3) {
      most = Math.max(
        most,
        norm(corners[at] - point[0], corners[at + 1] - point[1], corners[at + 2] - point[2]),
      );
    }
    return most;
  }

  extent(direction: Vector): number {
    const { corners, boxes } = this.data;
    // Along an axis, the root of the BVH has it.
    for (let axis = 0; axis < 3; axis++)
      if (Math.abs(direction[axis]) === 1) return direction[axis] > 0 ? boxes[3 + axis] : -boxes[axis];
    let most = -Infinity;
    for (let at = 0; at < corners.length; at += 3) {
      most = Math.max(
        most,
        corners[at] * direction[0] + corners[at + 1] * direction[1] + corners[at + 2] * direction[2],
      );
    }
    return most;
  }
}

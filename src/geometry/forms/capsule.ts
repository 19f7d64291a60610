import { norm, set, unitAlong, type Vector } from '../vector.js';
import type { ConvexForm, Spine } from './form.js';

/** A segment along z, swollen by its radius: one link of a fibre. */
export class CapsuleForm implements ConvexForm {
  readonly rounding: number;
  readonly radius: number;
  readonly volume: number;
  readonly spine: Spine;
  readonly halfLength: number;

  constructor(tubeRadius: number, halfLength: number) {
    this.rounding = tubeRadius;
    this.halfLength = halfLength;
    this.radius = tubeRadius + halfLength;
    // Without the round ends, which lie inside the neighbouring links.
    this.volume = 2 * Math.PI * tubeRadius ** 2 * halfLength;
    const itself = { halfLength, radius: tubeRadius };
    this.spine = { axis: unitAlong(2), outer: itself, inner: itself };
  }

  depth(point: Vector): number {
    return this.rounding - norm(point[0], point[1], Math.max(Math.abs(point[2]) - this.halfLength, 0));
  }

  farthest(point: Vector): number {
    return this.rounding + norm(point[0], point[1], Math.abs(point[2]) + this.halfLength);
  }

  extent(direction: Vector): number {
    return this.rounding + Math.abs(direction[2]) * this.halfLength;
  }

  support(out: Vector, direction: Vector): void {
    set(out, 0, 0, direction[2] < 0 ? -this.halfLength : this.halfLength);
  }
}

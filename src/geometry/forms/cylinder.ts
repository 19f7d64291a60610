import { norm, set, unitAlong, type Vector } from '../vector.js';
import type { ConvexForm, Spine } from './form.js';

/** Along z, with flat caps. */
export class CylinderForm implements ConvexForm {
  readonly rounding = 0;
  readonly radius: number;
  readonly volume: number;
  readonly capRadius: number;
  readonly halfLength: number;
  readonly spine: Spine;

  constructor(capRadius: number, halfLength: number) {
    this.capRadius = capRadius;
    this.halfLength = halfLength;
    this.radius = norm(capRadius, halfLength, 0);
    this.volume = 2 * Math.PI * capRadius ** 2 * halfLength;
    const thin = Math.min(capRadius, halfLength);
    this.spine = {
      axis: unitAlong(2),
      outer: { halfLength, radius: capRadius },
      inner: { halfLength: halfLength - thin, radius: thin },
    };
  }

  depth(point: Vector): number {
    const across = fromAxis(point) - this.capRadius;
    const along = Math.abs(point[2]) - this.halfLength;
    const outermost = Math.max(across, along);
    return outermost <= 0 ? -outermost : -norm(Math.max(across, 0), Math.max(along, 0), 0);
  }

  farthest(point: Vector): number {
    return norm(fromAxis(point) + this.capRadius, Math.abs(point[2]) + this.halfLength, 0);
  }

  extent(direction: Vector): number {
    return fromAxis(direction) * this.capRadius + Math.abs(direction[2]) * this.halfLength;
  }

  support(out: Vector, direction: Vector): void {
    const toRim = this.capRadius / (fromAxis(direction) || 1);
    set(
      out,
      direction[0] * toRim,
      direction[1] * toRim,
      direction[2] < 0 ? -this.halfLength : this.halfLength,
    );
  }
}

function fromAxis(point: Vector): number {
  return norm(point[0], point[1], 0);
}

import { norm, set, unitAlong, type Vec3, type Vector, vector } from '../vector.js';
import type { ConvexForm, Spine } from './form.js';

export class BoxForm implements ConvexForm {
  readonly rounding = 0;
  readonly radius: number;
  readonly volume: number;
  readonly half: Vector;
  readonly spine: Spine;

  constructor(halfEdges: Vec3) {
    this.half = vector(halfEdges);
    this.radius = norm(...halfEdges);
    this.volume = 8 * halfEdges[0] * halfEdges[1] * halfEdges[2];
    const [thin, middle, long] = [...halfEdges].sort((a, b) => a - b);
    this.spine = {
      axis: unitAlong(halfEdges.indexOf(long)),
      outer: { halfLength: long, radius: norm(thin, middle, 0) },
      inner: { halfLength: long - thin, radius: thin },
    };
  }

  depth(point: Vector): number {
    const x = Math.abs(point[0]) - this.half[0];
    const y = Math.abs(point[1]) - this.half[1];
    const z = Math.abs(point[2]) - this.half[2];
    const outermost = Math.max(x, y, z);
    return outermost <= 0 ? -outermost : -norm(Math.max(x, 0), Math.max(y, 0), Math.max(z, 0));
  }

  farthest(point: Vector): number {
    const { half } = this;
    return norm(Math.abs(point[0]) + half[0], Math.abs(point[1]) + half[1], Math.abs(point[2]) + half[2]);
  }

  extent(direction: Vector): number {
    const { half } = this;
    return (
      Math.abs(direction[0]) * half[0] + Math.abs(direction[1]) * half[1] + Math.abs(direction[2]) * half[2]
    );
  }

  support(out: Vector, direction: Vector): void {
    const { half } = this;
    set(
      out,
      direction[0] < 0 ? -half[0] : half[0],
      direction[1] < 0 ? -half[1] : half[1],
      direction[2] < 0 ? -half[2] : half[2],
    );
  }
}

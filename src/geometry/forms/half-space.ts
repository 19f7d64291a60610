import { type Bounds, diagonalOf, length, sidesOf, type Vector } from '../vector.js';
import type { Form } from './form.js';

/** All that lies below a plane through the origin. Its bounding ball reaches well beyond the box. */
export class HalfSpaceForm implements Form {
  readonly radius: number;
  /** Within the box. */
  readonly volume: number;
  readonly axis: number;
  readonly box: Bounds;

  constructor(axis: number, box: Bounds) {
    this.axis = axis;
    this.box = box;
    this.radius = 2 * diagonalOf(box);
    this.volume = sidesOf(box).reduce(
      (volume, side, along) => volume * (along === axis ? -box[0][axis] : side),
      1,
    );
  }

  depth(point: Vector): number {
    return -point[this.axis];
  }

  farthest(point: Vector): number {
    return length(point) + this.radius;
  }

  extent(direction: Vector): number {
    return direction[this.axis] > 0
      ? this.radius * Math.sqrt(Math.max(0, 1 - direction[this.axis] ** 2))
      : this.radius;
  }
}

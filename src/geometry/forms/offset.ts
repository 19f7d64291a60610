import type { AnyForm } from '../solid.js';
import type { Vector } from '../vector.js';
import type { Form } from './form.js';

/** A form grown by a distance, or shrunk by a negative one: a face of a thick membrane. */
export class OffsetForm implements Form {
  readonly radius: number;
  /** The base's. */
  readonly volume: number;
  readonly base: Exclude<AnyForm, OffsetForm>;
  readonly offset: number;

  constructor(base: Exclude<AnyForm, OffsetForm>, offset: number) {
    this.base = base;
    this.offset = offset;
    this.radius = base.radius + offset;
    this.volume = base.volume;
  }

  depth(point: Vector, limit: number): number {
    // The base may cut its answer off at the limit, where the sign of the sum must still be right.
    return this.base.depth(point, limit + 2 * Math.abs(this.offset)) + this.offset;
  }

  farthest(point: Vector): number {
    return this.base.farthest(point) + this.offset;
  }

  extent(direction: Vector): number {
    return this.base.extent(direction) + this.offset;
  }
}

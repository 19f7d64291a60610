import { moveToNearestImage } from '../../geometry/periodic.js';
import type { Solid } from '../../geometry/solid.js';
import { copy, type Vector, vector } from '../../geometry/vector.js';
import type { Plan, Space } from '../../recipe/plan.js';

/** One placed copy of a compartment. A fixed one is seen through the box as through a window; any other wraps with it. */
export class CompartmentCopy {
  readonly solid: Solid;
  readonly wraps: boolean;
  private readonly origin: Vector;
  private readonly space: Space;

  constructor({ members, space }: Plan, member: number, solid: Solid) {
    this.solid = solid;
    this.wraps = !members[member].membrane?.fixedAt;
    this.origin = vector(solid.centre);
    this.space = space;
  }

  /** Moves to the image nearest a point. It starts from the origin, or rounding would depend on a thread's past. */
  follow(point: Vector): void {
    if (this.wraps) moveToNearestImage(copy(this.solid.centre, this.origin), point, this.space);
  }
}

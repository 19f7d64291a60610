import { offsetSolid } from '../../geometry/enclosure.js';
import { moveToNearestImage } from '../../geometry/periodic.js';
import { Solid } from '../../geometry/solid.js';
import { copy, type Vector, vector } from '../../geometry/vector.js';
import { skinOf } from '../../recipe/capacity.js';
import type { Plan, RegionName, Space } from '../../recipe/plan.js';

/** One placed copy of a compartment. A fixed one is seen through the box as through a window; any other wraps with it. */
export class CompartmentCopy {
  /** Within the middle of its membrane, its inner face and its outer face. They share one centre. */
  readonly solid: Solid;
  readonly inner: Solid;
  readonly outer: Solid;
  readonly wraps: boolean;
  private readonly origin: Vector;
  private readonly space: Space;

  constructor({ members, space }: Plan, member: number, outer: Solid) {
    const skin = skinOf(members[member]);
    this.outer = outer;
    this.solid = offsetSolid(new Solid(outer.centre), outer, -skin);
    this.inner = offsetSolid(new Solid(outer.centre), this.solid, -skin);
    this.wraps = !members[member].membrane?.fixedAt;
    this.origin = vector(outer.centre);
    this.space = space;
  }

  /** The face that the bodies of a leaflet rest on. */
  faceOf(region: RegionName): Solid {
    return region === 'inner_leaflet' ? this.inner : this.outer;
  }

  /** Moves to the image nearest a point. It starts from the origin, or rounding would depend on a thread's past. */
  follow(point: Vector): void {
    if (this.wraps) moveToNearestImage(copy(this.solid.centre, this.origin), point, this.space);
  }
}

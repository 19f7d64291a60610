/** The distance field of a membrane. Its greatest value is found by a beam search. */

import type { Solid } from '../../geometry/solid.js';
import { distanceOut, nearestOnSurface } from '../../geometry/surface.js';
import {
  type Bounds,
  clamp,
  distance,
  intersection,
  normalize,
  perAxis,
  set,
  sidesOf,
  subtract,
  unitAlong,
  type Vec3,
  vector,
} from '../../geometry/vector.js';
import { EXTERIOR } from '../../recipe/plan.js';
import type { CompartmentCopy } from '../space/compartment-copy.js';
import { Neighbours } from '../state/neighbours.js';
import type { PackingState } from '../state/packing-state.js';
import type { DistanceField } from './distance-field.js';

const COARSE_STEPS = 14;
const BEAM = 12;

/**
 * The distance to a compartment's membrane, defined within its parent. With several copies, the one
 * whose centre is nearest counts. Scaled, it is the share of the way out to the parent's membrane.
 */
export class MembraneDistance implements DistanceField {
  readonly range: [number, number];
  private readonly state: PackingState;
  private readonly index: number;
  private readonly scaled: boolean;
  private readonly copies: Neighbours;
  private readonly compartments = new Map<number, { own: CompartmentCopy; parent?: CompartmentCopy }>();
  private readonly foot = vector();
  private readonly ray = vector();
  private readonly normal = vector();

  constructor(state: PackingState, index: number, scaled: boolean) {
    this.state = state;
    this.index = index;
    this.scaled = scaled;
    this.copies = new Neighbours(state, [index]);
    this.range = [0, scaled ? 1 : this.findGreatest()];
  }

  measure(point: Float64Array): number {
    const pair = this.nearestCopy(point);
    if (!pair || (pair.parent && pair.parent.depth(point, Number.MIN_VALUE) < 0)) return Number.NaN;
    const { own, parent } = pair;
    const gap = distance(point, this.footOn(own, point));
    if (!this.scaled || !parent || gap < 1e-9 * own.radius) return this.scaled ? 0 : gap;
    if (own.depth(point, Number.MIN_VALUE) > 0) return Number.NaN;
    const beyond = distanceOut(parent, point, normalize(this.ray, subtract(this.ray, point, this.foot)));
    return gap / (gap + beyond);
  }

  bound(out: Float64Array, point: Float64Array, radius: number): void {
    const pair = this.nearestCopy(point);
    set(out, 0, Infinity, 1);
    if (!pair) return;
    const { own, parent } = pair;
    const gap = distance(point, this.footOn(own, point));
    if (this.state.populations[this.index].placed > 1) {
      // Another copy may be the nearest for part of the patch.
      const { largestReach } = this.copies;
      if (!this.scaled) out[0] = distance(point, own.centre) - largestReach - radius;
    } else if (this.scaled && parent) {
      out[0] = (gap - radius) / (2 * parent.radius);
    } else {
      set(
        out,
        gap - radius,
        gap + radius,
        Number(parent !== undefined && parent.depth(point, radius) < radius),
      );
    }
  }

  direction(out: Float64Array, point: Float64Array): void {
    const pair = this.nearestCopy(point);
    if (pair) normalize(out, subtract(out, point, this.footOn(pair.own, point)));
    else out.fill(0);
  }

  private nearestCopy(point: Float64Array): { own: Solid; parent?: Solid } | undefined {
    const { state, index } = this;
    const { placed, columns } = state.populations[index];
    if (placed === 0) return undefined;
    const copy = placed === 1 ? 0 : (this.copies.nearest(point)?.piece ?? 0);
    const { host } = state.plan.members[index];
    const pair = this.compartments.get(copy) ?? {
      own: state.compartmentCopy(index, copy),
      parent: host === EXTERIOR ? undefined : state.compartmentCopy(host, columns.hosts?.[copy] ?? 0),
    };
    this.compartments.set(copy, pair);
    pair.own.follow(point);
    pair.parent?.follow(point);
    return { own: pair.own.solid, parent: pair.parent?.solid };
  }

  private footOn(solid: Solid, point: Float64Array): Float64Array {
    return nearestOnSurface(this.foot, this.normal, solid, point);
  }

  /** A coarse scan, then a closer and closer look around the best points. */
  private findGreatest(): number {
    const zone = this.zone();
    let step = sidesOf(zone).map((side) => side / COARSE_STEPS);
    const around = (centre: Vec3, reach: number): { at: Vec3; value: number }[] =>
      Array.from({ length: (2 * reach + 1) ** 3 }, (_, cell) => {
        const steps = perAxis(
          (axis) => (Math.floor(cell / (2 * reach + 1) ** axis) % (2 * reach + 1)) - reach,
        );
        const at = perAxis((axis) =>
          clamp(centre[axis] + steps[axis] * step[axis], zone[0][axis], zone[1][axis]),
        );
        return { at, value: this.measure(vector(at)) || 0 };
      });
    let best = around(
      perAxis((axis) => (zone[0][axis] + zone[1][axis]) / 2),
      COARSE_STEPS / 2,
    );
    for (let level = 0; level < 6; level++) {
      const distinct = [...new Map(best.map((entry) => [String(entry.at), entry])).values()];
      step = step.map((length) => length / 2);
      best = distinct
        .sort((a, b) => b.value - a.value)
        .slice(0, BEAM)
        .flatMap(({ at }) => around(at, 1));
    }
    return best.reduce((most, { value }) => Math.max(most, value), 0);
  }

  private zone(): Bounds {
    const { members, space } = this.state.plan;
    const { host } = members[this.index];
    if (host === EXTERIOR || this.state.populations[host].placed === 0) return space.box;
    // Copies of a parent are alike enough for the first to stand for all.
    const parent = this.state.membraneOf(host, 0);
    const face = (sign: number): Vec3 => perAxis((along) => sign * parent.extent(unitAlong(along, sign)));
    return intersection([face(-1), face(1)], space.box);
  }
}

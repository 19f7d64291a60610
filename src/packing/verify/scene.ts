import type { Body } from '../../geometry/body.js';
import { Solid } from '../../geometry/solid.js';
import { bodyOf, modelOf } from '../../recipe/capacity.js';
import { EXTERIOR, type Plan } from '../../recipe/plan.js';
import type { Packing } from '../result.js';
import { loadPose } from '../state/pose.js';

/** A copy of a member. */
export interface Copy {
  member: number;
  copy: number;
}

/** A finished packing as solids, rebuilt from its columns alone. */
export class Scene {
  readonly plan: Plan;
  readonly packing: Packing;
  private readonly bodies: Body[] = [];

  constructor(plan: Plan, packing: Packing) {
    this.plan = plan;
    this.packing = packing;
  }

  /** The member's one body, moved to a piece. */
  body(member: number, piece: number): Body {
    const own = this.plan.members[member];
    this.bodies[member] ??= bodyOf(own, modelOf(own, false));
    return loadPose(this.bodies[member], own.shape, this.packing.members[member], piece);
  }

  /** Out to its outer face. */
  membrane({ member, copy }: Copy): Solid {
    return new Solid().copyFrom(this.body(member, copy).part(0));
  }

  /** The compartments around a copy, innermost first. */
  hostsOf(inner: Copy): Copy[] {
    const { host, hosts } = this.packing.members[inner.member];
    if (host === EXTERIOR) return [];
    const outer = { member: host, copy: hosts?.[inner.copy] ?? 0 };
    return [outer, ...this.hostsOf(outer)];
  }

  isWithin(inner: Copy, outer: Copy): boolean {
    return this.hostsOf(inner).some(({ member, copy }) => member === outer.member && copy === outer.copy);
  }

  describe({ member, copy }: Copy): string {
    return `copy ${copy} of "${this.plan.members[member].name}"`;
  }
}

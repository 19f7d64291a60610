import type { FibreShape } from '../../../geometry/shape.js';
import { clamp, copy, distance } from '../../../geometry/vector.js';
import type { Chain } from './chain.js';

/** Of the length that is left: a ring heads home once the way there takes this much. */
const STRAYED = 0.3;
const MOST_PULL = 0.9;

/** Leads a ring's end back to its start, from behind, so that it arrives heading the way that the ring set out. */
export class Homing {
  private readonly chain: Chain;
  private readonly lead: Chain | undefined;
  private readonly shape: FibreShape;

  constructor(chain: Chain, lead: Chain | undefined, shape: FibreShape) {
    this.chain = chain;
    this.lead = lead;
    this.shape = shape;
  }

  isOutOfReach(joint: Float64Array, links: number): boolean {
    const { segments, segmentLength } = this.shape;
    return distance(joint, this.chain.joint(0)) > (segments - links) * segmentLength;
  }

  /** How strongly, from 0 to 1, a joint is drawn to the `goal` that this gives. */
  pull(goal: Float64Array, joint: Float64Array, links: number): number {
    const { chain, lead } = this;
    const { segments, segmentLength } = this.shape;
    const away = distance(joint, chain.joint(0)) / segmentLength;
    // It aims at the lead's far end, and at nearer joints of it as it comes closer.
    const behind = Math.min(lead?.links ?? 0, Math.floor(away / 2));
    copy(goal, (lead ?? chain).joint(behind));
    const needed = (distance(goal, joint) / segmentLength + behind) / (segments - links);
    return clamp((needed - STRAYED) / (1 - STRAYED), 0, MOST_PULL);
  }
}

import type { FibreShape } from '../../../geometry/shape.js';
import { distance, length, subtract, vector } from '../../../geometry/vector.js';
import type { Chain } from './chain.js';

/** Of the length that is left: a ring heads home once the way there takes this much. */
const STRAYED = 0.3;
const MOST_DRAWS = 12;

/** Leads a ring's end back to its start, from behind, so that it arrives heading the way that the ring set out. */
export class Homing {
  /** From the point last asked about. */
  readonly homeward = vector();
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

  /** How many more directions to draw at a joint, of which the most homeward is taken. */
  urgency(joint: Float64Array, links: number): number {
    const { chain, lead, homeward } = this;
    const { segments, segmentLength } = this.shape;
    const away = distance(joint, chain.joint(0)) / segmentLength;
    // It aims at the lead's far end, and at nearer joints of it as it comes closer.
    const behind = Math.min(lead?.links ?? 0, Math.floor(away / 2));
    subtract(homeward, (lead ?? chain).joint(behind), joint);
    const needed = (length(homeward) / segmentLength + behind) / (segments - links);
    return needed < STRAYED ? 0 : Math.min(MOST_DRAWS, Math.floor((needed / STRAYED) ** 2 * 0.8));
  }
}

import type { Batch } from '../../placement/batch.js';

/** How far a fibre's joints keep from the box's walls and from membranes. */
export interface JointGaps {
  walls: number;
  membranes: number;
}

/** The recipe's cutoffs, or the tube's radius where all of it must stay on its side. */
export function jointGapsOf({ member, space }: Batch, radius: number): JointGaps {
  return {
    walls: Math.max(member.wallGap, space.wholeInBox ? radius : 0),
    membranes: Math.max(member.membraneGap, space.wholeInMembranes ? radius : 0),
  };
}

import { isPlainBalls } from '../../geometry/shape.js';
import { partsPerCopy } from '../../recipe/capacity.js';
import type { Plan } from '../../recipe/plan.js';
import { drawCounts } from '../schedule/draws.js';
import { capacitiesOf } from './demands.js';

/** Peak resident bytes, rounded up from measurements. */
const BYTES = { perBall: 70, perTurnedPart: 110, perBody: 50, perDensifiedPart: 700 };

/** What a packing will hold at its peak, roughly. Far more is reserved, but never touched. */
export function estimateMemory(plan: Plan, seed: number): number {
  const capacities = capacitiesOf(plan, drawCounts(plan, seed));
  return plan.members.reduce((bytes, member, index) => {
    const perPart =
      (isPlainBalls(member.shape) ? BYTES.perBall : BYTES.perTurnedPart) +
      (plan.densify ? BYTES.perDensifiedPart : 0);
    return bytes + capacities[index] * (BYTES.perBody + perPart * partsPerCopy(member));
  }, 0);
}

import type { Plan } from '../../recipe/plan.js';
import type { Packing } from '../result.js';
import { findEscape } from './containment.js';
import { findOverlap } from './overlap.js';
import { Scene } from './scene.js';
import type { Share } from './slab.js';

/** The first broken guarantee in one share of a packing. All shares together cover it. */
export function findViolation(
  plan: Plan,
  packing: Packing,
  share: Share = { index: 0, of: 1 },
): string | undefined {
  const scene = new Scene(plan, packing);
  return findEscape(scene, share) ?? findOverlap(scene, share);
}

import { findEscape } from './containment.js';
import { findOverlap } from './overlap.js';
import type { Scene } from './scene.js';
import type { Share } from './slab.js';

/** The first broken guarantee in one share of a packing. All shares together cover it. */
export function findViolation(scene: Scene, share: Share = { index: 0, of: 1 }): string | undefined {
  return findEscape(scene, share) ?? findOverlap(scene, share);
}

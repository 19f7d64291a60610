import type { Verdict } from './gjk.js';

/** Touching is allowed, so solids are shrunk by a hair before they are compared. */
export interface Tolerance {
  shrink: number;
  /** Whether a contact that rounding leaves open counts as an overlap. */
  cautious: boolean;
  /** Only matter counts: a structure's cavities are open. */
  hollow?: boolean;
}

export function isOverlap(verdict: Verdict, { cautious }: Tolerance): boolean {
  return verdict === 'overlapping' || (cautious && verdict === 'unsure');
}

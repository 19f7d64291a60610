import type { ObjectFields } from '../schema/object.js';

/** The ways to ask for copies other than by counting them. They add up. */
export const AMOUNTS = ['molarity', 'volume_fraction', 'mass_concentration'] as const;

/** Copies per Å³ at 1 mol/L, as cellPACK rounds it. */
export const PER_CUBIC_ANGSTROM = 0.0006022;

export function asksByAmount(fields: ObjectFields): boolean {
  return AMOUNTS.some((field) => fields[field]);
}

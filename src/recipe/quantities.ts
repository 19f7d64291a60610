/** The units that people write beside numbers. */

export type Measure = 'length' | 'molarity' | 'massConcentration' | 'mass' | 'fraction';

export interface WrittenUnit {
  spelling: RegExp;
  measures: Measure;
  /** To ångström, mol/L, g/L, daltons or a share of 1. */
  factor: number;
}

/** A figure, in any country's spelling, then perhaps a unit. */
export const QUANTITY = /^\s*([-+−]?[.,]?\d(?:[\d.,'’\s]{0,40}\d)?\.?(?:[eE][-+]?\d+)?)\s*(\S.*)?$/;

export const UNITS: WrittenUnit[] = [
  { spelling: /^([A\u00c5\u212b]|[aå]ngstr[oö]ms?)$/i, measures: 'length', factor: 1 },
  { spelling: /^nm$/, measures: 'length', factor: 10 },
  { spelling: /^[uµμ]m$/, measures: 'length', factor: 1e4 },
  { spelling: /^(M|mol\/[lL])$/, measures: 'molarity', factor: 1 },
  { spelling: /^m(M|mol\/[lL])$/, measures: 'molarity', factor: 1e-3 },
  { spelling: /^[uµμ](M|mol\/[lL])$/, measures: 'molarity', factor: 1e-6 },
  { spelling: /^n(M|mol\/[lL])$/, measures: 'molarity', factor: 1e-9 },
  { spelling: /^(g\/l|mg\/ml)$/i, measures: 'massConcentration', factor: 1 },
  { spelling: /^(mg\/l|[uµμ]g\/ml)$/i, measures: 'massConcentration', factor: 1e-3 },
  { spelling: /^(da|daltons?|g\/mol)$/i, measures: 'mass', factor: 1 },
  { spelling: /^kda$/i, measures: 'mass', factor: 1e3 },
  { spelling: /^mda$/i, measures: 'mass', factor: 1e6 },
  { spelling: /^%$/, measures: 'fraction', factor: 0.01 },
];

/** A protein's, in Å³. */
export const VOLUME_PER_DALTON = 1.21;

/** For a message: three significant digits, or the whole number. */
export function roughly(value: number): number {
  return Math.abs(value) >= 100 ? Math.round(value) : Number(value.toPrecision(3));
}

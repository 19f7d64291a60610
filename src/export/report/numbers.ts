/** Numbers as the report prints them. */
import type { Spread } from '../../analysis/statistics.js';

/** Whole from 1,000 up, else to three digits. What rounding leaves of a zero is shown as one. */
export function numberText(value: number): string {
  const digits = Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return (Math.abs(value) < 1e-9 ? 0 : value).toLocaleString('en', digits);
}

export function percentText(share: number): string {
  return `${numberText(100 * share)}%`;
}

export function spreadText(spread: Spread | null | undefined, text = numberText): string {
  if (!spread) return '–';
  const varies = spread.sd !== null && spread.sd > 1e-6 * Math.max(Math.abs(spread.mean), 1e-3);
  return varies ? `${text(spread.mean)} ± ${text(Number(spread.sd?.toPrecision(2)))}` : text(spread.mean);
}

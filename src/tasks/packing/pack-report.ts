import { summariseWarnings } from '../../input/warnings.js';
import type { Report } from '../report.js';

export type PackReport = Report<{
  seed: number;
  requested: number;
  placed: number;
  overlaps: number;
  /** Per stage. */
  seconds: Record<string, number>;
  /** Present if there are several. */
  replicates?: { seed: number; requested: number; placed: number }[];
}>;

/** One report for all replicates, whose warnings say which they are about. */
export function combineReports(reports: PackReport[]): PackReport {
  if (reports.length === 1) return reports[0];
  const replicates = reports.map(({ summary }) => summary);
  const total = (figure: (summary: PackReport['summary']) => number): number =>
    replicates.reduce((sum, summary) => sum + figure(summary), 0);
  const stages = Object.keys(replicates[0].seconds);
  return {
    warnings: summariseWarnings(
      reports.flatMap(({ warnings }, replicate) =>
        warnings.map((warning) => ({ ...warning, message: `Replicate ${replicate}: ${warning.message}` })),
      ),
    ),
    summary: {
      seed: replicates[0].seed,
      requested: total(({ requested }) => requested),
      placed: total(({ placed }) => placed),
      overlaps: total(({ overlaps }) => overlaps),
      seconds: Object.fromEntries(
        stages.map((stage) => [stage, roundSeconds(total(({ seconds }) => seconds[stage]))]),
      ),
      replicates: replicates.map(({ seed, requested, placed }) => ({ seed, requested, placed })),
    },
  };
}

export function roundSeconds(seconds: number): number {
  return Number(seconds.toFixed(4));
}

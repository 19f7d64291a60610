import { type Fault, invalid } from '../input/fault.js';
import { type OnProgress, readCsv } from './csv/read.js';
import { drawKmcStep, type KmcOptions, type KmcStep } from './kmc.js';
import { groupBySteps, ReactionRecipe, type Timespan } from './recipe.js';
import { checkReactionIndex, type SpanTable, sharesOf, tabulate } from './spans.js';
import { parseSteps, printSteps } from './steps.js';
import { type RateProfile, rateProfile, type WindowPage, windowPage, windowSizes } from './windows.js';

/** An aggregated collection as plain data. It is the one stored result, from which all else derives. */
export interface Analysis extends RateProfile {
  version: 1;
  /** The aggregated index of each row of the file. */
  reactionOfRow: Uint32Array;
  /** How many spans each row has. Absent in results of store format 1, whose rows cannot be told apart. */
  spansOfRow?: Uint32Array;
  pickedRow: number | null;
  /** The steps cell of each reaction, in today's dialect. */
  steps: string[];
  spans: SpanTable;
  /** Null when nothing can react. */
  shares: Float64Array | null;
}

/** Roughly how much of the time goes on reading. */
const READING = 0.7;
const DEFAULT_PAGE_WINDOWS = 100;
const MOST_PAGE_ENTRIES = 4_000_000;

export function analyse(
  csv: string | Uint8Array,
  onProgress?: OnProgress,
): { analysis: Analysis; warnings: Fault[] } {
  const { recipes, pickedRow, warnings } = readCsv(csv, (fraction) =>
    onProgress?.(READING * Math.min(1, fraction)),
  );
  const groups = groupBySteps(recipes);
  const reactionOfRow = new Uint32Array(recipes.length);
  for (const [reaction, rows] of groups.entries()) for (const row of rows) reactionOfRow[row] = reaction;
  const steps = groups.map(([row]) => printSteps(recipes[row].steps));
  const spans = tabulate(groups.map((rows) => rows.map((row) => recipes[row])));
  onProgress?.(0.8);
  const shares = sharesOf(spans);
  if (!shares)
    warnings.push({ path: '', message: 'Nothing can react: no rate above zero lasts for any time.' });
  const profile = rateProfile(spans);
  onProgress?.(0.95);
  const spansOfRow = Uint32Array.from(recipes, ({ rates }) => rates.length);
  return {
    analysis: { version: 1, reactionOfRow, spansOfRow, pickedRow, steps, spans, shares, ...profile },
    warnings,
  };
}

export function pickedReaction({ pickedRow, reactionOfRow }: Analysis): number | null {
  return pickedRow === null ? null : reactionOfRow[pickedRow];
}

/** The spans of each row of the file, as they were before aggregation. */
function rowSpans({ spans, reactionOfRow, spansOfRow }: Analysis): SpanTable | undefined {
  if (!spansOfRow) return undefined;
  const next = spans.offsets.slice();
  const offsets = new Uint32Array(spansOfRow.length + 1);
  const order = new Uint32Array(spans.rates.length);
  for (const [row, count] of spansOfRow.entries()) {
    offsets[row + 1] = offsets[row] + count;
    for (let span = offsets[row]; span < offsets[row + 1]; span++) order[span] = next[reactionOfRow[row]]++;
  }
  const sorted = (column: Float64Array): Float64Array => column.map((_, span) => column[order[span]]);
  const spellings = spans.spellings.map((_, span) => spans.spellings[order[span]]);
  return {
    offsets,
    starts: sorted(spans.starts),
    ends: sorted(spans.ends),
    rates: sorted(spans.rates),
    spellings,
  };
}

/** As in KIMMDY, `rfkmc` draws among the rows, so that each keeps its own time. The others draw among the reactions. */
export function selectReactions(analysis: Analysis, options: KmcOptions): KmcStep {
  const rows = (options.algorithm ?? 'rfkmc') === 'rfkmc' ? rowSpans(analysis) : undefined;
  if (!rows) return drawKmcStep(analysis.spans, options, analysis);
  const step = drawKmcStep(rows, options);
  return { ...step, reactions: step.reactions.map((row) => analysis.reactionOfRow[row]) };
}

/** The reaction with an aggregated index; the picked one by default. That one has the spans of its picked row alone. */
export function reactionOf(analysis: Analysis, wanted?: number): { index: number; recipe: ReactionRecipe } {
  const index = wanted ?? pickedReaction(analysis);
  if (index === null)
    throw invalid('No row of the CSV is picked, so say which reaction to apply.', '/reaction');
  checkReactionIndex(analysis.spans, index, '/reaction');
  const rows = index === pickedReaction(analysis) ? rowSpans(analysis) : undefined;
  const { offsets, starts, ends, rates } = rows ?? analysis.spans;
  const [first, end] = offsets.subarray((rows && analysis.pickedRow) ?? index);
  const own = [...rates.subarray(first, end)];
  const timespans = own.map((_, span): Timespan => [starts[first + span], ends[first + span]]);
  return { index, recipe: new ReactionRecipe(parseSteps(analysis.steps[index]), own, timespans) };
}

/** Without a `limit`, a page shrinks to a size that can be sent. With one, it is whole or refused. */
export function pageOfWindows({ spans, borders }: Analysis, offset = 0, limit?: number): WindowPage {
  const sizes = windowSizes(spans, borders.subarray(offset, offset + (limit ?? DEFAULT_PAGE_WINDOWS) + 1));
  let fitting = 0;
  for (let entries = 0; fitting < sizes.length; fitting++) {
    entries += sizes[fitting];
    if (fitting > 0 && entries > MOST_PAGE_ENTRIES) break;
  }
  if (limit !== undefined && fitting < sizes.length)
    throw invalid(
      `A page holds at most ${MOST_PAGE_ENTRIES} rates, which here is ${fitting} windows.`,
      '/limit',
    );
  return windowPage(spans, borders, offset, fitting, (recipe) => recipe);
}

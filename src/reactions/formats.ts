import { type Analysis, pickedReaction } from './analysis.js';
import { writeCsv } from './csv/write.js';
import { plotPng, plotSvg } from './plot/plot.js';
import type { PlotOptions } from './plot/style.js';
import { nameOfSteps, vmdSelectionOf } from './recipe.js';
import { DeferredSteps, LostPlace, parseSteps, type StepJson } from './steps.js';

export type Chunks = Iterable<string | Uint8Array>;

export interface Format<Result> {
  contentType: string;
  extension: string;
  /** The fields of `PlotOptions` that it takes. */
  options?: string[];
  write(result: Result, options: PlotOptions): Chunks | Promise<Chunks>;
}

export interface ReactionJson {
  rows: number[];
  name: string;
  picked: boolean;
  steps: StepJson[] | { deferred: { key: string; callback: string } };
  /** Present when `steps` lacks a Place that KIMMDY did not save. */
  lostPlace?: true;
  vmdSelection: string;
  probability: number | null;
}

export interface AnalysisJson {
  formatVersion: 1;
  rows: number;
  pickedRow: number | null;
  reactions: ReactionJson[];
  borders: number[];
  rateSums: number[];
}

const PLOT_OPTIONS = ['highlightReaction', 'highlightTime', 'narrow'];

export const ANALYSIS_FORMATS: Record<string, Format<Analysis>> = {
  json: { contentType: 'application/json; charset=utf-8', extension: 'json', write: writeJson },
  csv: {
    contentType: 'text/csv; charset=utf-8',
    extension: 'csv',
    write: (analysis) => writeCsv(analysis.steps, analysis.spans, (row) => row === pickedReaction(analysis)),
  },
  svg: {
    contentType: 'image/svg+xml',
    extension: 'svg',
    options: PLOT_OPTIONS,
    write: async (analysis, options) => [await svgOf(analysis, options)],
  },
  png: {
    contentType: 'image/png',
    extension: 'png',
    options: PLOT_OPTIONS,
    write: async (analysis, options) => [await plotPng(await svgOf(analysis, options))],
  },
};

function svgOf(
  analysis: Analysis,
  { highlightReaction, highlightTime, narrow }: PlotOptions,
): Promise<string> {
  return plotSvg(analysis.spans, (reaction) => nameOfSteps(parseSteps(analysis.steps[reaction])), {
    highlightReaction: highlightReaction ?? pickedReaction(analysis) ?? undefined,
    highlightTime,
    narrow,
  });
}

/** An `AnalysisJson`, a reaction at a time. */
function* writeJson(analysis: Analysis): Generator<string> {
  const { reactionOfRow, pickedRow, borders, rateSums } = analysis;
  const groups: number[][] = analysis.steps.map(() => []);
  for (const [row, reaction] of reactionOfRow.entries()) groups[reaction].push(row);
  yield `{"formatVersion":1,"rows":${reactionOfRow.length},"pickedRow":${pickedRow},"reactions":[`;
  for (const [reaction, rows] of groups.entries())
    yield (reaction > 0 ? ',' : '') + JSON.stringify(describeReaction(analysis, reaction, rows));
  yield `],"borders":[${borders.join()}],"rateSums":[${rateSums.join()}]}\n`;
}

function describeReaction(analysis: Analysis, reaction: number, rows: number[]): ReactionJson {
  const steps = parseSteps(analysis.steps[reaction]);
  const isDeferred = steps instanceof DeferredSteps;
  const known = isDeferred ? [] : steps.filter((step) => !(step instanceof LostPlace));
  return {
    rows,
    name: nameOfSteps(steps),
    picked: reaction === pickedReaction(analysis),
    steps: isDeferred
      ? { deferred: { key: String(steps.key), callback: steps.callbackName } }
      : known.map((step) => step.toJSON()),
    ...(!isDeferred && known.length < steps.length && { lostPlace: true }),
    vmdSelection: vmdSelectionOf(steps),
    probability: analysis.shares?.[reaction] ?? null,
  };
}

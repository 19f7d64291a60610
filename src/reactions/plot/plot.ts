import { createRequire } from 'node:module';
import { invalid } from '../../input/fault.js';
import { checkReactionIndex, type SpanTable } from '../spans.js';
import { linesSpec } from './lines.js';
import { overviewSpec } from './overview.js';
import { Ranking } from './ranking.js';
import { FONT, type PlotOptions } from './style.js';

/** With more reactions, their lines merge into specks or a slab. */
const MOST_LINES = 200;

/** Rate over time, with the likeliest reactions named. A large collection gets an overview. */
export async function plotSvg(
  spans: SpanTable,
  nameOf: (recipe: number) => string,
  options: PlotOptions,
): Promise<string> {
  const { highlightReaction, highlightTime, narrow } = options;
  if (highlightReaction !== undefined) checkReactionIndex(spans, highlightReaction, '/highlightReaction');
  if (highlightTime !== undefined && !Number.isFinite(highlightTime))
    throw invalid('Expected a finite time.', '/highlightTime');
  // Loaded on demand: it takes longer than most analyses.
  const { parse, View } = await import('../../bundled/vega.js');
  // KIMMDY's note on numbering would leave no room for the steps.
  const briefNameOf = (recipe: number): string => nameOf(recipe).replace(/^\(1-based.*?\)/, '');
  const ranking = new Ranking(spans, narrow ? briefNameOf : nameOf, highlightReaction);
  const specOf = spans.offsets.length - 1 > MOST_LINES ? overviewSpec : linesSpec;
  const view = new View(parse(specOf(spans, ranking, options)), { renderer: 'none' });
  // Left alone, Vega logs an error and draws half a plot.
  Object.assign(view, {
    error(error: Error) {
      throw error;
    },
  });
  try {
    return await view.toSVG();
  } finally {
    view.finalize();
  }
}

export async function plotPng(svg: string): Promise<Uint8Array> {
  const { Resvg } = await import('@resvg/resvg-js');
  // A font of our own, so that text shows on a machine that has none.
  const fontFiles = [createRequire(import.meta.url).resolve('#font')];
  const font = { fontFiles, loadSystemFonts: false, defaultFontFamily: FONT };
  return new Resvg(svg, { font, fitTo: { mode: 'zoom', value: 1.5 } }).render().asPng();
}

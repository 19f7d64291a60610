import { createRequire } from 'node:module';
import type { Axis, Legend, Mark, Spec } from '../../bundled/vega.js';
import { invalid } from '../../input/fault.js';
import { checkReactionIndex, type SpanTable, weightsOf } from '../spans.js';
import { type Frame, frameAround, HEIGHT, rateTicks, trace, WIDTH } from './frame.js';

export interface Highlights {
  /** An aggregated index. */
  highlightReaction?: number;
  /** In ps. */
  highlightTime?: number;
}

/** Recipes that are drawn alike. */
interface Series {
  label: string;
  recipes: number[];
  colour: string;
  width: number;
  dash: number[];
}

const NAMED_REACTIONS = 8;
const LONGEST_LABEL = 56;
/** One more than are named, for the highlight. None is the grey of the rest or the red of a marked time. */
const COLOURS = [
  '#1f77b4',
  '#ff7f0e',
  '#2ca02c',
  '#9467bd',
  '#8c564b',
  '#e377c2',
  '#17becf',
  '#bcbd22',
  '#000000',
];
const FONT = 'DejaVu Sans';

/** Rate over time, with the likeliest reactions named. */
export async function plotSvg(
  spans: SpanTable,
  nameOf: (recipe: number) => string,
  { highlightReaction, highlightTime }: Highlights,
): Promise<string> {
  if (highlightReaction !== undefined) checkReactionIndex(spans, highlightReaction, '/highlightReaction');
  if (highlightTime !== undefined && !Number.isFinite(highlightTime))
    throw invalid('Expected a finite time.', '/highlightTime');
  // Loaded on demand: it takes longer than most analyses.
  const { parse, View } = await import('../../bundled/vega.js');
  const series = chooseSeries(spans, nameOf, highlightReaction);
  const view = new View(parse(specOf(spans, series, highlightTime)), { renderer: 'none' });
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

/** Likeliest first, and the unnamed rest last. Recipes that share a name share a series. */
function chooseSeries(spans: SpanTable, nameOf: (recipe: number) => string, highlighted?: number): Series[] {
  const weights = weightsOf(spans);
  const ranked = [...weights.keys()].sort((a, b) => weights[b] - weights[a]);
  const highlightedName = highlighted === undefined ? undefined : nameOf(highlighted);
  const named = new Map(ranked.slice(0, NAMED_REACTIONS).map((recipe) => [nameOf(recipe), [] as number[]]));
  if (highlightedName !== undefined) named.set(highlightedName, []);
  const others: number[] = [];
  for (const recipe of ranked) (named.get(nameOf(recipe)) ?? others).push(recipe);

  const series: Series[] = [...named].map(([name, recipes], rank) => ({
    label: labelOf(name),
    recipes,
    colour: COLOURS[rank],
    ...(name === highlightedName ? { width: 3.3, dash: [9, 3, 2, 3] } : { width: 1.5, dash: [] }),
  }));
  const rest = { label: `${others.length} more`, recipes: others, colour: '#dddddd', width: 1, dash: [] };
  return others.length > 0 ? [...series, rest] : series;
}

/** Vega escapes markup, but XML has no way to hold a control character. */
function labelOf(name: string): string {
  const characters = [...name.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD')];
  return characters.slice(0, LONGEST_LABEL).join('') + (characters.length > LONGEST_LABEL ? '…' : '');
}

function specOf(spans: SpanTable, series: Series[], markedTime?: number): Spec {
  const frame = frameAround(spans, markedTime);
  const zeros = spans.rates.reduce((count, rate) => count + (rate === 0 ? 1 : 0), 0);
  const backToFront = series.toReversed().sort((a, b) => a.width - b.width);
  return {
    width: WIDTH,
    height: HEIGHT,
    padding: 12,
    background: 'white',
    config: {
      axis: { labelFontSize: 11, titleFontSize: 13, titleFontWeight: 'normal', titlePadding: 8 },
      legend: { labelFontSize: 11, labelLimit: 0, rowPadding: 0, symbolSize: 576 },
      style: {
        'guide-label': { font: `${FONT}, sans-serif` },
        'guide-title': { font: `${FONT}, sans-serif` },
      },
    },
    ...(zeros > 0 && {
      title: {
        text: `Rates of zero are not drawn (${zeros})`,
        style: 'guide-label',
        fontSize: 11,
        anchor: 'end',
        frame: 'group',
      },
    }),
    signals: [
      { name: 'labels', value: series.map(({ label }) => label) },
      {
        name: 'tickLabels',
        value: Object.fromEntries(rateTicks(frame).map(({ value, label }) => [value, label])),
      },
    ],
    scales: [
      { name: 'time', type: 'linear', domain: frame.times, range: 'width', zero: false },
      { name: 'rate', type: 'linear', domain: frame.decades, range: 'height', zero: false },
      {
        name: 'colour',
        type: 'ordinal',
        domain: [...series.keys()],
        range: series.map(({ colour }) => colour),
      },
      { name: 'dash', type: 'ordinal', domain: [...series.keys()], range: series.map(({ dash }) => dash) },
    ],
    axes: axesOf(frame),
    legends: series.length > 0 ? [LEGEND] : [],
    marks: [
      ...backToFront.flatMap((one) => marksOf(one, trace(spans, one.recipes, frame))),
      ...(markedTime === undefined ? [] : [timeMark(markedTime)]),
    ],
  };
}

const LEGEND: Legend = {
  stroke: 'colour',
  strokeDash: 'dash',
  symbolType: 'stroke',
  symbolStrokeWidth: 3,
  encode: { labels: { update: { text: { signal: 'labels[datum.value]' } } } },
};

function axesOf(frame: Frame): Axis[] {
  return [
    { scale: 'time', orient: 'bottom', title: 'time [ps]', tickCount: 8, labelOverlap: true },
    {
      scale: 'rate',
      orient: 'left',
      title: 'reaction rate',
      values: rateTicks(frame).map(({ value }) => value),
      grid: true,
      gridColor: '#f0f0f0',
      encode: { labels: { update: { text: { signal: 'tickLabels[datum.value]' } } } },
    },
  ];
}

function marksOf({ colour, width, dash }: Series, { lines, dots }: { lines: string; dots: string }): Mark[] {
  const pathMark = (path: string, style: object): Mark[] =>
    path
      ? [
          {
            type: 'path',
            aria: false,
            encode: { enter: { path: { value: path }, stroke: { value: colour }, ...style } },
          },
        ]
      : [];
  return [
    ...pathMark(lines, { strokeWidth: { value: width }, strokeDash: { value: dash } }),
    ...pathMark(dots, { strokeWidth: { value: width + 3 }, strokeCap: { value: 'round' } }),
  ];
}

function timeMark(time: number): Mark {
  const enter = {
    x: { scale: 'time', value: time },
    y: { value: 0 },
    y2: { value: HEIGHT },
    stroke: { value: 'red' },
  };
  return { type: 'rule', encode: { enter } };
}

/** A line for each span of each reaction, on a log axis of rates. */
import type { Axis, Legend, Mark, Spec } from '../../bundled/vega.js';
import type { SpanTable } from '../spans.js';
import { type Frame, frameAround, HEIGHT, rateTicks, trace } from './frame.js';
import type { Ranking } from './ranking.js';
import { PAGE, type PlotOptions, timeMark } from './style.js';

/** Recipes that are drawn alike. */
interface Series {
  label: string;
  recipes: number[];
  colour: string;
  width: number;
  dash: number[];
}

/** Of the plotting area, in pixels. */
const WIDTHS = { usual: 720, narrow: 250 };
const NAMED_REACTIONS = 8;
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

/** Likeliest first, and the unnamed rest last. */
function chooseSeries(ranking: Ranking): Series[] {
  const { named, others, othersLabel } = ranking.split(NAMED_REACTIONS);
  const series: Series[] = named.map(({ reaction, label, share, isHighlighted }, rank) => ({
    label: share ? `${label}  (${share})` : label,
    recipes: [reaction],
    colour: COLOURS[rank],
    ...(isHighlighted ? { width: 3.3, dash: [9, 3, 2, 3] } : { width: 1.5, dash: [] }),
  }));
  const rest = { label: othersLabel, recipes: others, colour: '#dddddd', width: 1, dash: [] };
  return others.length > 0 ? [...series, rest] : series;
}

export function linesSpec(
  spans: SpanTable,
  ranking: Ranking,
  { highlightTime: markedTime, narrow }: PlotOptions,
): Spec {
  const width = narrow ? WIDTHS.narrow : WIDTHS.usual;
  const series = chooseSeries(ranking);
  const frame = frameAround(spans, markedTime);
  const zeros = spans.rates.reduce((count, rate) => count + (rate === 0 ? 1 : 0), 0);
  const backToFront = series.toReversed().sort((a, b) => a.width - b.width);
  return {
    width,
    height: HEIGHT,
    ...PAGE,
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
    legends: series.length > 0 ? [{ ...LEGEND, ...(narrow && BELOW) }] : [],
    marks: [
      ...backToFront.flatMap((one) => marksOf(one, trace(spans, one.recipes, frame, width))),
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

const BELOW: Partial<Legend> = { orient: 'bottom', direction: 'vertical', labelLimit: WIDTHS.narrow - 30 };

function axesOf(frame: Frame): Axis[] {
  return [
    { scale: 'time', orient: 'bottom', title: 'time [ps]', tickCount: 8, labelOverlap: true },
    {
      scale: 'rate',
      orient: 'left',
      title: 'reaction rate [1/ps]',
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

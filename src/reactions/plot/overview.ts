/** For many reactions: a bar for the share of each of the likeliest, beside the total rate over time. */
import type { Mark, Spec } from '../../bundled/vega.js';
import type { SpanTable } from '../spans.js';
import { type RateProfile, rateProfile } from '../windows.js';
import { frameAround, HEIGHT } from './frame.js';
import type { Ranking } from './ranking.js';
import { PAGE, type PlotOptions, timeMark } from './style.js';

const RANKED_REACTIONS = 20;
/** In pixels: the widths of the bars, of their labels (0 for any) and of the total, and where the total stands. */
const LAYOUTS = {
  usual: { bars: 240, labels: 0, total: 400, x: 390, y: 0 },
  narrow: { bars: 120, labels: 130, total: 240, x: -70, y: HEIGHT + 100 },
};
type Layout = typeof LAYOUTS.usual;
const COLOURS = { bar: '#1f77b4', highlight: '#ff7f0e', area: '#c6dbef' };

export function overviewSpec(
  spans: SpanTable,
  ranking: Ranking,
  { highlightTime, narrow }: PlotOptions,
): Spec {
  const layout = narrow ? LAYOUTS.narrow : LAYOUTS.usual;
  return {
    ...PAGE,
    width: layout.x + layout.total,
    height: layout.y + HEIGHT,
    marks: [rankedBars(ranking, layout), totalRate(spans, layout, highlightTime)],
  };
}

function rankedBars(ranking: Ranking, { bars, labels }: Layout): Mark {
  const { named, othersLabel } = ranking.split(RANKED_REACTIONS);
  const row = { scale: 'reaction', field: 'label' };
  const end = { scale: 'share', field: 'fraction' };
  const weight = { signal: "datum.isHighlighted ? 'bold' : 'normal'" };
  return {
    ...panel('Likeliest reactions', 0, 0, bars),
    data: [{ name: 'named', values: named }],
    scales: [
      {
        name: 'reaction',
        type: 'band',
        domain: [...named.map(({ label }) => label), othersLabel],
        range: [0, HEIGHT],
        padding: 0.2,
      },
      { name: 'share', type: 'linear', domain: [0, named[0].fraction || 1], range: [0, bars] },
    ],
    axes: [
      { scale: 'reaction', orient: 'left', ticks: false, labelLimit: labels, labelPadding: 6 },
      { scale: 'share', orient: 'bottom', title: 'share of all reactions', format: '~p', tickCount: 3 },
    ],
    marks: [
      {
        type: 'rect',
        from: { data: 'named' },
        encode: {
          enter: {
            x: { value: 0 },
            // Wide enough for a highlight to show, however unlikely.
            width: { signal: "max(2, scale('share', datum.fraction))" },
            y: row,
            height: { scale: 'reaction', band: 1 },
            fill: [{ test: 'datum.isHighlighted', value: COLOURS.highlight }, { value: COLOURS.bar }],
          },
        },
      },
      {
        type: 'text',
        style: 'guide-label',
        from: { data: 'named' },
        encode: {
          enter: {
            x: { ...end, offset: 6 },
            y: { ...row, band: 0.5 },
            baseline: { value: 'middle' },
            text: { signal: "datum.share + (datum.isHighlighted ? '  ◀' : '')" },
            fontSize: { value: 11 },
            fontWeight: weight,
          },
        },
      },
    ],
  };
}

function totalRate(spans: SpanTable, { total, x, y }: Layout, markedTime?: number): Mark {
  const { times } = frameAround(spans, markedTime);
  const peaks = peaksByColumn(rateProfile(spans), times, total);
  const top = 1.05 * Math.max(...peaks) || 1;
  const steps = peaks.map((rate) => `V${(HEIGHT * (1 - rate / top)).toFixed(1)}h1`).join('');
  const style = {
    fill: { value: COLOURS.area },
    stroke: { value: COLOURS.bar },
    strokeMiterLimit: { value: 1 },
  };
  return {
    ...panel('All reactions together', x, y, total),
    scales: [
      { name: 'time', type: 'linear', domain: times, range: [0, total], zero: false },
      { name: 'rate', type: 'linear', domain: [0, top], range: [HEIGHT, 0] },
    ],
    axes: [
      { scale: 'time', orient: 'bottom', title: 'time [ps]', tickCount: 5, labelOverlap: true },
      {
        scale: 'rate',
        orient: 'left',
        title: 'total rate [1/ps]',
        format: '.3~g',
        tickCount: 6,
        grid: true,
        gridColor: '#f0f0f0',
      },
    ],
    marks: [
      {
        type: 'path',
        aria: false,
        encode: { enter: { path: { value: `M0 ${HEIGHT}${steps}V${HEIGHT}` }, ...style } },
      },
      ...(markedTime === undefined ? [] : [timeMark(markedTime)]),
    ],
  };
}

function panel(text: string, x: number, y: number, width: number): Mark & { type: 'group' } {
  return {
    type: 'group',
    title: { text, style: 'guide-title', fontSize: 13, fontWeight: 'normal', frame: 'group', offset: 10 },
    encode: {
      enter: { x: { value: x }, y: { value: y }, width: { value: width }, height: { value: HEIGHT } },
    },
    // The axes read these.
    signals: [
      { name: 'width', value: width },
      { name: 'height', value: HEIGHT },
    ],
  };
}

/** The highest total rate within each column of pixels, so that a brief peak still shows. */
function peaksByColumn(
  { borders, rateSums }: RateProfile,
  [earliest, latest]: number[],
  width: number,
): number[] {
  const peaks = new Array<number>(width).fill(0);
  const columnOf = (time: number): number => ((time - earliest) / (latest - earliest)) * width;
  for (const [window, rate] of rateSums.entries()) {
    for (let column = Math.floor(columnOf(borders[window])); column < columnOf(borders[window + 1]); column++)
      peaks[column] = Math.max(peaks[column], rate);
  }
  return peaks;
}

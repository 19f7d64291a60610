import type { Curve } from '../../analysis/statistics.js';
import { parse, View } from '../../bundled/vega.js';
import { compile, type TopLevelSpec } from '../../bundled/vega-lite.js';

export interface Chart {
  curve: Curve;
  mark: 'bars' | 'line';
  /** What to compare it with, drawn dashed: a value per bin, or one for all. */
  baseline?: (number | null)[] | number;
}

/** Draws charts as SVG that holds only numbers. Colours are left to the page's style sheet. */
export class Plotter {
  /** Compiling takes far longer than drawing, so each kind of chart is compiled once. */
  private readonly views = { bars: viewOf('bars'), line: viewOf('line') };

  async draw({ curve: { edges, mean, sd }, mark, baseline }: Chart): Promise<string> {
    const rows = mean.map((value, bin) => ({
      from: edges[bin],
      to: edges[bin + 1],
      middle: (edges[bin] + edges[bin + 1]) / 2,
      value,
      low: value === null || sd[bin] === null ? null : Math.max(0, value - sd[bin]),
      high: value === null || sd[bin] === null ? null : value + sd[bin],
      baseline: (Array.isArray(baseline) ? baseline[bin] : baseline) ?? null,
    }));
    const view = this.views[mark].data('rows', rows).signal('span', [edges[0], edges.at(-1)]);
    await view.resize().runAsync();
    return view.toSVG();
  }
}

function viewOf(mark: Chart['mark']): View {
  const type = 'quantitative';
  const x = (field: string) =>
    ({ field, type, title: null, scale: { domain: { expr: 'span' }, nice: false, zero: false } }) as const;
  const y = (field: string) =>
    ({ field, type, title: null, stack: null, axis: { format: mark === 'bars' ? '~%' : '~r' } }) as const;
  const spread = { x: x('middle'), y: y('low'), y2: { field: 'high' } };
  const spec: TopLevelSpec = {
    width: 330,
    height: 210,
    padding: { left: 42, right: 14, top: 16, bottom: 24 },
    autosize: 'none',
    background: 'transparent',
    params: [{ name: 'span', value: [0, 1] }],
    data: { name: 'rows' },
    layer: [
      ...(mark === 'bars'
        ? [
            {
              name: 'bars',
              mark: 'rect',
              encoding: { x: x('from'), x2: { field: 'to' }, y: y('value'), y2: { datum: 0 } },
            } as const,
            { name: 'whiskers', mark: 'rule', encoding: spread } as const,
          ]
        : [
            { name: 'band', mark: 'area', encoding: spread } as const,
            { name: 'curve', mark: 'line', encoding: { x: x('middle'), y: y('value') } } as const,
          ]),
      { name: 'baseline', mark: 'line', encoding: { x: x('middle'), y: y('baseline') } },
    ],
    config: {
      aria: false,
      view: { stroke: null },
      axis: { labelFontSize: 13, tickCount: 5, labelOverlap: true },
      axisX: { grid: false, labelFlush: false, labelPadding: 4 },
      axisY: { domain: false, ticks: false, labelPadding: 6, tickCount: 4 },
    },
  };
  return new View(parse(compile(spec).spec), { renderer: 'none' });
}

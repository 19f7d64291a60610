import type { Mark, Spec } from '../../bundled/vega.js';
import { HEIGHT } from './frame.js';

export interface PlotOptions {
  /** An aggregated index. */
  highlightReaction?: number;
  /** In ps. */
  highlightTime?: number;
  /** For a phone or one column of a paper. */
  narrow?: boolean;
}

export const FONT = 'DejaVu Sans';

export const PAGE: Spec = {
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
};

export function timeMark(time: number): Mark {
  const enter = {
    x: { scale: 'time', value: time },
    y: { value: 0 },
    y2: { value: HEIGHT },
    stroke: { value: 'red' },
  };
  return { type: 'rule', encode: { enter } };
}

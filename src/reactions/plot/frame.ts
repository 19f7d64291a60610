import type { SpanTable } from '../spans.js';

/** Of the plotting area, in pixels. */
export const HEIGHT = 420;

/** What the axes cover: times in ps, and rates as powers of ten. */
export interface Frame {
  times: [number, number];
  decades: [number, number];
}

export function frameAround({ starts, ends, rates }: SpanTable, markedTime?: number): Frame {
  let [earliest, latest] = [markedTime ?? Infinity, markedTime ?? -Infinity];
  let [lowest, highest] = [Infinity, 0];
  for (let span = 0; span < rates.length; span++) {
    earliest = Math.min(earliest, starts[span]);
    latest = Math.max(latest, ends[span]);
    if (rates[span] > 0) lowest = Math.min(lowest, rates[span]);
    highest = Math.max(highest, rates[span]);
  }
  if (earliest > latest) [earliest, latest] = [0, 1];
  if (highest === 0) [lowest, highest] = [1, 1];
  const margin = 0.02 * (latest - earliest) || Math.max(1, 0.02 * Math.abs(latest));
  const [low, high] = [Math.log10(lowest), Math.log10(highest)];
  // At least a decade, so that there are ticks to read.
  const padding = Math.max(0.04 * (high - low), (1.1 - (high - low)) / 2);
  return {
    times: [earliest - margin, latest + margin],
    decades: [low - padding, high + padding],
  };
}

export function rateTicks({ decades: [low, high] }: Frame): { value: number; label: string }[] {
  const stride = Math.ceil((high - low) / 12);
  const ticks = [];
  for (let power = Math.floor(low / stride) * stride; power <= high; power += stride) {
    for (const factor of high - low <= 3 ? [1, 2, 5] : [1])
      ticks.push({ value: power + Math.log10(factor), label: `${factor}e${power}` });
  }
  return ticks.filter(({ value }) => value >= low && value <= high);
}

/**
 * The spans of `recipes` as SVG paths: lines, and dots for spans of no length. Spans are snapped to
 * pixels and those that touch are joined, so that a path's size depends on the frame and not on the file.
 */
export function trace(
  spans: SpanTable,
  recipes: number[],
  frame: Frame,
  width: number,
): { lines: string; dots: string } {
  const { offsets, starts, ends, rates } = spans;
  const [earliest, latest] = frame.times;
  const [low, high] = frame.decades;
  const columnOf = (time: number): number => Math.round(((time - earliest) / (latest - earliest)) * width);
  const stride = width + 2;
  // For each pixel, where the longest line that starts there ends.
  const reach = new Uint16Array(stride * (HEIGHT + 1));
  const dots = new Set<number>();
  for (const recipe of recipes) {
    for (let span = offsets[recipe]; span < offsets[recipe + 1]; span++) {
      if (rates[span] === 0) continue;
      const x = columnOf(starts[span]);
      const pixel = stride * Math.round(((high - Math.log10(rates[span])) / (high - low)) * HEIGHT) + x;
      if (starts[span] === ends[span]) dots.add(pixel);
      else reach[pixel] = Math.max(reach[pixel], columnOf(ends[span]), x + 1);
    }
  }

  let lines = '';
  for (let y = 0; y <= HEIGHT; y++) {
    for (let x = 0; x <= width; x++) {
      const start = x;
      let end = reach[stride * y + x];
      if (end === 0) continue;
      while (x < end) end = Math.max(end, reach[stride * y + ++x]);
      lines += `M${start} ${y}h${end - start}`;
    }
  }
  return {
    lines,
    dots: Array.from(dots, (pixel) => `M${pixel % stride} ${Math.floor(pixel / stride)}h0.1`).join(''),
  };
}

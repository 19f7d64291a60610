/** Ambient occlusion on a coarse grid: a sample is in shadow as far as its surroundings stand in front of it. */
import { GOLDEN_ANGLE } from '../beads.js';
import type { Raster } from './raster.js';

/** Cells across the picture. */
const CELLS = 700;
const TAPS = 32;

/** Gives the share of the light that reaches a sample, from 0 to 1. `reach` is how far shadows fall, in samples. */
export function ambientLightOf(
  { width, height, depths }: Raster,
  reach: number,
): (x: number, y: number) => number {
  const step = Math.max(1, Math.round(width / CELLS));
  const [columns, rows] = [Math.ceil(width / step) + 1, Math.ceil(height / step) + 1];
  const coarse = new Float32Array(columns * rows);
  for (let row = 0; row < rows; row++)
    for (let column = 0; column < columns; column++)
      coarse[row * columns + column] =
        depths[Math.min(height - 1, row * step) * width + Math.min(width - 1, column * step)];

  // A spiral that is denser near its middle.
  const away = Float64Array.from({ length: TAPS }, (_, tap) => step + (reach * (tap + 0.5)) / TAPS);
  const [dxs, dys] = [Math.cos, Math.sin].map((part) =>
    Int32Array.from(away, (far, tap) => Math.round((far / step) * part(tap * GOLDEN_ANGLE))),
  );
  const open = coarse.map((depth, at) => {
    if (depth === -Infinity) return 1;
    const column = at % columns;
    const row = (at / columns) | 0;
    let hidden = 0;
    for (let tap = 0; tap < TAPS; tap++) {
      const x = column + dxs[tap];
      const y = row + dys[tap];
      const rise = x < 0 || y < 0 || x >= columns || y >= rows ? 0 : coarse[y * columns + x] - depth;
      if (rise > 0) hidden += (rise * rise) / (rise * rise + 2 * away[tap] * away[tap]);
    }
    return 1 - hidden / TAPS;
  });

  // Of the four cells around a sample, those at its own depth count most, so that shadows keep to their bodies.
  return (x, y) => {
    const column = (x / step) | 0;
    const row = (y / step) | 0;
    const u = x / step - column;
    const v = y / step - row;
    const depth = depths[y * width + x];
    let sum = 1e-9;
    let total = 1e-9;
    for (let corner = 0; corner < 4; corner++) {
      const at = (row + (corner >> 1)) * columns + column + (corner & 1);
      const apart = (coarse[at] - depth) / step;
      const weight = ((corner & 1 ? u : 1 - u) * (corner & 2 ? v : 1 - v) + 0.02) / (4 + apart * apart);
      sum += weight * open[at];
      total += weight;
    }
    return sum / total;
  };
}

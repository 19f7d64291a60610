import { multiply, transform } from '../../geometry/transform.js';
import type { Vector } from '../../geometry/vector.js';
import type { Raster } from './raster.js';
import type { Representation } from './representation.js';
import { drawSurface } from './surfaces.js';

const placed = transform();

export function drawBody(
  raster: Raster,
  { groups, surfaces, relief }: Representation,
  toScreen: Vector,
  zoom: number,
): void {
  for (const surface of surfaces) drawSurface(raster, surface, toScreen);
  for (const { balls, frames } of groups) {
    for (const frame of frames) {
      const m = multiply(placed, toScreen, frame);
      for (let at = 0; at < balls.length; at += 4)
        drawBall(raster, m, balls, at, zoom * balls[at + 3], relief);
    }
  }
}

export function drawBall(
  raster: Raster,
  m: Vector,
  points: Vector,
  at: number,
  radius: number,
  relief: number,
): void {
  const x = points[at];
  const y = points[at + 1];
  const z = points[at + 2];
  raster.ball(
    m[0] * x + m[1] * y + m[2] * z + m[3],
    m[4] * x + m[5] * y + m[6] * z + m[7],
    m[8] * x + m[9] * y + m[10] * z + m[11],
    radius,
    relief,
  );
}

/** Turns depths into colours, in the manner of molecular illustration: soft light, shadows, haze and ink outlines. */
import { clamp } from '../../geometry/vector.js';
import type { PackedMember } from '../../packing/result.js';
import { ambientLightOf } from './ambient-occlusion.js';
import type { Camera } from './camera.js';
import { NOTHING } from './raster.js';
import type { Scene } from './scene.js';

export interface Shaded {
  /** Red, green and blue per pixel. */
  pixels: Uint8ClampedArray;
  /** Per member: the samples that show it. */
  areas: Float64Array;
}

/** The most that each effect takes of a colour. */
const STRENGTH = { lamp: 0.36, shadow: 0.62, haze: 0.42, ink: 0.8 };
/** Of the picture's width. */
const OUTLINE_WIDTH = 1 / 1300;
const HAZE_DEPTH = 1 / 4;
const SHADOW_REACH = 1 / 45;

export function shade(
  { raster, memberOf }: Scene,
  members: PackedMember[],
  { zoom }: Camera,
  oversampling: number,
): Shaded {
  const { width, height, depths, bodies, lights } = raster;
  const outline = Math.max(1, Math.round(OUTLINE_WIDTH * width));
  const colors = Float64Array.from(members.flatMap(({ color }) => color));
  // Full outlines would blacken a crowd of small bodies.
  const inks = Float64Array.from(members, ({ radius, isLipid }) =>
    isLipid ? 0.3 : clamp((zoom * radius) / (7 * outline), 0.15, 1),
  );
  const ambientLight = ambientLightOf(raster, SHADOW_REACH * width);
  const near = nearestOf(depths);
  const fold = 5 * outline + 4 * zoom;

  /** An outline is drawn on what lies behind, where that is another body or a fold of the same. */
  function inkFrom(at: number, other: number): number {
    const rise = depths[other] - depths[at];
    if (!(rise > 0)) return 0;
    const ink = inks[memberOf[bodies[other]]];
    return bodies[other] === bodies[at] ? 0.7 * ink * clamp(rise / fold - 1, 0, 1) : ink;
  }

  const areas = new Float64Array(members.length);
  const columns = width / oversampling;
  const pixels = new Uint8ClampedArray((3 * columns * height) / oversampling);
  const sums = new Float64Array(3 * columns);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const at = y * width + x;
      const isInner = x >= outline && y >= outline && x < width - outline && y < height - outline;
      const ink = isInner
        ? Math.max(
            inkFrom(at, at - outline),
            inkFrom(at, at + outline),
            inkFrom(at, at - outline * width),
            inkFrom(at, at + outline * width),
          )
        : 0;
      const to = 3 * ((x / oversampling) | 0);
      const paper = 1 - STRENGTH.ink * ink;
      if (bodies[at] === NOTHING) {
        for (let channel = 0; channel < 3; channel++) sums[to + channel] += paper;
        continue;
      }
      const member = memberOf[bodies[at]];
      areas[member]++;
      const behind = near - depths[at];
      const haze = (STRENGTH.haze * behind) / (behind + HAZE_DEPTH * width);
      const lit = 1.06 - STRENGTH.lamp * (1 - lights[at] / 255);
      const kept = paper * lit * (1 - STRENGTH.shadow * (1 - ambientLight(x, y))) * (1 - haze);
      for (let channel = 0; channel < 3; channel++)
        sums[to + channel] += kept * colors[3 * member + channel] + 0.8 * haze * paper;
    }
    if (y % oversampling < oversampling - 1) continue;
    const row = sums.length * Math.floor(y / oversampling);
    for (let at = 0; at < sums.length; at++) pixels[row + at] = (255 * sums[at]) / oversampling ** 2;
    sums.fill(0);
  }
  return { pixels, areas };
}

function nearestOf(depths: Float32Array): number {
  let near = -Infinity;
  for (let at = 0; at < depths.length; at++) if (depths[at] > near) near = depths[at];
  return near;
}

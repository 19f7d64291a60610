import { createRequire } from 'node:module';
import { Resvg } from '@resvg/resvg-js';
import type { Packing } from '../../packing/result.js';
import type { Plan } from '../../recipe/plan.js';
import { type FormatOptions, WIDTHS } from '../options.js';
import { cameraFor } from './camera.js';
import { captionOf } from './caption.js';
import { encodePng } from './encode.js';
import { drawScene } from './scene.js';
import { shade } from './shading.js';

/** A picture for a paper, with a scale bar and a legend beneath. */
export function writePng(packing: Packing, plan: Plan, options: FormatOptions = {}): Buffer {
  const { width = WIDTHS.usual } = options;
  // Wider pictures are smooth enough without, and no picture takes more memory than the widest.
  const oversampling = 2 * width <= WIDTHS.most ? 2 : 1;
  const camera = cameraFor(packing, plan, { ...options, width }, oversampling);
  const { pixels, areas } = shade(drawScene(packing, plan, camera), packing.members, camera, oversampling);
  const caption = pixelsOf(captionOf(packing.members, areas, camera.width / camera.zoom), width);
  return encodePng(Buffer.concat([new Uint8Array(pixels.buffer), caption]), width);
}

/** Red, green and blue, without alpha. */
function pixelsOf(svg: string, width: number): Uint8Array {
  // A font of our own, so that text shows on a machine that has none.
  const fontFiles = [createRequire(import.meta.url).resolve('#font')];
  const font = { fontFiles, loadSystemFonts: false, defaultFontFamily: 'DejaVu Sans' };
  const { pixels } = new Resvg(svg, {
    font,
    background: 'white',
    fitTo: { mode: 'width', value: width },
  }).render();
  const opaque = new Uint8Array((3 * pixels.length) / 4);
  for (let at = 0; at < opaque.length; at++) opaque[at] = pixels[at + ((at / 3) | 0)];
  return opaque;
}

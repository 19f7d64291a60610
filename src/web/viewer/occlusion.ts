/** Occlusion culling by optical depth: a body is left out if those in front cover its tile several times over. */
import { scaleOf, type View, type VisibleCopies } from './culling.js';

const TILE_PIXELS = 8;
const SLABS = 48;
/** Behind this many coverings by scattered bodies, 5% would show. */
const OPAQUE = 3;

/** `strides` says, per representation, how many copies each stands for. */
export function withoutOccluded(visible: VisibleCopies[], strides: number[], view: View): VisibleCopies[] {
  const { half, pixelSize, depthRange } = view;
  const tile = TILE_PIXELS * pixelSize;
  const [columns, rows] = [Math.ceil((2 * half.x) / tile), Math.ceil((2 * half.y) / tile)];
  let front = -Infinity;
  for (const { copies, places } of visible)
    for (let at = 0; at < copies.length; at++) front = Math.max(front, places[3 * at + 2]);

  /** Each tile has a cell per slab, from the front. Off the picture there is none, and this gives -1. */
  function cellOf(places: Float32Array, at: number): number {
    const column = Math.floor((places[3 * at] + half.x) / tile);
    const row = Math.floor((places[3 * at + 1] + half.y) / tile);
    if (column < 0 || column >= columns || row < 0 || row >= rows) return -1;
    const slab = Math.min((SLABS * (front - places[3 * at + 2])) / depthRange, SLABS - 1) | 0;
    return SLABS * (columns * row + column) + slab;
  }

  const cover = new Float32Array(SLABS * columns * rows);
  for (const [index, { representation, copies, places }] of visible.entries()) {
    const { balls, poses } = representation.coarse;
    // A link's balls overlap by half.
    const share = (strides[index] * ((balls.length / 4 + 1) / 2) * Math.PI * balls[3] ** 2) / tile ** 2;
    for (let at = 0; at < copies.length; at++) {
      const cell = cellOf(places, at);
      if (cell >= 0) cover[cell] += share * scaleOf(poses, 16 * copies[at]) ** 2;
    }
  }
  const isHidden = new Uint8Array(cover.length);
  for (let cell = 0, before = 0; cell < cover.length; before += cover[cell++]) {
    if (cell % SLABS === 0) before = 0;
    if (before > OPAQUE) isHidden[cell] = 1;
  }

  return visible.map(({ representation, copies, layers, places }) => {
    const kept = copies.map((_, at) => at).filter((at) => !isHidden[cellOf(places, at)]);
    return {
      representation,
      copies: kept.map((at) => copies[at]),
      layers: new Uint8Array(kept.map((at) => layers[at])),
      places: new Float32Array(3 * kept.length).map(
        (_, at) => places[3 * kept[Math.floor(at / 3)] + (at % 3)],
      ),
    };
  });
}

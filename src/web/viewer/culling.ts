/** Frustum culling: finds the copies that are in the picture, and how deep each lies behind what is in front of it. */
import type { Matrix4, Vector2, Vector4 } from 'three';
import type { Representation } from './representation.js';

export interface View {
  /** From the world to the camera. */
  toCamera: Matrix4;
  /** Half the width and height. */
  half: Vector2;
  depthRange: number;
  /** The length of a CSS pixel. */
  pixelSize: number;
  /** A plane. Points on its positive side are cut away. */
  cut: Vector4;
}

export interface VisibleCopies {
  representation: Representation;
  copies: Uint32Array;
  /** Per copy: 0 for the foremost in its part of the picture, and up to `LAYERS - 1`. */
  layers: Uint8Array;
  /** Per copy: x, y and z of its middle, as the camera sees it. */
  places: Float32Array;
}

export const LAYERS = 256;
const LEAST_TILE_PIXELS = 24;

/** `strides` says, per representation, to take only every so many copies. */
export function cull(representations: Representation[], strides: number[], view: View): VisibleCopies[] {
  const { half, pixelSize, depthRange } = view;
  const widest = representations.reduce((most, { bounds }) => Math.max(most, 2 * bounds.radius), 0);
  const tile = Math.max(LEAST_TILE_PIXELS * pixelSize, widest);
  const [columns, rows] = [Math.ceil((2 * half.x) / tile), Math.ceil((2 * half.y) / tile)];
  const fronts = new Float32Array(columns * rows).fill(-Infinity);
  const { x: cutX, y: cutY, z: cutZ, w: cutW } = view.cut;
  const m = view.toCamera.elements;

  const found = representations.map((representation, index) => {
    const { center, radius } = representation.bounds;
    const p = representation.coarse.poses;
    const stride = strides[index];
    const most = Math.ceil(representation.copies / stride);
    const [copies, tiles, places] = [
      new Uint32Array(most),
      new Uint32Array(most),
      new Float32Array(3 * most),
    ];
    let seen = 0;
    for (let copy = 0; copy < representation.copies; copy += stride) {
      const at = 16 * copy;
      const x = p[at] * center.x + p[at + 4] * center.y + p[at + 8] * center.z + p[at + 12];
      const y = p[at + 1] * center.x + p[at + 5] * center.y + p[at + 9] * center.z + p[at + 13];
      const z = p[at + 2] * center.x + p[at + 6] * center.y + p[at + 10] * center.z + p[at + 14];
      if (cutX * x + cutY * y + cutZ * z + cutW > 0) continue;
      const across = m[0] * x + m[4] * y + m[8] * z + m[12];
      const up = m[1] * x + m[5] * y + m[9] * z + m[13];
      // Atoms may stand out of the beads that were measured.
      const reach = 2 * radius * scaleOf(p, at);
      if (Math.abs(across) > half.x + reach || Math.abs(up) > half.y + reach) continue;
      const column = Math.min(Math.max((across + half.x) / tile, 0), columns - 1) | 0;
      const own = columns * (Math.min(Math.max((up + half.y) / tile, 0), rows - 1) | 0) + column;
      places[3 * seen] = across;
      places[3 * seen + 1] = up;
      places[3 * seen + 2] = m[2] * x + m[6] * y + m[10] * z + m[14];
      fronts[own] = Math.max(fronts[own], places[3 * seen + 2]);
      tiles[seen] = own;
      copies[seen++] = copy;
    }
    return { representation, copies: copies.subarray(0, seen), tiles, places };
  });

  return found.map(({ representation, copies, tiles, places }) => {
    const layers = new Uint8Array(copies.length);
    for (let at = 0; at < layers.length; at++)
      layers[at] = Math.min((LAYERS * (fronts[tiles[at]] - places[3 * at + 2])) / depthRange, LAYERS - 1);
    return { representation, copies, layers, places };
  });
}

/** Of the pose that starts at `at`. */
export const scaleOf = (poses: ArrayLike<number>, at: number): number =>
  Math.sqrt(poses[at] * poses[at] + poses[at + 1] * poses[at + 1] + poses[at + 2] * poses[at + 2]);

import type { Vec3 } from '../../geometry/vector.js';

/**
 * Says where a body may be anchored, as a map from a box of parameters into the world. The map keeps
 * measure: uniform parameters give anchors that are uniform by volume, or by area.
 */
export interface Sampler {
  /** Parameters run from 0 to these. All are 0 when there is nowhere to anchor. */
  readonly extent: Float64Array;
  /** Of a membrane: its area, and its triangles if it has any. */
  readonly surface?: { area: number; triangles: number };
  /** On a membrane it also gives the outward normal. */
  locate(anchor: Float64Array, normal: Float64Array, parameters: Float64Array): void;
  /** Turns a box of parameters into a box that holds their anchors, in place. */
  enclose(low: Float64Array, high: Float64Array): void;
  /** Roughly how far anchors move over a cell of this size, along each parameter. */
  widths(size: Float64Array): Vec3;
  /** Moves a point to the nearest anchor, walls aside. */
  project(anchor: Float64Array, normal: Float64Array): void;
}

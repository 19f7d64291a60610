import type { Vector } from '../vector.js';

/** A piece of matter in its own frame, centred on the origin. A body is one or more, or plain balls. */
export interface Form {
  /** Of a ball about the origin that holds it. */
  readonly radius: number;
  readonly volume: number;
  /** Distance to the surface, positive inside. Beyond `limit`, only the sign need be right. */
  depth(point: Vector, limit: number): number;
  /** Distance from a point to the form's farthest point. */
  farthest(point: Vector): number;
  /** How far it reaches along a unit direction. */
  extent(direction: Vector): number;
}

export interface Convex {
  /** The point that lies farthest along a direction of any length. */
  support(out: Vector, direction: Vector): void;
}

/** Two capsules on one axis through a form's centre: one holds the form, and the form holds the other. */
export interface Spine {
  axis: Vector;
  outer: { halfLength: number; radius: number };
  inner: { halfLength: number; radius: number };
}

/** A convex core, swollen by `rounding` in every direction. */
export interface ConvexForm extends Form, Convex {
  readonly rounding: number;
  readonly spine: Spine;
}

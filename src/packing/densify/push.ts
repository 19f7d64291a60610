import { vector } from '../../geometry/vector.js';

/** What one contact does to a solid: a force along `direction` at `point`, as strong as `depth`. */
export interface Push {
  /** How far the solid must move to be clear by the margin; 0 or less if it is. */
  depth: number;
  /** Whether the true shapes overlap. */
  isTrue: boolean;
  /** A unit vector. */
  readonly direction: Float64Array;
  readonly point: Float64Array;
}

export function newPush(): Push {
  return { depth: 0, isTrue: false, direction: vector(), point: vector() };
}

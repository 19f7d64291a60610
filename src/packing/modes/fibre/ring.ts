/** Ring closure by iterated projection onto the constraints: the end point, then the bends. */
import {
  addScaled,
  clamp,
  copy,
  dot,
  length,
  normalize,
  subtract,
  vector,
} from '../../../geometry/vector.js';
import type { WalkDomain } from './walk-domain.js';

/** The last links of a ring, with what they must join. */
export interface Closure {
  /** Joints, from the last one placed. All but the first are written. */
  joints: Float64Array[];
  /** Unit directions: of the last placed link, a first guess for each new one, and of the ring's first link. */
  directions: Float64Array[];
  target: Float64Array;
  bend: number;
  step: number;
}

const MOST_PASSES = 600;
/** Of a segment's length. */
const PRECISION = 1e-7;

const miss = vector();
const change = vector();

/** Bends the links, a little per pass, until they end on the target with no joint bent too far. */
export function closeRing({ joints, directions, target, bend, step }: Closure, domain: WalkDomain): boolean {
  const links = joints.length - 1;
  const limit = bend + domain.curvature;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    for (let link = 1; link <= links; link++) {
      if (!domain.advance(joints[link], joints[link - 1], directions[link])) return false;
    }
    subtract(miss, target, joints[links]);
    const isSmooth = directions.every(
      (direction, link) => link === 0 || angleBetween(directions[link - 1], direction) <= limit,
    );
    if (isSmooth && length(miss) < PRECISION * step) {
      copy(joints[links], target);
      return true;
    }
    // Every link leans towards the target by its share of the miss.
    const lean = Math.min(1.5 / (links * step), 0.2 / length(miss));
    for (let link = 1; link <= links; link++)
      normalize(directions[link], addScaled(directions[link], directions[link], miss, lean));
    for (let sweep = 0; sweep < 4; sweep++) ease(directions, 0.97 * limit);
  }
  return false;
}

/** Turns the two links at each overbent joint towards each other. The first and last directions are fixed. */
function ease(directions: Float64Array[], limit: number): void {
  const last = directions.length - 1;
  for (let link = 1; link <= last; link++) {
    const [before, after] = [directions[link - 1], directions[link]];
    const angle = angleBetween(before, after);
    if (angle <= limit) continue;
    const share = (angle - limit) / angle / (link === 1 || link === last ? 1 : 2);
    subtract(change, after, before);
    if (link > 1) normalize(before, addScaled(before, before, change, share));
    if (link < last) normalize(after, addScaled(after, after, change, -share));
  }
}

function angleBetween(a: Float64Array, b: Float64Array): number {
  return Math.acos(clamp(dot(a, b), -1, 1));
}

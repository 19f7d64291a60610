/** Ring closure by iterated projection onto the constraints: the end point, then the bends. */
import {
  addScaled,
  clamp,
  copy,
  cross,
  dot,
  length,
  normalize,
  scale,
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
/** Without coming a tenth nearer. */
const MOST_IDLE_PASSES = 30;
/** Per pass, in radians. */
const MOST_LEAN = 0.2;
/** Per link. It bounds the step when the links are all in line. */
const DAMPING = 0.01;
/** Of a segment's length. */
const PRECISION = 1e-7;

const miss = vector();
const change = vector();
const rows = [vector(), vector(), vector()];
const lean = vector();

/** Bends the links, a little per pass, until they end on the target with no joint bent too far. */
export function closeRing({ joints, directions, target, bend, step }: Closure, domain: WalkDomain): boolean {
  const links = joints.length - 1;
  const limit = bend + domain.curvature;
  for (let pass = 0, idle = 0, least = Infinity; pass < MOST_PASSES; pass++) {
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
    if (length(miss) < 0.9 * least) [least, idle] = [length(miss), 0];
    else if (++idle === MOST_IDLE_PASSES) return false;
    leanTowards(directions, scale(miss, miss, 1 / step));
    for (let sweep = 0; sweep < 4; sweep++) ease(directions, 0.97 * limit);
  }
  return false;
}

/** A damped Gauss-Newton step: the least turns of the free links that would move their end by `way`, in links. */
function leanTowards(directions: Float64Array[], way: Float64Array): void {
  const links = directions.length - 2;
  for (const [axis, row] of rows.entries()) {
    row.fill(0)[axis] = links * (1 + DAMPING);
    for (let link = 1; link <= links; link++) addScaled(row, row, directions[link], -directions[link][axis]);
  }
  // Cramer's rule.
  for (let axis = 0; axis < 3; axis++)
    lean[axis] = dot(way, cross(change, rows[(axis + 1) % 3], rows[(axis + 2) % 3]));
  scale(lean, lean, 1 / dot(rows[2], change));
  const share = Math.min(1, MOST_LEAN / length(lean));
  for (let link = 1; link <= links; link++)
    normalize(directions[link], addScaled(directions[link], directions[link], lean, share));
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

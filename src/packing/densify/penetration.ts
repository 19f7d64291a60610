/** How deep two solids overlap, and which way to push. Only estimates are needed: exact tests decide the outcome. */
import { encloses, isUnion, overlaps, PACKING } from '../../geometry/contact.js';
import { BallUnionForm } from '../../geometry/forms/ball-union.js';
import { MeshForm } from '../../geometry/forms/mesh.js';
import { separateConvex } from '../../geometry/gjk.js';
import { RelativePose } from '../../geometry/relative-pose.js';
import { rotate, unrotate } from '../../geometry/rotation.js';
import { Solid } from '../../geometry/solid.js';
import { compareSpines } from '../../geometry/spines.js';
import {
  addScaled,
  copy,
  dot,
  length,
  normalize,
  scale,
  set,
  subtract,
  vector,
} from '../../geometry/vector.js';
import type { Push } from './push.js';
import { leadingBall, pushUnionsApart } from './union-penetration.js';

/** Overlapping solids are shrunk until they part, and the gap between what is left shows the way out. */
const SHRINKS = [0.98, 0.9, 0.7, 0.4];

const ball = new Solid();
const origin = new Solid();
const [mine, theirs] = [new RelativePose(), new RelativePose()];
const backwards = vector();
const nearby = vector();

/** The push on `solid` from `other`. */
export function pushApart(out: Push, solid: Solid, other: Solid, margin: number): Push {
  if (isUnion(solid) && isUnion(other)) return pushUnionsApart(out, solid, other, margin);
  if (isUnion(solid) || other.form instanceof MeshForm || !(solid.form || isUnion(other)))
    return pushFromSurface(out, solid, other, false, margin);
  if (!solid.form || !other.form || other.form instanceof BallUnionForm) {
    pushFromSurface(out, other, solid, false, margin);
    scale(out.direction, out.direction, -1);
    return out;
  }
  out.depth = 0;
  if (
    'spine' in solid.form &&
    'spine' in other.form &&
    compareSpines(solid, solid.form.spine, other, other.form.spine, margin) === 'apart'
  )
    return out;
  const { direction, point } = out;
  const rounding =
    'rounding' in solid.form && 'rounding' in other.form ? solid.form.rounding + other.form.rounding : 0;
  const isParted = (shrink: number): boolean => {
    subtract(direction, solid.centre, other.centre);
    const parts = separateConvex(
      direction,
      point,
      mine.set(origin, solid, shrink),
      theirs.set(origin, other, shrink),
    );
    return parts && length(direction) > rounding * shrink;
  };
  if (!SHRINKS.some(isParted)) {
    subtract(direction, solid.centre, other.centre);
    addScaled(point, other.centre, direction, 0.5);
  }
  if (length(normalize(direction, direction)) === 0) set(direction, 1, 0, 0);
  out.depth = margin + other.extent(direction) + solid.extent(scale(backwards, direction, -1));
  out.isTrue = out.depth > margin && overlaps(solid, other, PACKING);
  return out;
}

/** The push on `solid` to get it inside, or outside, another. */
export function pushFromSurface(
  out: Push,
  solid: Solid,
  other: Solid,
  inside: boolean,
  margin: number,
): Push {
  const { direction, point } = out;
  const limit = 2 * (solid.radius + margin);
  const sign = inside ? 1 : -1;
  let clearance = sign * other.depth(solid.centre, limit);
  out.depth = solid.radius + margin - clearance;
  out.isTrue = false;
  if (out.depth <= 0) return out;

  if (isUnion(solid)) {
    const deepest = leadingBall(ball, solid, (centre) => -sign * other.depth(centre, limit), -margin);
    out.depth = 0;
    return deepest ? pushFromSurface(out, deepest, other, inside, margin) : out;
  }

  // Towards more clearance, by differences; the limit is lifted, since a body may be far on the wrong side.
  clearance = sign * other.depth(solid.centre, Infinity);
  const step = 1e-5 * limit;
  for (let axis = 0; axis < 3; axis++) {
    copy(nearby, solid.centre)[axis] += step;
    direction[axis] = sign * other.depth(nearby, Math.abs(clearance) + limit) - clearance;
  }
  if (length(normalize(direction, direction)) === 0) set(direction, 1, 0, 0);
  farthestAlong(point, solid, scale(backwards, direction, -1));
  if (!solid.form) {
    out.depth = solid.radius + margin - clearance;
    out.isTrue = out.depth > 0.9 * margin;
    return out;
  }
  // Its leading point may be clear while a corner or a spike elsewhere is not.
  out.isTrue = inside ? !encloses(other, solid, PACKING) : overlaps(solid, other, PACKING);
  out.depth = Math.max(margin - sign * other.depth(point, limit), out.isTrue ? 2 * margin : 0);
  return out;
}

export function farthestAlong(out: Float64Array, solid: Solid, direction: Float64Array): number {
  const { form } = solid;
  if (isUnion(solid))
    return farthestAlong(
      out,
      leadingBall(ball, solid, (centre) => dot(centre, direction)) ?? ball,
      direction,
    );
  if (!form || !('support' in form))
    return dot(addScaled(out, solid.centre, direction, solid.radius), direction);
  form.support(out, unrotate(out, solid.turn, direction));
  return dot(
    addScaled(out, addScaled(out, solid.centre, rotate(out, solid.turn, out), 1), direction, form.rounding),
    direction,
  );
}

/**
 * Pushes for unions of many balls. Exact contacts say whether to push and how hard, but the way out
 * comes from the matter around them: atom against atom, two rough surfaces would only lock.
 */
import { type UnionSolid, unionsMeet, walkUnions } from '../../geometry/balls/contact.js';
import { PACKING } from '../../geometry/contact.js';
import type { Solid } from '../../geometry/solid.js';
import {
  addScaled,
  distance,
  dot,
  length,
  normalize,
  scale,
  set,
  subtract,
  type Vector,
  vector,
} from '../../geometry/vector.js';
import type { Push } from './push.js';

/** Of the smaller body's radius: how far around a small contact the matter counts. */
const SURROUNDINGS = 0.4;
/** More contacts than this tell no more. */
const MOST_CONTACTS = 6;
/** Of that radius: nodes up to this size stand for their balls. */
const COARSENESS = 0.7;

const [ours, theirs, local] = [vector(), vector(), vector()];

export function pushUnionsApart(
  out: Push,
  solid: UnionSolid,
  other: UnionSolid,
  margin: number,
  isRough = false,
): Push {
  const { point, direction } = out;
  let contacts = 0;
  let squares = 0;
  let deepest = margin;
  point.fill(0);
  const onContact = (centre: Vector, gap: number): boolean => {
    subtract(local, centre, solid.centre);
    addScaled(point, point, local, 1);
    squares += dot(local, local);
    deepest = Math.min(deepest, gap);
    return ++contacts === MOST_CONTACTS;
  };
  walkUnions(solid, other, { shrink: 1, margin, isRough, onContact });
  out.depth = margin - deepest;
  // The contacts are only a sample, and a true overlap may lie behind them.
  out.isTrue = contacts > 0 && (deepest < 0 || (!isRough && unionsMeet(solid, other, PACKING.shrink)));
  if (contacts === 0) return out;
  scale(point, point, 1 / contacts);
  const spread = Math.sqrt(Math.max(0, squares / contacts - dot(point, point)));
  addScaled(point, point, solid.centre, 1);
  // A wide contact is a deep one, and then the whole bodies count.
  const radius = SURROUNDINGS * Math.min(solid.radius, other.radius) + 3 * spread + out.depth;
  subtract(direction, centroidNear(ours, solid, point, radius), centroidNear(theirs, other, point, radius));
  if (length(normalize(direction, direction)) === 0) set(direction, 1, 0, 0);
  return out;
}

/** Of a union's matter within about `radius` of a point, from a coarse level of its tree. */
function centroidNear(out: Vector, union: UnionSolid, point: Vector, radius: number): Vector {
  let total = 0;
  out.fill(0);
  union.toLocal(local, point);
  union.form.someBall((centre, size, isBall) => {
    const away = distance(centre, local);
    if (!isBall && size > radius * COARSENESS) return away < radius + size;
    const weight = size ** 3 * Math.max(0, radius + size - away);
    addScaled(out, out, centre, weight);
    total += weight;
    return false;
  });
  return union.toWorld(out, scale(out, out, 1 / (total || 1)));
}

/** The ball of a union, in the world, that a measure of its centre plus its radius is greatest for. */
export function leadingBall(
  out: Solid,
  union: UnionSolid,
  measure: (centre: Vector) => number,
  least?: number,
): Solid | undefined {
  let found: Solid | undefined;
  union.form.greatest(
    (centre) => measure(union.toWorld(local, centre)),
    (centre, radius) => {
      found = out.setBall(union.toWorld(local, centre), radius);
    },
    least,
  );
  return found;
}

/** Rests a body against a membrane, by bisection along the normal. */
import type { Body } from '../../geometry/body.js';
import { encloses, overlaps, PACKING } from '../../geometry/contact.js';
import type { Solid } from '../../geometry/solid.js';
import { addScaled, copy, dot, scale, vector } from '../../geometry/vector.js';

/** Of the body's reach. */
const PRECISION = 1e-6;

const anchor = vector();
const backwards = vector();

export function isBesideMembrane(body: Body, membrane: Solid, inner: boolean): boolean {
  for (let index = 0; index < body.partCount; index++) {
    const part = body.part(index);
    if (inner ? !encloses(membrane, part, PACKING) : overlaps(membrane, part, PACKING)) return false;
  }
  return true;
}

/** Slides a body along `facing`, from the face of a membrane, until it just rests against it. False if it never does. */
export function restAgainst(body: Body, membrane: Solid, facing: Float64Array, inner: boolean): boolean {
  copy(anchor, body.position);
  const isClearAt = (lift: number): boolean => {
    addScaled(body.position, anchor, facing, lift);
    return isBesideMembrane(body, membrane, inner);
  };
  // The lift that would do on a flat membrane.
  const level = body.extent(scale(backwards, facing, -1)) + dot(anchor, facing);
  const fine = PRECISION * body.reach;
  const startsClear = isClearAt(level);
  let [same, other] = [level, level];
  for (let step = fine; ; step = Math.max(2 * step, body.reach / 32)) {
    if (step > 2 * body.reach) return false;
    other = level + (startsClear ? -step : step);
    if (isClearAt(other) !== startsClear) break;
    same = other;
  }
  while (Math.abs(same - other) > 2 * fine) {
    const middle = (same + other) / 2;
    if (isClearAt(middle) === startsClear) same = middle;
    else other = middle;
  }
  addScaled(body.position, anchor, facing, startsClear ? same : other);
  return true;
}

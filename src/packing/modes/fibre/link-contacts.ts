/** Verlet lists for untangling: what lies near each link of a fibre. */
import { CapsuleForm } from '../../../geometry/forms/capsule.js';
import { type Segment, wayBetween } from '../../../geometry/segments.js';
import { type FibreShape, fibreSelfGap, Z_AXIS } from '../../../geometry/shape.js';
import { Solid } from '../../../geometry/solid.js';
import { addScaled, copy, length, scale, subtract, type Vector, vector } from '../../../geometry/vector.js';
import type { Batch } from '../../placement/batch.js';
import type { Chain } from './chain.js';

/** A link, and something near it. */
export type Contact = { link: number } & (
  | { kind: 'own'; other: number; shift: Vector }
  | { kind: 'tube'; axis: Segment; radius: number }
  | { kind: 'solid'; solid: Solid }
);

const probe = new Solid();
const [way, shares, middle] = [vector(), vector(), vector()];
const own = { from: vector(), to: vector() };
const other = { from: vector(), to: vector() };

/** Of a link, moved by `shift` if that is given. */
export function loadAxis(out: Segment, path: Float64Array, link: number, shift?: Vector): Segment {
  copy(out.from, path, 3 * link);
  copy(out.to, path, 3 * link + 3);
  if (shift) {
    addScaled(out.from, out.from, shift, 1);
    addScaled(out.to, out.to, shift, 1);
  }
  return out;
}

/** All that is within `margin` of the tube, each at the periodic image that is so near. The fibre must not be in the grid. */
export function listContacts(
  batch: Batch,
  { path, firstSlot }: Chain,
  shape: FibreShape,
  margin: number,
): Contact[] {
  const { body, grid } = batch;
  const { segments, closed, radius } = shape;
  const selfGap = fibreSelfGap(shape);
  const contacts: Contact[] = [];
  const isNear = (axis: Segment, width: number): boolean =>
    length(wayBetween(way, shares, own, axis)) < radius + width + margin;
  let link = 0;
  const note = (slot: number, { centre }: Solid): boolean => {
    const solid = grid.solidIn(slot);
    addScaled(solid.centre, subtract(solid.centre, solid.centre, centre), middle, 1);
    const { form } = solid;
    if (slot >= firstSlot) {
      const apart = link - (slot - firstSlot);
      if (apart < selfGap || (closed && segments - apart < selfGap)) return false;
      loadAxis(other, path, slot - firstSlot);
      const shift = addScaled(
        solid.centre,
        addScaled(solid.centre, solid.centre, other.from, -0.5),
        other.to,
        -0.5,
      );
      if (isNear(loadAxis(other, path, slot - firstSlot, shift), radius))
        contacts.push({ link, kind: 'own', other: slot - firstSlot, shift: vector(shift) });
    } else if (!form || form instanceof CapsuleForm) {
      const width = form?.rounding ?? solid.radius;
      solid.toWorld(other.from, scale(way, Z_AXIS, width - solid.radius));
      solid.toWorld(other.to, scale(way, Z_AXIS, solid.radius - width));
      if (isNear(other, width))
        contacts.push({
          link,
          kind: 'tube',
          axis: { from: vector(other.from), to: vector(other.to) },
          radius: width,
        });
    } else contacts.push({ link, kind: 'solid', solid: new Solid().copyFrom(solid) });
    return false;
  };
  for (; link < segments; link++) {
    loadAxis(own, path, link);
    body.span(own.from, own.to);
    copy(middle, body.position);
    batch.wrap(body.position);
    grid.some(probe.setBall(body.position, body.reach + margin), note);
    batch.occupy(firstSlot + link);
  }
  while (link > 0) grid.withdraw(firstSlot + --link);
  return contacts;
}

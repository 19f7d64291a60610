import { Body } from '../geometry/body.js';
import { offsetSolid } from '../geometry/enclosure.js';
import { ballVolume, partsOf } from '../geometry/shape.js';
import type { Solid } from '../geometry/solid.js';
import { sidesOf } from '../geometry/vector.js';
import type { Member, Space } from './plan.js';
import { rangeOf } from './resolve/distribution.js';

/** From its position to its farthest point, for the smallest and the largest copy. */
export function reachRange(member: Member): [number, number] {
  const { sizeOptions, measures } = member;
  const [smallest, largest] = sizeOptions ? rangeOf(sizeOptions) : [measures.reach, measures.reach];
  return [smallest + skinOf(member), largest + skinOf(member)];
}

/** How far a compartment's membrane stands out from its shape, to either side. */
export function skinOf({ membrane }: Pick<Member, 'membrane'>): number {
  return (membrane?.thickness ?? 0) / 2;
}

/** The solids that a copy takes up: of a compartment, all within its outer face. */
export function modelOf(member: Member, trustsIndex = true): Solid[] {
  const parts = partsOf(member.shape, trustsIndex);
  return member.membrane ? parts.map((part) => offsetSolid(part, part, skinOf(member))) : parts;
}

export function bodyOf(member: Member, model = modelOf(member)): Body {
  return new Body(member.shape, model, member.measures, skinOf(member));
}

/** No more copies than this can fit, so memory need not follow an absurd count. */
export function mostThatFit(member: Member, { box }: Space): number {
  const [smallest, largest] = reachRange(member);
  const { shape, measures, sizeOptions } = member;
  const room = sidesOf(box).reduce((volume, side) => volume * (side + 2 * largest), 1);
  if (sizeOptions) return Math.ceil(room / ballVolume(smallest));
  // A fibre's links overlap at the joints, but by less than this.
  return Math.ceil(
    room /
      (shape.kind === 'fibre' ? Math.max(measures.leastVolume, measures.volume / 8) : measures.leastVolume),
  );
}

export function partsPerCopy({ shape }: Member): number {
  if (shape.kind === 'beads' && !shape.union) return shape.beads.length / 4;
  if (shape.kind === 'cylinders') return shape.cylinders.length;
  return shape.kind === 'fibre' ? shape.segments : 1;
}

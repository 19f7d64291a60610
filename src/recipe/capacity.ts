import { ballVolume } from '../geometry/shape.js';
import { sidesOf } from '../geometry/vector.js';
import type { Member, Space } from './plan.js';
import { rangeOf } from './resolve/distribution.js';

/** From its position to its farthest point, for the smallest and the largest copy. */
export function reachRange({ sizeOptions, measures }: Member): [number, number] {
  return sizeOptions ? rangeOf(sizeOptions) : [measures.reach, measures.reach];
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

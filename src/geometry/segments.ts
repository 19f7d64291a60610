import { addScaled, clamp, dot, subtract, type Vector, vector } from './vector.js';

export interface Segment {
  from: Vector;
  to: Vector;
}

const [ours, theirs] = [vector(), vector()];

/** The shortest way from the second segment to the first. `shares` gets how far along each it ends. The second may be a point. */
export function wayBetween(out: Vector, shares: Vector, first: Segment, second: Segment): Vector {
  subtract(ours, first.to, first.from);
  subtract(theirs, second.to, second.from);
  subtract(out, first.from, second.from);
  const own = dot(ours, ours);
  const mixed = dot(ours, theirs);
  const other = dot(theirs, theirs);
  const onOurs = dot(ours, out);
  const onTheirs = dot(theirs, out);
  const spread = own * other - mixed * mixed;
  const guess = spread > 1e-12 * own * other ? clamp((mixed * onTheirs - other * onOurs) / spread, 0, 1) : 0;
  shares[1] = other > 0 ? clamp((mixed * guess + onTheirs) / other, 0, 1) : 0;
  shares[0] = clamp((mixed * shares[1] - onOurs) / own, 0, 1);
  return addScaled(out, addScaled(out, out, ours, shares[0]), theirs, -shares[1]);
}

/** Decides most pairs of long convex solids by capsules inside and around them, which costs a tenth of GJK. */
import type { Spine } from './forms/form.js';
import type { Verdict } from './gjk.js';
import { rotate } from './rotation.js';
import type { Solid } from './solid.js';
import { clamp, vector } from './vector.js';

/** Of the two bounding radii. A closer call is left to the exact test. */
const DOUBT = 1e-5;
/** The rounding in a squared sine. */
const PARALLEL = 1e-14;

const [first, second] = [vector(), vector()];

/** `apart` means by more than `margin`. Written out in scalars, since a rod meets dozens of neighbours at every try. */
export function compareSpines(a: Solid, ours: Spine, b: Solid, theirs: Spine, margin = 0): Verdict {
  const u = rotate(first, a.turn, ours.axis);
  const v = rotate(second, b.turn, theirs.axis);
  const x = a.centre[0] - b.centre[0];
  const y = a.centre[1] - b.centre[1];
  const z = a.centre[2] - b.centre[2];
  const doubt = DOUBT * (a.radius + b.radius);
  const far = (ours.outer.radius + theirs.outer.radius + margin + doubt) ** 2;
  const cosine = u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
  const spread = Math.max(1 - cosine * cosine, PARALLEL);
  // The whole lines pass each other.
  const across =
    x * (u[1] * v[2] - u[2] * v[1]) + y * (u[2] * v[0] - u[0] * v[2]) + z * (u[0] * v[1] - u[1] * v[0]);
  if (across * across > far * (spread + PARALLEL)) return 'apart';

  const onOurs = x * u[0] + y * u[1] + z * u[2];
  const onTheirs = x * v[0] + y * v[1] + z * v[2];
  const crossing = (cosine * onTheirs - onOurs) / spread;
  for (let isOuter = true; ; isOuter = false) {
    const own = isOuter ? ours.outer : ours.inner;
    const other = isOuter ? theirs.outer : theirs.inner;
    const guess = clamp(crossing, -own.halfLength, own.halfLength);
    const t = clamp(cosine * guess + onTheirs, -other.halfLength, other.halfLength);
    const s = clamp(cosine * t - onOurs, -own.halfLength, own.halfLength);
    const squared =
      (x + s * u[0] - t * v[0]) ** 2 + (y + s * u[1] - t * v[1]) ** 2 + (z + s * u[2] - t * v[2]) ** 2;
    if (!isOuter) return Math.sqrt(squared) < own.radius + other.radius - doubt ? 'overlapping' : 'unsure';
    if (squared > far) return 'apart';
  }
}

/** The separating axis test for two boxes: three faces of each, and nine pairs of edges. */
import type { Verdict } from './gjk.js';
import type { RelativePose } from './relative-pose.js';
import { fromPose, transform } from './transform.js';
import type { Vector } from './vector.js';

/** Of the half edges, summed. A closer call is left to GJK, which knows the tolerances. */
const DOUBT = 1e-7;
/** Edges this near to parallel span no axis that the faces do not. */
const PARALLEL = 1e-12;

/** Row i, column j: the host's axis i against the other's axis j. */
const cosines = transform();

/** The half edges of a host, and of a box at `pose` in its frame. */
export function compareBoxes(a: Vector, b: Vector, { centre, turn }: RelativePose): Verdict {
  const c = fromPose(cosines, turn, centre);
  const doubt = DOUBT * (a[0] + a[1] + a[2] + b[0] + b[1] + b[2]);
  let isSure = true;
  for (let i = 0; i < 3; i++) {
    const ours =
      Math.abs(centre[i]) -
      a[i] -
      (b[0] * Math.abs(c[4 * i]) + b[1] * Math.abs(c[4 * i + 1]) + b[2] * Math.abs(c[4 * i + 2]));
    const theirs =
      Math.abs(centre[0] * c[i] + centre[1] * c[4 + i] + centre[2] * c[8 + i]) -
      b[i] -
      (a[0] * Math.abs(c[i]) + a[1] * Math.abs(c[4 + i]) + a[2] * Math.abs(c[8 + i]));
    if (ours > doubt || theirs > doubt) return 'apart';
    if (ours > -doubt || theirs > -doubt) isSure = false;
  }
  for (let i = 0, i1 = 1, i2 = 2; i < 3; i++, i1 = i2, i2 = i - 1) {
    for (let j = 0, j1 = 1, j2 = 2; j < 3; j++, j1 = j2, j2 = j - 1) {
      const gap =
        Math.abs(centre[i2] * c[4 * i1 + j] - centre[i1] * c[4 * i2 + j]) -
        (a[i1] * Math.abs(c[4 * i2 + j]) + a[i2] * Math.abs(c[4 * i1 + j])) -
        (b[j1] * Math.abs(c[4 * i + j2]) + b[j2] * Math.abs(c[4 * i + j1]));
      if (gap > doubt) return 'apart';
      if (gap > -doubt && Math.abs(c[4 * i1 + j]) + Math.abs(c[4 * i2 + j]) > PARALLEL) isSure = false;
    }
  }
  return isSure ? 'overlapping' : 'unsure';
}

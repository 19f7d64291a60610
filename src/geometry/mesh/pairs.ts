/** Simultaneous descent of two BVHs. */
import type { RelativePose } from '../relative-pose.js';
import { rotate } from '../rotation.js';
import { set, vector } from '../vector.js';
import type { Bvh } from './bvh.js';

const stack = new Int32Array(512);
const centre = vector();
const half = vector();
/** How much of each of the other mesh's axes lies along each of the host's. */
const spans = [vector(), vector(), vector()];

/** Walks two BVHs together. `test` gets the corner offsets of triangles whose boxes come within `gap`. */
export function someFacetPair(
  host: Bvh,
  visitor: Bvh,
  pose: RelativePose,
  gap: number,
  test: (hostAt: number, visitorAt: number) => boolean,
): boolean {
  for (const [axis, span] of spans.entries()) {
    set(span, 0, 0, 0)[axis] = 1;
    rotate(span, pose.turn, span);
    set(span, Math.abs(span[0]), Math.abs(span[1]), Math.abs(span[2]));
  }
  stack[0] = 0;
  stack[1] = 0;
  for (let top = 2; top > 0; ) {
    const b = stack[--top];
    const a = stack[--top];
    if (!boxesMeet(host.boxes, 6 * a, visitor.boxes, 6 * b, pose, gap)) continue;
    const aFirst = host.links[2 * a];
    const aCount = host.links[2 * a + 1];
    const bFirst = visitor.links[2 * b];
    const bCount = visitor.links[2 * b + 1];
    if (aCount > 0 && bCount > 0) {
      for (let i = aFirst; i < aFirst + aCount; i++) {
        for (let j = bFirst; j < bFirst + bCount; j++) if (test(9 * i, 9 * j)) return true;
      }
      continue;
    }
    const splitsHost =
      bCount > 0 || (aCount === 0 && sumOfSides(host.boxes, 6 * a) > sumOfSides(visitor.boxes, 6 * b));
    for (let child = 0; child < 2; child++) {
      stack[top++] = splitsHost ? aFirst + child : a;
      stack[top++] = splitsHost ? b : bFirst + child;
    }
  }
  return false;
}

function boxesMeet(
  hostBoxes: Float64Array,
  a: number,
  visitorBoxes: Float64Array,
  b: number,
  pose: RelativePose,
  gap: number,
): boolean {
  for (let axis = 0; axis < 3; axis++) {
    centre[axis] = (visitorBoxes[b + 3 + axis] + visitorBoxes[b + axis]) / 2;
    half[axis] = (visitorBoxes[b + 3 + axis] - visitorBoxes[b + axis]) / 2;
  }
  pose.toHost(centre, centre);
  for (let axis = 0; axis < 3; axis++) {
    const reach = gap + spans[0][axis] * half[0] + spans[1][axis] * half[1] + spans[2][axis] * half[2];
    if (centre[axis] - reach > hostBoxes[a + 3 + axis] || centre[axis] + reach < hostBoxes[a + axis])
      return false;
  }
  return true;
}

function sumOfSides(boxes: Float64Array, at: number): number {
  return boxes[at + 3] - boxes[at] + boxes[at + 4] - boxes[at + 1] + boxes[at + 5] - boxes[at + 2];
}

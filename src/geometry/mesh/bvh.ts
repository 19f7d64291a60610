/** A bounding volume hierarchy (BVH) of axis-aligned boxes. */
import { nearestOnTriangle, rayToTriangle } from '../triangle.js';
import { copy, type Vector, vector } from '../vector.js';

/** A bounding volume hierarchy over triangles, as flat arrays that threads can share. */
export interface BvhData {
  /** Nine numbers per triangle, in an order that keeps neighbours together. */
  corners: Float64Array;
  /** Per node: the lowest corner, then the highest. */
  boxes: Float64Array;
  /** Per node: a leaf's first triangle and how many it has; or the first of two adjacent children, and 0. */
  links: Int32Array;
}

const LEAF_TRIANGLES = 4;
const MAX_DEPTH = 60;

/** `order` gives, for each triangle of the result, its index in the input. */
export function buildBvh(triangles: Float64Array): BvhData & { order: Int32Array } {
  const count = triangles.length / 9;
  const order = new Int32Array(count);
  const centres = new Float64Array(3 * count);
  for (let triangle = 0; triangle < count; triangle++) {
    order[triangle] = triangle;
    for (let at = 0; at < 9; at++) centres[3 * triangle + (at % 3)] += triangles[9 * triangle + at];
  }
  const corners = new Float64Array(triangles.length);
  const boxes = new Float64Array(12 * count);
  const links = new Int32Array(4 * count);
  let nodes = 1;

  function build(node: number, start: number, end: number, depth: number): void {
    const box = 6 * node;
    if (end - start <= LEAF_TRIANGLES || depth === MAX_DEPTH) {
      links[2 * node] = start;
      links[2 * node + 1] = end - start;
      boxes.fill(Infinity, box, box + 3).fill(-Infinity, box + 3, box + 6);
      for (let triangle = start; triangle < end; triangle++) {
        for (let at = 0; at < 9; at++) {
          const value = triangles[9 * order[triangle] + at];
          corners[9 * triangle + at] = value;
          if (value < boxes[box + (at % 3)]) boxes[box + (at % 3)] = value;
          if (value > boxes[box + 3 + (at % 3)]) boxes[box + 3 + (at % 3)] = value;
        }
      }
      return;
    }
    const middle = partition(order, centres, start, end);
    const left = nodes;
    nodes += 2;
    links[2 * node] = left;
    build(left, start, middle, depth + 1);
    build(left + 1, middle, end, depth + 1);
    for (let axis = 0; axis < 3; axis++) {
      boxes[box + axis] = Math.min(boxes[6 * left + axis], boxes[6 * left + 6 + axis]);
      boxes[box + 3 + axis] = Math.max(boxes[6 * left + 3 + axis], boxes[6 * left + 9 + axis]);
    }
  }

  build(0, 0, count, 0);
  return { corners, boxes: boxes.slice(0, 6 * nodes), links: links.slice(0, 2 * nodes), order };
}

/** Splits at the middle of the axis along which the centres spread most. */
function partition(order: Int32Array, centres: Float64Array, start: number, end: number): number {
  let widest = -1;
  let splitAxis = 0;
  let split = 0;
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let at = start; at < end; at++) {
      const value = centres[3 * order[at] + axis];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    if (high - low <= widest) continue;
    widest = high - low;
    splitAxis = axis;
    split = (low + high) / 2;
  }
  let middle = start;
  for (let at = start; at < end; at++) {
    const triangle = order[at];
    if (centres[3 * triangle + splitAxis] >= split) continue;
    order[at] = order[middle];
    order[middle++] = triangle;
  }
  return middle === start || middle === end ? (start + end) >>> 1 : middle;
}

export class Bvh implements BvhData {
  readonly corners: Float64Array;
  readonly boxes: Float64Array;
  readonly links: Int32Array;
  private readonly stack = new Int32Array(2 * MAX_DEPTH + 2);
  private readonly onTriangle = vector();

  constructor({ corners, boxes, links }: BvhData) {
    this.corners = corners;
    this.boxes = boxes;
    this.links = links;
  }

  /** Is `test` true of a triangle in a leaf that `enters` lets through? Both get offsets into the arrays. */
  some(enters: (box: number) => boolean, test: (corners: number) => boolean): boolean {
    const { links, stack } = this;
    stack[0] = 0;
    for (let top = 1; top > 0; ) {
      const node = stack[--top];
      if (!enters(6 * node)) continue;
      const first = links[2 * node];
      const count = links[2 * node + 1];
      for (let triangle = first; triangle < first + count; triangle++) if (test(9 * triangle)) return true;
      if (count > 0) continue;
      stack[top++] = first + 1;
      stack[top++] = first;
    }
    return false;
  }

  /** Finds the surface's nearest point within `limit`. Returns its triangle, or -1. */
  nearest(out: Vector, point: Vector, limit: number): number {
    const { links, stack, onTriangle } = this;
    let best = limit * limit;
    let found = -1;
    stack[0] = 0;
    for (let top = 1; top > 0; ) {
      const node = stack[--top];
      if (this.squaredGap(6 * node, point) >= best) continue;
      const first = links[2 * node];
      const count = links[2 * node + 1];
      for (let triangle = first; triangle < first + count; triangle++) {
        nearestOnTriangle(onTriangle, point, this.corners, 9 * triangle);
        const squared =
          (onTriangle[0] - point[0]) ** 2 + (onTriangle[1] - point[1]) ** 2 + (onTriangle[2] - point[2]) ** 2;
        if (squared >= best) continue;
        best = squared;
        found = triangle;
        copy(out, onTriangle);
      }
      if (count > 0) continue;
      // The nearer child goes on top: it is likely to rule the other out.
      const nearer = this.squaredGap(6 * first, point) <= this.squaredGap(6 * first + 6, point) ? 0 : 1;
      stack[top++] = first + 1 - nearer;
      stack[top++] = first + nearer;
    }
    return found;
  }

  /** The distance to the first triangle along a unit ray, or Infinity. */
  raycast(origin: Vector, direction: Vector): number {
    let best = Infinity;
    const crossesBox = (box: number): boolean => {
      let entry = 0;
      let exit = best;
      for (let axis = 0; axis < 3; axis++) {
        const slope = direction[axis] || Number.MIN_VALUE;
        const low = (this.boxes[box + axis] - origin[axis]) / slope;
        const high = (this.boxes[box + 3 + axis] - origin[axis]) / slope;
        entry = Math.max(entry, Math.min(low, high));
        exit = Math.min(exit, Math.max(low, high));
      }
      return entry <= exit * (1 + 1e-12);
    };
    this.some(crossesBox, (at) => {
      best = Math.min(best, rayToTriangle(origin, direction, this.corners, at));
      return false;
    });
    return best;
  }

  /** From a point to the box at an offset in `boxes`. */
  squaredGap(box: number, point: Vector): number {
    const { boxes } = this;
    const x = Math.max(boxes[box] - point[0], point[0] - boxes[box + 3], 0);
    const y = Math.max(boxes[box + 1] - point[1], point[1] - boxes[box + 4], 0);
    const z = Math.max(boxes[box + 2] - point[2], point[2] - boxes[box + 5], 0);
    return x * x + y * y + z * z;
  }
}

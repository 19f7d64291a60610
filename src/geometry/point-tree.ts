/** A k-d tree that grows one point at a time, with buckets for leaves and a tight box around every node. */
import type { Vector } from './vector.js';

const BUCKET = 24;
/** Per node: its box's lowest corner and its highest, the axis that it is split on, and where. */
const NODE_FLOATS = 8;
const [AXIS, SPLIT] = [6, 7];
/** Per node: its first child, which the second follows, or else 0; then its bucket, and how full that is. */
const NODE_INTS = 3;
/** Per point in a bucket: x, y, z and its number. */
const POINT_FLOATS = 4;
const BUCKET_FLOATS = BUCKET * POINT_FLOATS;

/** It is not rebalanced, so sorted points should be added out of order. */
export class PointTree {
  size = 0;
  /** From the last query to the point it found. */
  distance = Infinity;
  private floats: Float64Array = new Float64Array(0);
  private ints: Int32Array = new Int32Array(0);
  private points: Float64Array = new Float64Array(0);
  private nodes = 0;
  private buckets = 0;
  /** A search never has more nodes waiting than the tree has. */
  private pending = new Int32Array(0);

  constructor() {
    this.addLeaf(this.buckets++);
  }

  /** Points are numbered in the order they are added. */
  add(point: Vector): void {
    let node = 0;
    for (;;) {
      if (this.ints[NODE_INTS * node] === 0 && this.ints[NODE_INTS * node + 2] === BUCKET) this.split(node);
      const { floats } = this;
      const child = this.ints[NODE_INTS * node];
      if (child === 0) break;
      this.widen(node, point, 0);
      node =
        child + Number(point[floats[NODE_FLOATS * node + AXIS] | 0] >= floats[NODE_FLOATS * node + SPLIT]);
    }
    this.put(node, point, 0, this.size++);
  }

  /** The nearest point within `limit`, or -1. Of several as near, the first. */
  nearest(point: Vector, limit: number): number {
    const { floats, ints, points, pending } = this;
    const x = point[0];
    const y = point[1];
    const z = point[2];
    let best = limit * limit;
    let found = -1;
    pending[0] = 0;
    for (let waiting = Math.min(1, this.size); waiting > 0; ) {
      const node = pending[--waiting];
      const at = NODE_FLOATS * node;
      if (gapOf(floats, at, x) + gapOf(floats, at + 1, y) + gapOf(floats, at + 2, z) > best) continue;
      const child = ints[NODE_INTS * node];
      if (child !== 0) {
        const near = Number(point[floats[at + AXIS] | 0] >= floats[at + SPLIT]);
        pending[waiting++] = child + 1 - near;
        pending[waiting++] = child + near;
        continue;
      }
      const first = BUCKET_FLOATS * ints[NODE_INTS * node + 1];
      for (
        let p = first, end = first + POINT_FLOATS * ints[NODE_INTS * node + 2];
        p < end;
        p += POINT_FLOATS
      ) {
        const squared = (points[p] - x) ** 2 + (points[p + 1] - y) ** 2 + (points[p + 2] - z) ** 2;
        if (squared > best || (squared === best && points[p + 3] > found)) continue;
        best = squared;
        found = points[p + 3] | 0;
      }
    }
    this.distance = Math.sqrt(best);
    return found;
  }

  /** At the median of its widest axis. */
  private split(node: number): void {
    const at = NODE_FLOATS * node;
    const sides = [0, 1, 2].map((axis) => this.floats[at + 3 + axis] - this.floats[at + axis]);
    const axis = sides.indexOf(Math.max(...sides));
    const bucket = this.ints[NODE_INTS * node + 1];
    const held = this.points.slice(BUCKET_FLOATS * bucket, BUCKET_FLOATS * (bucket + 1));
    const order = Array.from({ length: BUCKET }, (_, rank) => POINT_FLOATS * rank);
    order.sort((a, b) => held[a + axis] - held[b + axis]);
    const child = this.addLeaf(bucket);
    this.addLeaf(this.buckets++);
    for (let rank = 0; rank < BUCKET; rank++)
      this.put(child + Number(rank >= BUCKET / 2), held, order[rank], held[order[rank] + 3]);
    this.ints[NODE_INTS * node] = child;
    this.floats[at + AXIS] = axis;
    this.floats[at + SPLIT] = held[order[BUCKET / 2] + axis];
  }

  private addLeaf(bucket: number): number {
    const node = this.nodes++;
    if (node === this.pending.length) {
      const room = 2 * this.nodes;
      this.floats = carried(this.floats, new Float64Array(NODE_FLOATS * room));
      this.ints = carried(this.ints, new Int32Array(NODE_INTS * room));
      this.points = carried(this.points, new Float64Array(BUCKET_FLOATS * (room / 2 + 1)));
      this.pending = new Int32Array(room);
    }
    const at = NODE_FLOATS * node;
    this.floats.fill(Infinity, at, at + 3).fill(-Infinity, at + 3, at + 6);
    this.ints[NODE_INTS * node + 1] = bucket;
    return node;
  }

  private put(leaf: number, from: Vector, at: number, number: number): void {
    const { ints, points } = this;
    const to = BUCKET_FLOATS * ints[NODE_INTS * leaf + 1] + POINT_FLOATS * ints[NODE_INTS * leaf + 2]++;
    for (let axis = 0; axis < 3; axis++) points[to + axis] = from[at + axis];
    points[to + 3] = number;
    this.widen(leaf, from, at);
  }

  private widen(node: number, from: Vector, at: number): void {
    const { floats } = this;
    for (let axis = 0, low = NODE_FLOATS * node; axis < 3; axis++, low++) {
      if (from[at + axis] < floats[low]) floats[low] = from[at + axis];
      if (from[at + axis] > floats[low + 3]) floats[low + 3] = from[at + axis];
    }
  }
}

/** Squared, along one axis of a box. Free of branches, which would often be mispredicted. */
function gapOf(boxes: Float64Array, low: number, coordinate: number): number {
  const below = boxes[low] - coordinate;
  const above = coordinate - boxes[low + 3];
  return (0.5 * (below + Math.abs(below) + (above + Math.abs(above)))) ** 2;
}

function carried<Column extends Float64Array | Int32Array>(from: Column, to: Column): Column {
  to.set(from);
  return to;
}

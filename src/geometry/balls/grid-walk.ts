/** The packer's test of two clusters: one's sphere tree is walked through the other's clearance grid. */
import { applyTransform } from '../transform.js';
import { type Vector, vector } from '../vector.js';
import type { Cluster } from './cluster.js';
import { gapTo, MOST_DEPTH, squaredTo } from './tree.js';

export interface ContactQuery {
  /** Scales the visitor's radii. */
  shrink: number;
  /** Then widens them. */
  margin: number;
  /** Many times quicker near contact, but it misses some shallow contacts. */
  isRough: boolean;
  /** Gets the first touching ball of each leaf: its centre in the host's frame, and its gap. True ends the walk. */
  onContact(centre: Vector, gap: number): boolean;
}

/** In voxels: about how far the grid's lower bounds lie below the truth. */
const USUAL_SLACK = 1;

const stack = new Int32Array(MOST_DEPTH + 2);
const point = vector();

/** Most overlaps are deep, and a few balls show them. `m` takes the visitor into the host's frame. */
export function probesMeet(host: Cluster, { probes }: Cluster, m: Vector): boolean {
  for (let at = 0; at < probes.length; at += 4) {
    applyTransform(point, m, probes, at);
    // Most lie beyond the host, and a look at its grid would wait on memory.
    if (squaredTo(host.nodes, 0, point[0], point[1], point[2]) > host.nodes[3] ** 2) continue;
    // With room to spare for the tolerance, which the exact test applies.
    if (host.roughGap(point) < 0.999 * probes[at + 3]) return true;
  }
  return false;
}

export function walkThroughGrid(
  host: Cluster,
  { balls, nodes, links }: Cluster,
  m: Vector,
  query: ContactQuery,
): boolean {
  const { shrink, margin, isRough } = query;
  const nodeMargin = isRough ? margin - USUAL_SLACK * host.voxelSide : margin;
  if (clearanceOf(host, nodes, 0, m, nodeMargin) > 1) return false;
  stack[0] = 0;
  for (let top = 1; top > 0; ) {
    const node = stack[--top];
    const second = links[3 * node + 2];
    if (second !== 0) {
      const ofFirst = clearanceOf(host, nodes, node + 1, m, nodeMargin);
      const ofSecond = clearanceOf(host, nodes, second, m, nodeMargin);
      // The child that lies deeper goes on top.
      if (Math.max(ofFirst, ofSecond) <= 1) stack[top++] = ofFirst < ofSecond ? second : node + 1;
      if (Math.min(ofFirst, ofSecond) <= 1) stack[top++] = ofFirst < ofSecond ? node + 1 : second;
      continue;
    }
    for (let ball = links[3 * node], end = links[3 * node + 1]; ball < end; ball++) {
      if (clearanceOf(host, balls, ball, m, margin) > 1) continue;
      const radius = balls[4 * ball + 3];
      const reach = radius * shrink + margin;
      let gap = host.roughGap(point);
      if (gap >= reach && !isRough) gap = gapTo(host, point, reach, reach);
      if (gap >= reach) continue;
      if (query.onContact(point, gap - radius)) return true;
      break;
    }
  }
  return false;
}

/** Above 1 if a ball or a node, widened by a margin, is clear of the host. It leaves the moved centre in `point`. */
function clearanceOf(host: Cluster, balls: Float64Array, index: number, m: Vector, margin: number): number {
  applyTransform(point, m, balls, index << 2);
  return host.squaredClearance(point) / Math.max(balls[(index << 2) | 3] + margin, 1e-100) ** 2;
}

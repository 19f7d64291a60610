/** The packer's test of two clusters: one's sphere tree is walked through the other's clearance grid. */
import { applyTransform } from '../transform.js';
import { type Vector, vector } from '../vector.js';
import type { Cluster } from './cluster.js';
import { gapTo, MOST_DEPTH } from './tree.js';

/** Gets the centre of a visiting ball in the host's frame, and its gap to a host's. Returning true ends the walk. */
export type OnContact = (centre: Vector, gap: number) => boolean;

const stack = new Int32Array(MOST_DEPTH + 2);
const point = vector();

/** Most overlaps are deep, and a few balls show them. `m` takes the visitor into the host's frame. */
export function probesMeet(host: Cluster, { probes }: Cluster, m: Vector): boolean {
  for (let at = 0; at < probes.length; at += 4) {
    applyTransform(point, m, probes, at);
    if (host.plainlyMeets(point[0], point[1], point[2], probes[at + 3])) return true;
  }
  return false;
}

/**
 * Is any ball of the visitor, its radius scaled by `swell` and then widened by `margin`, in the host?
 * With `onContact`, the first such ball of each leaf is reported.
 */
export function walkThroughGrid(
  host: Cluster,
  visitor: Cluster,
  m: Vector,
  swell: number,
  margin: number,
  onContact?: OnContact,
): boolean {
  const { balls, nodes, links } = visitor;
  if (slackOf(host, nodes, 0, m, margin) >= 1) return false;
  stack[0] = 0;
  for (let top = 1; top > 0; ) {
    const node = stack[--top];
    const second = links[3 * node + 2];
    if (second !== 0) {
      const ofFirst = slackOf(host, nodes, node + 1, m, margin);
      const ofSecond = slackOf(host, nodes, second, m, margin);
      // The child that lies deeper goes on top.
      if (Math.max(ofFirst, ofSecond) < 1) stack[top++] = ofFirst < ofSecond ? second : node + 1;
      if (Math.min(ofFirst, ofSecond) < 1) stack[top++] = ofFirst < ofSecond ? node + 1 : second;
      continue;
    }
    for (let ball = links[3 * node], end = links[3 * node + 1]; ball < end; ball++) {
      if (slackOf(host, balls, ball, m, margin) >= 1) continue;
      const radius = balls[4 * ball + 3];
      if (!onContact && host.plainlyMeets(point[0], point[1], point[2], radius)) return true;
      const reach = radius * swell + margin;
      const gap = gapTo(host, point, reach, reach);
      if (gap >= reach) continue;
      if (!onContact || onContact(point, gap - radius)) return true;
      break;
    }
  }
  return false;
}

/** 1 or more if a ball or a node is certainly clear of the host. It leaves the moved centre in `point`. */
function slackOf(host: Cluster, balls: Float64Array, index: number, m: Vector, margin: number): number {
  applyTransform(point, m, balls, index << 2);
  return host.squaredClearance(point[0], point[1], point[2]) / (balls[(index << 2) | 3] + margin) ** 2;
}

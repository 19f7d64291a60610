/** Coarse levels of a sphere tree. */
import type { BallTree } from './tree.js';

/** At most `most` nodes that together hold every ball, found by splitting the widest again and again. */
export function topNodes({ nodes, links }: BallTree, most: number): number[] {
  const chosen = [0];
  const widthOf = (node: number): number => (links[3 * node + 2] === 0 ? 0 : nodes[4 * node + 3]);
  while (chosen.length < most) {
    const widest = chosen.reduce((best, node, at) => (widthOf(node) > widthOf(chosen[best]) ? at : best), 0);
    const node = chosen[widest];
    if (widthOf(node) === 0) break;
    chosen.splice(widest, 1, node + 1, links[3 * node + 2]);
  }
  return chosen;
}

/**
 * At most `most` beads that look like the balls: x, y, z and radius. Each has the centre and the
 * radius of gyration of the balls that it stands for.
 */
export function coarseBeads(tree: BallTree, most: number): Float64Array {
  const { balls, links } = tree;
  if (balls.length / 4 <= most) return balls;
  const beads = topNodes(tree, most).flatMap((node) => {
    const own = balls.subarray(4 * links[3 * node], 4 * links[3 * node + 1]);
    const sums = [0, 0, 0, 0];
    for (let at = 0; at < own.length; at++) sums[at % 4] += own[at];
    const [x, y, z, radius] = sums.map((sum) => (4 * sum) / own.length);
    let squares = 0;
    for (let at = 0; at < own.length; at += 4)
      squares += (own[at] - x) ** 2 + (own[at + 1] - y) ** 2 + (own[at + 2] - z) ** 2;
    // A solid ball's squared radius is 5/3 of its squared radius of gyration.
    return [x, y, z, Math.sqrt(((5 / 3) * 4 * squares) / own.length + radius ** 2)];
  });
  return new Float64Array(beads);
}

import { isPeriodic, someImage, wrapIntoBox } from '../../geometry/periodic.js';
import { PointTree } from '../../geometry/point-tree.js';
import { distance, sidesOf, vector } from '../../geometry/vector.js';
import { reachRange } from '../../recipe/capacity.js';
import type { PackingState } from './packing-state.js';
import { piecesPerCopy } from './pose.js';

/** A placed body, or one link of a placed fibre. */
export interface Piece {
  member: number;
  piece: number;
}

export function neighboursOf(state: PackingState, members: number[]): Neighbours {
  return state.memo(`neighbours ${members}`, () => new Neighbours(state, members));
}

/** Finds placed copies of some members by their positions. It keeps up with the packing by itself. */
export class Neighbours {
  readonly largestReach: number;
  /** From the last point asked about to the piece that was found. */
  distance = Infinity;
  private readonly state: PackingState;
  private readonly members: number[];
  private readonly tree = new PointTree();
  private readonly pieces: Piece[] = [];
  private readonly known: number[];

  constructor(state: PackingState, members: number[]) {
    this.state = state;
    this.members = members;
    this.known = members.map(() => 0);
    this.largestReach = members.reduce(
      (most, index) => Math.max(most, reachRange(state.plan.members[index])[1]),
      0,
    );
  }

  get count(): number {
    return this.members.reduce((sum, member) => sum + this.piecesOf(member), 0);
  }

  /** In the order of the members, then of placement. */
  at(rank: number): Piece {
    let piece = rank;
    for (const member of this.members) {
      if (piece < this.piecesOf(member)) return { member, piece };
      piece -= this.piecesOf(member);
    }
    throw new RangeError(`No piece ${rank}`);
  }

  /** Periodic images count. The point must lie in the box. */
  nearest(point: Float64Array, limit = Infinity): Piece | undefined {
    this.catchUp();
    const { tree } = this;
    const { space } = this.state.plan;
    let found = tree.nearest(point, limit);
    this.distance = tree.distance;
    if (!isPeriodic(space)) return this.pieces[found];
    const home = vector(point);
    someImage(point, Math.min(this.distance, Math.max(...sidesOf(space.box))), space, () => {
      const nearer = distance(point, home) > 0 ? tree.nearest(point, this.distance) : -1;
      if (nearer >= 0) [found, this.distance] = [nearer, tree.distance];
      return false;
    });
    return this.pieces[found];
  }

  private piecesOf(member: number): number {
    return this.state.populations[member].placed * piecesPerCopy(this.state.plan.members[member].shape);
  }

  private catchUp(): void {
    for (let slot = 0; slot < this.members.length; slot++) {
      const member = this.members[slot];
      const first = this.known[slot];
      const count = this.piecesOf(member) - first;
      if (count === 0) continue;
      // Every 2^k-th piece for falling k: pieces that were placed in order would make a list of the tree.
      for (let stride = 1 << (31 - Math.clz32(count)); stride >= 1; stride >>= 1) {
        for (let offset = stride - 1; offset < count; offset += 2 * stride)
          this.add({ member, piece: first + offset });
      }
      this.known[slot] += count;
    }
  }

  private add(piece: Piece): void {
    const { position } = this.state.placedBody(piece.member, piece.piece);
    wrapIntoBox(position, this.state.plan.space);
    this.tree.add(position);
    this.pieces.push(piece);
  }
}

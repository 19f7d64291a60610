/** Domain decomposition for the verifier: the box is cut into slabs, with periodic images as ghosts. */

import { isPeriodic, someImage } from '../../geometry/periodic.js';
import type { Solid } from '../../geometry/solid.js';
import { sidesOf } from '../../geometry/vector.js';
import { Scratch } from '../../memory/scratch.js';
import { partsPerCopy, reachRange } from '../../recipe/capacity.js';
import { piecesPerCopy } from '../state/pose.js';
import type { Scene } from './scene.js';

/** Which of `of` equal shares of the work to do. */
export interface Share {
  index: number;
  of: number;
}

const BALLS = new Scratch<Float64Array>(Float64Array);
const OWNERS = new Scratch<Int32Array>(Int32Array);

const SAMPLED_PARTS = 2048;

/** Where an even sample of the parts lies on an axis, in order. */
function sampleAlong({ plan, packing }: Scene, axis: number, parts: number): Float64Array {
  const sample = packing.members.flatMap(({ placed, positions }, member) => {
    const count = Math.ceil((SAMPLED_PARTS * placed * partsPerCopy(plan.members[member])) / parts);
    return Array.from({ length: count }, (_, at) => positions[3 * Math.floor((at * placed) / count) + axis]);
  });
  return Float64Array.from(sample).sort();
}

/** One slice of the box, across its longest axis. Slices hold about equally many parts. */
export class Slab {
  private readonly scene: Scene;
  private readonly axis: number;
  private readonly from: number;
  private readonly to: number;
  private balls: Float64Array;
  private owners: Int32Array;
  private count = 0;

  constructor(scene: Scene, { index, of }: Share) {
    const { members, space } = scene.plan;
    const sides = sidesOf(space.box);
    const axis = sides.indexOf(Math.max(...sides));
    const parts = members.reduce(
      (sum, member, at) => sum + scene.packing.members[at].placed * partsPerCopy(member),
      0,
    );
    const expected = Math.ceil((1.25 * parts) / of) + 64;
    this.scene = scene;
    this.axis = axis;
    const sample = of > 1 ? sampleAlong(scene, axis, parts) : [];
    const cut = (at: number): number => sample[Math.floor((sample.length * at) / of)] ?? 0;
    this.from = index === 0 ? -Infinity : cut(index);
    this.to = index === of - 1 ? Infinity : cut(index + 1);
    this.balls = BALLS.take(4 * expected);
    this.owners = OWNERS.take(3 * expected);
  }

  /** The bounding ball of every image of every part that touches the slab; and per ball, its member, piece and part. */
  gather(): { balls: Float64Array; owners: Int32Array } {
    for (const [index, { membrane }] of this.scene.plan.members.entries()) {
      // Fixed membranes are few, and each body is checked against them directly.
      if (!membrane?.fixedAt) this.gatherMember(index);
    }
    return { balls: this.balls.subarray(0, 4 * this.count), owners: this.owners };
  }

  private gatherMember(member: number): void {
    const { scene, axis, from, to } = this;
    const { space, members } = scene.plan;
    const { shape, fixed, membrane } = members[member];
    const { placed, positions } = scene.packing.members[member];
    const [, reach] = reachRange(members[member]);
    const isNearWall = from < space.box[0][axis] + 2 * reach || to > space.box[1][axis] - 2 * reach;
    // A body that could wrap into the slab, or a fibre, is not judged by its position.
    const margin =
      shape.kind === 'fibre' || fixed || (space.periods[axis] > 0 && isNearWall) ? Infinity : reach;
    const wraps = isPeriodic(space);
    if (shape.kind === 'sphere' && !wraps && !membrane) {
      this.gatherSpheres(member);
      return;
    }
    for (let piece = 0, pieces = placed * piecesPerCopy(shape); piece < pieces; piece++) {
      const along = margin === Infinity ? 0 : positions[3 * piece + axis];
      if (along + margin < from || along - margin > to) continue;
      const body = scene.body(member, piece);
      for (let part = 0; part < body.partCount; part++) {
        const solid = body.part(part);
        if (wraps) this.addImages(solid, member, piece, part);
        else this.addIfTouching(solid, member, piece, part);
      }
    }
  }

  /** The common case, straight from the columns. */
  private gatherSpheres(member: number): void {
    const { axis, from, to } = this;
    const { placed, positions, radii, radius } = this.scene.packing.members[member];
    for (let copy = 0; copy < placed; copy++) {
      const own = radii ? radii[copy] : radius;
      const along = positions[3 * copy + axis];
      if (along + own >= from && along - own <= to) this.add(positions, 3 * copy, own, member, copy, 0);
    }
  }

  private addImages(solid: Solid, member: number, piece: number, part: number): void {
    someImage(solid.centre, solid.radius, this.scene.plan.space, () => {
      this.addIfTouching(solid, member, piece, part);
      return false;
    });
  }

  private addIfTouching({ centre, radius }: Solid, member: number, piece: number, part: number): void {
    const along = centre[this.axis];
    if (along + radius >= this.from && along - radius <= this.to)
      this.add(centre, 0, radius, member, piece, part);
  }

  private add(
    points: Float64Array,
    at: number,
    radius: number,
    member: number,
    piece: number,
    part: number,
  ): void {
    const ball = this.count++;
    if (4 * ball === this.balls.length) this.balls = BALLS.extend(this.balls);
    if (3 * ball === this.owners.length) this.owners = OWNERS.extend(this.owners);
    const { balls, owners } = this;
    balls[4 * ball] = points[at];
    balls[4 * ball + 1] = points[at + 1];
    balls[4 * ball + 2] = points[at + 2];
    balls[4 * ball + 3] = radius;
    owners[3 * ball] = member;
    owners[3 * ball + 1] = piece;
    owners[3 * ball + 2] = part;
  }
}

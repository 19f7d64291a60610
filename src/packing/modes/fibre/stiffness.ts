/** Holds a moving fibre to its link length, by Newton's method as in SHAKE, and to its bend. */
import type { FibreShape } from '../../../geometry/shape.js';
import { addScaled, copy, distance, dot, length, scale, subtract, vector } from '../../../geometry/vector.js';

/** Of the largest bend: what joints are eased to, and what counts as too much. */
const BEND = { aim: 0.95, most: 0.995 };
const LENGTH_PRECISION = 1e-8;

const [before, here, after, kink] = [vector(), vector(), vector(), vector()];

export class Stiffness {
  private readonly path: Float64Array;
  private readonly shape: FibreShape;
  /** The second difference of the joints at the largest bend. */
  private readonly mostKink: number;
  private readonly units: Float64Array;
  private readonly ratios: Float64Array;
  private readonly tensions: Float64Array;

  constructor(path: Float64Array, shape: FibreShape, bend: number) {
    this.path = path;
    this.shape = shape;
    this.mostKink = 2 * shape.segmentLength * Math.sin(bend / 2);
    this.units = new Float64Array(3 * shape.segments);
    this.ratios = new Float64Array(shape.segments);
    this.tensions = new Float64Array(shape.segments + 1);
  }

  /** 1, or 0 for the joints of the first link, which stays where it was drawn. */
  freedomOf(joint: number): number {
    return joint < 2 || (this.shape.closed && joint === this.shape.segments) ? 0 : 1;
  }

  move(joint: number, direction: Float64Array, way: number): void {
    const free = way * this.freedomOf(joint);
    for (let axis = 0; axis < 3; axis++) this.path[3 * joint + axis] += free * direction[axis];
  }

  /** Returns how many joints it found bent too far. */
  easeBends(): number {
    const { mostKink } = this;
    const { segments, closed } = this.shape;
    let overbent = 0;
    for (let joint = 1; joint < segments + Number(closed); joint++) {
      const next = joint === segments ? 1 : joint + 1;
      const size = this.kinkAt(joint);
      if (size <= BEND.aim * mostKink) continue;
      if (size > BEND.most * mostKink) overbent++;
      const freedom = this.freedomOf(joint - 1) + 4 * this.freedomOf(joint) + this.freedomOf(next);
      const share = (1 - (BEND.aim * mostKink) / size) / freedom;
      this.move(joint - 1, kink, -share);
      this.move(joint, kink, 2 * share);
      this.move(next, kink, -share);
    }
    return overbent;
  }

  /** Is every link of its length, and no joint bent too far? */
  isKept(): boolean {
    const { path, mostKink } = this;
    const { segments, segmentLength } = this.shape;
    for (let joint = 1; joint <= segments; joint++) {
      const size = distance(copy(here, path, 3 * joint), copy(before, path, 3 * joint - 3));
      if (!(Math.abs(size / segmentLength - 1) < LENGTH_PRECISION)) return false;
      if ((joint < segments || this.shape.closed) && this.kinkAt(joint) > mostKink) return false;
    }
    return true;
  }

  /** One step, for all links at once: their tensions solve a tridiagonal system. */
  restoreLengths(): void {
    const { path, units, ratios, tensions } = this;
    const { segments, segmentLength } = this.shape;
    for (let link = 1; link < segments; link++) {
      const size = length(subtract(here, copy(after, path, 3 * link + 3), copy(before, path, 3 * link)));
      units.set(scale(here, here, 1 / size), 3 * link);
      const coupling = -this.freedomOf(link) * dot(here, copy(before, units, 3 * link - 3));
      // The pivots wait in `ratios` for the next link's coupling.
      const ratio = link === 1 ? 0 : coupling / ratios[link - 1];
      ratios[link - 1] = ratio;
      ratios[link] = this.freedomOf(link) + this.freedomOf(link + 1) - coupling * ratio;
      tensions[link] = (size - segmentLength - coupling * tensions[link - 1]) / ratios[link];
    }
    for (let link = segments - 1; link >= 1; link--) {
      if (link < segments - 1) tensions[link] -= ratios[link] * tensions[link + 1];
      this.move(link, copy(here, units, 3 * link), tensions[link]);
      this.move(link + 1, here, -tensions[link]);
    }
  }

  /** Leaves the second difference in `kink`, and returns its size. */
  private kinkAt(joint: number): number {
    const { path } = this;
    addScaled(
      kink,
      copy(before, path, 3 * joint - 3),
      copy(after, path, joint === this.shape.segments ? 3 : 3 * joint + 3),
      1,
    );
    return length(addScaled(kink, kink, copy(here, path, 3 * joint), -2));
  }
}

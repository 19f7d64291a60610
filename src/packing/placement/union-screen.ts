/**
 * Says whether a union of balls meets a placed body, with the likeliest and cheapest tests first.
 * Most candidates fail, and most of those against a neighbour that reaches their middle.
 */
import { unionsPlainlyMeet } from '../../geometry/balls/contact.js';
import { isUnion, overlaps, PACKING } from '../../geometry/contact.js';
import { Solid } from '../../geometry/solid.js';
import { copy, distance, vector } from '../../geometry/vector.js';
import type { Grid } from '../state/grid.js';

/** Of the candidate's radius. */
const MIDDLE = 0.2;

const middle = new Solid();
/** The candidate, at the periodic image in question. */
const image = new Solid();
/** The neighbours that only the exact test can clear, and where the candidate's image lies for each. */
const doubtful: { slot: number; centre: Float64Array }[] = [];

export class UnionScreen {
  private readonly grid: Grid;
  private doubts = 0;

  constructor(grid: Grid) {
    this.grid = grid;
  }

  /** A quick look for deep overlaps with other unions. "No" proves nothing. */
  isPlainlyBlocked(candidate: Solid): boolean {
    return this.grid.some(candidate, this.plainlyMeets);
  }

  isBlocked(candidate: Solid): boolean {
    const { grid } = this;
    image.copyFrom(candidate);
    middle.setBall(candidate.centre, MIDDLE * candidate.radius);
    this.doubts = 0;
    if (grid.some(middle, this.screen)) return true;
    if (grid.some(candidate, this.screenRest)) return true;
    for (let doubt = 0; doubt < this.doubts; doubt++) {
      const { slot, centre } = doubtful[doubt];
      copy(image.centre, centre);
      if (overlaps(image, grid.solidIn(slot), PACKING)) return true;
    }
    return false;
  }

  private readonly plainlyMeets = (slot: number, probe: Solid): boolean => {
    const other = this.grid.solidIn(slot);
    return isUnion(probe) && isUnion(other) && unionsPlainlyMeet(other, probe);
  };

  private readonly screen = (slot: number, { centre }: Solid): boolean => {
    const other = this.grid.solidIn(slot);
    copy(image.centre, centre);
    if (!isUnion(image) || !isUnion(other)) return overlaps(image, other, PACKING);
    if (unionsPlainlyMeet(other, image)) return true;
    doubtful[this.doubts] ??= { slot, centre: vector() };
    doubtful[this.doubts].slot = slot;
    copy(doubtful[this.doubts++].centre, centre);
    return false;
  };

  /** Passes over those that reach the middle, unless rounding leaves that in doubt. */
  private readonly screenRest = (slot: number, probe: Solid): boolean => {
    const other = this.grid.solidIn(slot);
    return (
      distance(other.centre, probe.centre) > 0.999 * (other.radius + middle.radius) &&
      this.screen(slot, probe)
    );
  };
}

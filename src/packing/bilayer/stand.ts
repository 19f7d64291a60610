/** Stands a lipid on its site. */
import { overlaps, PACKING } from '../../geometry/contact.js';
import type { Random } from '../../geometry/random.js';
import { randomDirection, rotate } from '../../geometry/rotation.js';
import { Solid } from '../../geometry/solid.js';
import {
  addScaled,
  clamp,
  distance,
  dot,
  length,
  normalize,
  scale,
  set,
  subtract,
  vector,
} from '../../geometry/vector.js';
import type { LipidMode } from '../../recipe/plan.js';
import type { Batch } from '../placement/batch.js';
import type { Grid } from '../state/grid.js';
import type { NearbyBodies } from './nearby-bodies.js';
import { isInPore } from './pore.js';

/** `taken`: by a body, a wall or another membrane, which is no shortfall. `crowded`: by its own bilayer's lipids. */
export const STANDING = { placed: 1, taken: 2, crowded: 3 } as const;

/** In place and aside, each try has a new spin. */
const TRIES = { inPlace: 4, aside: 24, givingWay: 8 };
/** Of the distance between neighbours: how far aside and how far up a lipid may go. */
const LEEWAY = { aside: 0.4, up: 0.25 };
/** A bead gives way by a multiple of its overlap, and a share of the distance between neighbours more. */
const GIVING_WAY = { overlap: 1.2, spacing: 0.02 };

const [toTail, shift, push] = [vector(), vector(), vector()];
const probe = new Solid();

export class LipidStander {
  readonly batch: Batch;
  /** Of the batch's body, where it is now. */
  readonly parts: Solid[] = [];
  private readonly nearby: NearbyBodies;
  /** The lipids of its own bilayer that it could meet. */
  private readonly grid: Grid;
  private readonly tail: Float64Array;
  private readonly spacing: number;
  private readonly isRound: boolean;
  /** It is made of beads, and no other turn would suit it better. */
  private readonly givesWay: boolean;

  constructor(batch: Batch, spacing: number, nearby: NearbyBodies, grid: Grid) {
    const { mode, orientation } = batch.member;
    const { tail, sections } = mode as LipidMode;
    this.batch = batch;
    this.nearby = nearby;
    this.grid = grid;
    this.tail = subtract(vector(), tail, orientation.offset);
    this.spacing = spacing;
    this.isRound = sections.every(({ girth, core }) => girth < 1.01 * core);
    const isUpright = orientation.rule.kind === 'normal' && orientation.rule.tilt === 0;
    this.givesWay = this.isRound && isUpright && batch.body.model.every(({ form }) => !form);
  }

  /** The batch's anchor and normal are the site's. A lipid that is placed is left in the batch's body. */
  stand(random: Random): number {
    const { body, state } = this.batch;
    let isTaken = false;
    for (let tried = 0; tried < (this.isRound ? 1 : TRIES.inPlace); tried++) {
      this.turn(random);
      this.seat(set(shift, 0, 0, 0));
      if (this.isBlocked()) isTaken = true;
      else if (!this.meetsLipid()) return STANDING.placed;
    }
    if (isTaken) return STANDING.taken;
    const standing = this.givesWay ? this.giveWay() : this.stepAside(random);
    // Beside a protein, it may have had nowhere to give way to.
    return standing === STANDING.crowded && state.bodies.some(probe.setBall(body.position, this.spacing))
      ? STANDING.taken
      : standing;
  }

  /** Moves away from each bead that it meets, within its leeway. */
  private giveWay(): number {
    const { spacing } = this;
    const up = this.batch.facingAway();
    for (let tried = 0; tried < TRIES.givingWay; tried++) {
      const height = dot(addScaled(shift, shift, push, 1), up);
      addScaled(shift, shift, up, -height);
      scale(shift, shift, Math.min(1, (LEEWAY.aside * spacing) / length(shift)));
      this.seat(addScaled(shift, shift, up, clamp(height, 0, LEEWAY.up * spacing)));
      if (!this.meetsLipid()) return this.isBlocked() ? STANDING.taken : STANDING.placed;
    }
    return STANDING.crowded;
  }

  /** At random, and further with each try. */
  private stepAside(random: Random): number {
    const { batch } = this;
    for (let tried = 1; tried <= TRIES.aside; tried++) {
      const reach = Math.sqrt(tried / TRIES.aside) * this.spacing;
      this.turn(random);
      addScaled(shift, randomDirection(shift, random), batch.normal, -dot(shift, batch.normal));
      scale(shift, shift, LEEWAY.aside * reach);
      this.seat(addScaled(shift, shift, batch.facingAway(), LEEWAY.up * reach * random.uniform()));
      if (!this.meetsLipid() && !this.isBlocked()) return STANDING.placed;
    }
    return STANDING.crowded;
  }

  private turn(random: Random): void {
    this.batch.turn(random);
    rotate(toTail, this.batch.body.turn, this.tail);
  }

  /** With its tail this far from its site. */
  private seat(offset: Float64Array): void {
    const { body, anchor } = this.batch;
    this.batch.wrap(addScaled(body.position, subtract(body.position, anchor, toTail), offset, 1));
    for (let index = 0; index < body.partCount; index++) this.parts[index] = body.part(index);
  }

  /** By anything but the lipids of its own bilayer. */
  private isBlocked(): boolean {
    const { batch, nearby } = this;
    const { body, region, state } = batch;
    if (!region.allows(body) || batch.meetsOwnImage()) return true;
    if (state.lipids.hasLevels && this.parts.some((part) => state.lipids.some(part))) return true;
    nearby.cover(body.position, body.reach);
    for (let index = 0; index < nearby.count; index++) {
      const other = nearby.solids[index];
      if (distance(other.centre, body.position) >= other.radius + body.reach) continue;
      for (const part of this.parts) if (overlaps(part, other, PACKING)) return true;
    }
    for (let index = 0; index < nearby.count; index++)
      if (isInPore(body.position, batch.normal, nearby.solids[index], this.spacing / 4)) return true;
    return false;
  }

  private meetsLipid(): boolean {
    for (const part of this.parts) if (this.grid.some(part, this.meets)) return true;
    return false;
  }

  /** Leaves in `push` the move that would part their bounding balls. */
  private readonly meets = (slot: number, part: Solid): boolean => {
    const other = this.grid.solidIn(slot);
    if (!overlaps(part, other, PACKING)) return false;
    const overlap = part.radius + other.radius - length(subtract(push, part.centre, other.centre));
    scale(push, normalize(push, push), GIVING_WAY.overlap * overlap + GIVING_WAY.spacing * this.spacing);
    return true;
  };
}

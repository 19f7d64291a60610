/**
 * Slides a structure that almost fits into place, by a few steps of rigid-body descent among
 * neighbours that stand still. In a crowd, that succeeds a hundred times as often as a fresh try.
 */
import { isUnion } from '../../geometry/contact.js';
import { Solid } from '../../geometry/solid.js';
import { addScaled, copy, distance, subtract, vector } from '../../geometry/vector.js';
import type { Batch } from '../placement/batch.js';
import { Constraints } from './constraints.js';
import { NetForce } from './net-force.js';
import { pushApart } from './penetration.js';
import { newPush } from './push.js';
import { pushUnionsApart } from './union-penetration.js';

/** Of its reach: how far a body may go from where it was drawn. */
export const NUDGE_RANGE = 0.5;
const MOST_STEPS = 20;
/** Without an overlap that is smaller than any before. */
const MOST_IDLE_STEPS = 4;
/** Contacts understate how deep an overlap is, so steps overshoot them. */
const GAIN = 2;
const MOMENTUM = 0.5;
/** Of its smallest radius. */
const MARGIN = 0.01;

const force = new NetForce();
const push = newPush();
const surroundings = new Solid();
const [start, here, velocity, spin] = [vector(), vector(), vector(), vector()];

export class Nudger {
  private readonly batch: Batch;
  private readonly constraints: Constraints;
  /** The first `count` are those of the present candidate. */
  private readonly neighbours: Solid[] = [];
  private count = 0;

  constructor(batch: Batch) {
    this.batch = batch;
    this.constraints = new Constraints(batch);
  }

  /** Moves the batch's candidate until it fits. False if that is not soon. */
  nudge(): boolean {
    const { batch } = this;
    const { position, reach } = batch.body;
    this.count = 0;
    batch.grid.some(surroundings.setBall(copy(start, position), (1 + NUDGE_RANGE) * reach), this.note);
    // In an order of their own: that of the grid depends on the threads, and sums would round differently.
    const found = this.neighbours
      .slice(0, this.count)
      .sort((a, b) => a.centre[0] - b.centre[0] || a.centre[1] - b.centre[1] || a.centre[2] - b.centre[2]);
    this.neighbours.splice(0, this.count, ...found);
    velocity.fill(0);
    spin.fill(0);
    for (let step = 0, idle = 0, least = Infinity; step < MOST_STEPS && idle < MOST_IDLE_STEPS; step++) {
      if (!this.sumPushes(true)) {
        copy(here, position);
        if (batch.fits()) return true;
        // The test may have wrapped it into the box, away from the neighbours' images.
        copy(position, here);
        if (!this.sumPushes(false)) return false;
      }
      idle = force.depths < least ? 0 : idle + 1;
      least = Math.min(least, force.depths);
      this.descend();
      if (distance(position, start) > NUDGE_RANGE * reach) return false;
    }
    return false;
  }

  /** Says whether it found a true overlap. */
  private sumPushes(isRough: boolean): boolean {
    const { body, member } = this.batch;
    const margin = MARGIN * member.measures.smallestRadius;
    const part = body.part(0);
    force.clear();
    for (let index = 0; index < this.count; index++) {
      const other = this.neighbours[index];
      if (distance(part.centre, other.centre) >= part.radius + other.radius) continue;
      if (isUnion(part) && isUnion(other)) pushUnionsApart(push, part, other, margin, isRough);
      else pushApart(push, part, other, margin);
      force.add(push, body.position);
    }
    this.constraints.confine(force, margin);
    return force.hasTrueOverlap;
  }

  private descend(): void {
    const { sums, pushes, squaredLevers } = force;
    const mobility = GAIN / Math.max(1.5, pushes / 2);
    const angularMobility = GAIN / Math.max(0.4 * this.batch.body.reach ** 2, squaredLevers);
    for (let axis = 0; axis < 3; axis++) {
      velocity[axis] = MOMENTUM * velocity[axis] + mobility * sums[axis];
      spin[axis] = MOMENTUM * spin[axis] + angularMobility * sums[3 + axis];
    }
    this.constraints.restrain(velocity, spin);
    this.constraints.move(velocity, spin);
  }

  /** The probe stands at one of its periodic images, so the neighbour is moved the other way. */
  private readonly note = (slot: number, probe: Solid): boolean => {
    this.neighbours[this.count] ??= new Solid();
    const { centre } = this.neighbours[this.count++].copyFrom(this.batch.grid.solidIn(slot));
    addScaled(centre, subtract(centre, centre, probe.centre), start, 1);
    return false;
  };
}

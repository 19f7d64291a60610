/**
 * Clears a fibre that was grown through itself or other fibres, by position-based dynamics: each
 * overlap, bend and link length is put right in turn, over and over.
 */
import { wayBetween } from '../../../geometry/segments.js';
import type { FibreShape } from '../../../geometry/shape.js';
import { Solid } from '../../../geometry/solid.js';
import { clamp, copy, dot, length, normalize, subtract, vector } from '../../../geometry/vector.js';
import { pushApart, pushFromSurface } from '../../densify/penetration.js';
import { newPush } from '../../densify/push.js';
import type { Batch } from '../../placement/batch.js';
import type { Chain } from './chain.js';
import { type JointGaps, jointGapsOf } from './joint-gaps.js';
import { type Contact, listContacts, loadAxis } from './link-contacts.js';
import { MembraneClearances } from './membrane-clearances.js';
import { Stiffness } from './stiffness.js';

/** Of the tube's radius: what is kept clear beyond it, and how far neighbours are listed. */
const MARGIN = { kept: 0.1, listed: 1.5 };
const SWEEPS_PER_LIST = 12;
/** Lists in a row that may pass without a fifth fewer faults. The fewer are left, the longer they may take. */
const MOST_IDLE = { many: 3, some: 8, few: 16 };
const FAULTS = { some: 100, few: 20 };
/**
 * A stiff fibre may be caught on the wrong side of another. After so many idle lists, the links that still
 * overlap are pushed this share of the way through, and their momentum takes them on.
 */
const PASSING = { idleLists: 2, share: 0.5 };
const LENGTH_STEPS = 4;
/** Of each sweep's move, what the next repeats. Without it, a stiff fibre gives way only slowly. */
const MOMENTUM = 0.85;

const push = newPush();
const ball = new Solid();
const [way, shares] = [vector(), vector()];
const own = { from: vector(), to: vector() };
const other = { from: vector(), to: vector() };

export class Untangler {
  private readonly batch: Batch;
  private readonly chain: Chain;
  private readonly shape: FibreShape;
  private readonly stiffness: Stiffness;
  private readonly margin: number;
  private readonly gaps: JointGaps;
  private readonly clearances: MembraneClearances;
  private faults = 0;

  constructor(batch: Batch, chain: Chain, shape: FibreShape, bend: number) {
    this.batch = batch;
    this.chain = chain;
    this.shape = shape;
    this.stiffness = new Stiffness(chain.path, shape, bend);
    this.margin = MARGIN.kept * shape.radius;
    this.gaps = jointGapsOf(batch, shape.radius);
    this.clearances = new MembraneClearances(batch, chain.path, shape, this.margin);
  }

  /** The chain has all its joints and no link. It ends whole, having passed the exact tests, or as it began. */
  run(): boolean {
    const { batch, chain, shape, stiffness } = this;
    const { path } = chain;
    const previous = path.slice();
    for (let idle = 0, fewest = Infinity; idle < mostIdle(fewest); ) {
      batch.state.throwIfCancelled();
      const contacts = listContacts(batch, chain, shape, MARGIN.listed * shape.radius);
      for (let sweep = 0; sweep < SWEEPS_PER_LIST; sweep++) {
        for (let at = 0; at < path.length; at++) {
          const moved = path[at] - previous[at];
          previous[at] = path[at];
          path[at] += MOMENTUM * moved;
        }
        this.faults = stiffness.easeBends();
        const passes = sweep === 0 && idle > 0 && idle % PASSING.idleLists === 0;
        for (const contact of contacts) this.separate(contact, passes);
        for (let link = 0; link < shape.segments; link++) this.confine(link);
        stiffness.restoreLengths();
      }
      if (this.faults === 0 && this.settle()) return true;
      if (this.faults < 0.8 * fewest) [fewest, idle] = [this.faults, 0];
      else idle++;
    }
    return false;
  }

  private settle(): boolean {
    const { chain, stiffness } = this;
    for (let step = 0; step < LENGTH_STEPS; step++) stiffness.restoreLengths();
    if (!stiffness.isKept()) return false;
    while (!chain.isWhole && chain.extend());
    if (!chain.isWhole) chain.retreatTo(0);
    return chain.isWhole;
  }

  private separate(contact: Contact, passes: boolean): void {
    const { chain, shape, margin } = this;
    loadAxis(own, chain.path, contact.link);
    if (contact.kind === 'solid') {
      this.batch.body.span(own.from, own.to);
      pushApart(push, this.batch.body.part(0), contact.solid, margin);
      this.yieldTo(contact.link);
      return;
    }
    const isOwn = contact.kind === 'own';
    wayBetween(
      way,
      shares,
      own,
      isOwn ? loadAxis(other, chain.path, contact.other, contact.shift) : contact.axis,
    );
    const depth = shape.radius + (isOwn ? shape.radius : contact.radius) + margin - length(way);
    if (depth <= 0) return;
    const isFault = depth > 0.8 * margin;
    if (isFault) this.faults++;
    const move = passes && isFault ? -PASSING.share * (2 * length(way) + depth) : depth;
    normalize(way, way);
    this.moveLink(contact.link, shares[0], way, isOwn ? move / 2 : move);
    if (isOwn) this.moveLink(contact.other, shares[1], way, -move / 2);
  }

  /** Keeps a link's far joint within the walls and cutoffs, and its tube on its side of the membranes. */
  private confine(link: number): void {
    const { batch, chain, gaps, margin, stiffness } = this;
    const { region, body, space } = batch;
    const { centre } = ball;
    batch.wrap(copy(centre, chain.path, 3 * link + 3));
    const inset = gaps.walls;
    for (let axis = 0; axis < 3; axis++) {
      if (inset === 0 && space.periods[axis] > 0) continue;
      const back =
        clamp(centre[axis], space.box[0][axis] + inset + margin, space.box[1][axis] - inset - margin) -
        centre[axis];
      if (back === 0) continue;
      if (Math.abs(back) > 0.8 * margin) this.faults += stiffness.freedomOf(link + 1);
      way.fill(0)[axis] = 1;
      stiffness.move(link + 1, way, back);
    }
    if (!region.hasMembranes || this.clearances.isClear(link)) return;
    ball.radius = gaps.membranes;
    region.eachMembrane(ball, margin, (joint, membrane, inside) => {
      if (pushFromSurface(push, joint, membrane, inside, margin).depth > 0)
        stiffness.move(link + 1, push.direction, push.depth);
      if (push.isTrue) this.faults += stiffness.freedomOf(link + 1);
      // Within a sphere, a link is clear when its joints are.
      if (!space.wholeInMembranes || (inside && !membrane.form)) return;
      body.span(loadAxis(own, chain.path, link).from, own.to);
      batch.wrap(body.position);
      pushFromSurface(push, body.part(0), membrane, inside, margin);
      this.yieldTo(link);
    });
  }

  /** Moves a link, which is the batch's body and `own`, by `push`. */
  private yieldTo(link: number): void {
    if (push.depth <= 0) return;
    if (push.isTrue) this.faults++;
    const along = dot(
      subtract(way, push.point, this.batch.body.position),
      subtract(shares, own.to, own.from),
    );
    this.moveLink(link, clamp(0.5 + along / this.shape.segmentLength ** 2, 0, 1), push.direction, push.depth);
  }

  /** So that the point at `share` of its length goes that far. */
  private moveLink(link: number, share: number, direction: Float64Array, distance: number): void {
    const lever = distance / (share ** 2 + (1 - share) ** 2);
    this.stiffness.move(link, direction, lever * (1 - share));
    this.stiffness.move(link + 1, direction, lever * share);
  }
}

function mostIdle(faults: number): number {
  return faults < FAULTS.few ? MOST_IDLE.few : faults < FAULTS.some ? MOST_IDLE.some : MOST_IDLE.many;
}

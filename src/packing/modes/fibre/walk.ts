/** A self-avoiding random walk with backtracking. */
import type { Random } from '../../../geometry/random.js';
import type { FibreShape } from '../../../geometry/shape.js';
import { addScaled, copy, distance, dot, length, scale, vector } from '../../../geometry/vector.js';
import type { FibreMode } from '../../../recipe/plan.js';
import type { Attempts } from '../one-by-one.js';
import { Chain } from './chain.js';
import { Crowding } from './crowding.js';
import { Homing } from './homing.js';
import { closeRing } from './ring.js';
import { Untangler } from './untangle.js';
import { WalkDomain } from './walk-domain.js';

export const WIDEST_BEND = (2 * Math.PI) / 3;

const TRIES_PER_LINK = 12;
/** A walk ends after this many tries without getting further. One that has come far has more to lose. */
const PATIENCE = { least: 6000, perLink: 100, most: 100_000 };
/** A walk ends when it has used more than this for the links that it has. */
const MOST_TRIES_PER_LINK = 60;
/** Dead ends in a row before each fallback is taken, or any while closing. */
const STUCK = { retreat: 0, cross: 100, bend: 8, closing: 200 };
/** What one try at closing a ring costs, in tries at a link. */
const CLOSURE_TRIES = 60;
/** And per link, what untangling costs. */
const UNTANGLING_TRIES = 60;
const LEAST_CLOSING_LINKS = 2;

/** What a walk does when it is stuck: it only backs out, or it also passes through fibres, or also bends further. */
export type Fallback = 'retreat' | 'cross' | 'bend';

export class Walk {
  private hasReachedClosing = false;
  private hasTangled = false;
  private mayBeTangled = false;
  private readonly attempts: Attempts;
  private readonly random: Random;
  private readonly shape: FibreShape;
  private readonly mode: FibreMode;
  private readonly chain: Chain;
  /** Links that run back from a ring's start, to keep a way open for its end. */
  private readonly lead: Chain | undefined;
  private readonly homing: Homing | undefined;
  private readonly crowding: Crowding | undefined;
  private readonly domain: WalkDomain;
  private readonly bend: number;
  /** The most links that close a ring together. */
  private readonly closingLinks: number;
  private readonly heading = vector();
  private readonly direction = vector();
  private readonly goal = vector();

  constructor(attempts: Attempts, shape: FibreShape, mode: FibreMode) {
    const { closed, segments } = shape;
    const { batch } = attempts;
    this.attempts = attempts;
    this.random = attempts.random;
    this.shape = shape;
    this.mode = mode;
    this.domain = new WalkDomain(batch, shape);
    this.crowding = mode.onLattice ? undefined : Crowding.of(batch, shape, mode.bend);
    // A ring turns a full circle, and needs some play beyond that.
    this.bend = closed && mode.bendYields ? Math.max(mode.bend, (2.5 * Math.PI) / segments) : mode.bend;
    const closes = closed && !mode.onLattice;
    this.closingLinks = closes ? Math.min(segments - 1, Math.ceil((2.5 * Math.PI) / this.bend) + 2) : 0;
    const leadLinks = closes && segments > 4 * this.closingLinks ? Math.ceil(this.closingLinks / 3) : 0;
    this.lead =
      leadLinks > 0 ? new Chain(batch, { ...shape, segments: leadLinks, closed: false }) : undefined;
    this.chain = new Chain(batch, shape, {
      lead: this.lead,
      crowding: this.crowding,
      closingLinks: this.closingLinks,
    });
    this.homing = closes ? new Homing(this.chain, this.lead, shape) : undefined;
  }

  /** Of a ring that was not placed: it came as far as closing, and crowding was not what stopped it. */
  get failedToClose(): boolean {
    return this.hasReachedClosing && !this.hasTangled;
  }

  /** One walk from a new start. */
  run(fallback: Fallback): boolean {
    const { attempts, chain } = this;
    if (!attempts.drawAnchor()) return false;
    this.mayBeTangled = false;
    this.domain.start(chain.joint(0));
    if (
      chain.allowsJoint(0) &&
      this.begin() &&
      this.grow(fallback) &&
      (!this.mayBeTangled || this.untangle())
    ) {
      chain.commit();
      return true;
    }
    chain.retreatTo(0);
    this.lead?.retreatTo(0);
    return false;
  }

  /** Lays the first link, and the lead the other way. */
  private begin(): boolean {
    const { chain, lead, domain, heading, direction, random } = this;
    const from = chain.joint(0);
    if (this.mode.onLattice) return this.addLink(chain, 'retreat');
    domain.level(copy(heading, this.mode.firstDirection ?? vector()), from);
    if (length(heading) > 0) domain.veer(direction, heading, from, this.bend, random);
    else domain.anyDirection(direction, from, random);
    if (!domain.advance(chain.joint(1), from, direction)) return false;
    if (lead) {
      copy(lead.joint(0), from);
      if (!domain.advance(lead.joint(1), from, scale(direction, direction, -1)) || !lead.extend())
        return false;
      while (!lead.isWhole) if (!this.addLink(lead, 'retreat')) return false;
    }
    return chain.extend();
  }

  private grow(fallback: Fallback): boolean {
    const { attempts, chain, shape, closingLinks } = this;
    const start = attempts.tries;
    for (let furthest = 1, triesThen = start, deadEnds = 0; !chain.isWhole; ) {
      attempts.batch.state.throwIfCancelled();
      const isClosing = shape.segments - furthest <= Math.max(closingLinks, Number(shape.closed));
      const isStuck = deadEnds > (isClosing ? STUCK.closing : STUCK[fallback]);
      // Once it has to be untangled, more crossings cost little.
      this.mayBeTangled ||= isStuck && fallback === 'cross';
      const now = isStuck || this.mayBeTangled ? fallback : 'retreat';
      const left = shape.segments - chain.links;
      this.hasReachedClosing ||= isClosing && shape.closed && !this.mayBeTangled;
      if (left <= closingLinks && this.close(now)) return true;
      if ((closingLinks === 0 || left > LEAST_CLOSING_LINKS) && this.addLink(chain, now)) {
        if (chain.links <= furthest) continue;
        [furthest, triesThen] = [chain.links, attempts.tries];
        if (!isClosing) deadEnds = 0;
        continue;
      }
      // By the ruler sequence, 2, 3, 2, 5, 2, 3, 2, 9 and so on: mostly a short way, and now and then a long one.
      deadEnds++;
      const links = chain.links - 1 - (deadEnds & -deadEnds);
      const patience = Math.min(PATIENCE.most, PATIENCE.least + PATIENCE.perLink * furthest);
      const isSlow = attempts.tries - start > 2 * PATIENCE.most + MOST_TRIES_PER_LINK * furthest;
      if (isSlow || attempts.tries - triesThen > patience || (links < 1 && chain.links === 1)) return false;
      chain.retreatTo(Math.max(1, links));
    }
    return true;
  }

  private untangle(): boolean {
    const { attempts, chain, shape } = this;
    chain.retreatTo(0);
    this.lead?.retreatTo(0);
    this.hasTangled = true;
    attempts.tries += UNTANGLING_TRIES * shape.segments;
    return new Untangler(attempts.batch, chain, shape, this.bend).run();
  }

  private addLink(chain: Chain, fallback: Fallback): boolean {
    const { direction, heading } = this;
    const from = chain.joint(chain.links);
    const to = chain.joint(chain.links + 1);
    if (chain.links > 0) chain.directionOf(heading, chain.links - 1);
    // A fallback applies only in a second set of tries.
    const tries = (fallback !== 'retreat' || this.mode.onLattice ? 2 : 1) * TRIES_PER_LINK;
    for (let tried = 0; tried < tries; tried++) {
      this.attempts.tries++;
      if (this.mode.onLattice) {
        if (this.latticeStep(from, to) && chain.extend()) return true;
        continue;
      }
      const widening = fallback === 'bend' ? Math.max(0, (tried + 1) / TRIES_PER_LINK - 1) : 0;
      const bend = this.bend + Math.max(0, WIDEST_BEND - this.bend) * widening;
      // Later tries are steered less, and take what there is.
      const share = chain === this.chain ? 1 - (tried % TRIES_PER_LINK) / TRIES_PER_LINK : 0;
      this.steer(direction, heading, from, chain.links, bend, share);
      if (!this.domain.advance(to, from, direction)) continue;
      if (chain === this.chain && this.homing?.isOutOfReach(to, chain.links + 1)) continue;
      if (chain.extend(fallback === 'cross' && tried >= TRIES_PER_LINK)) return true;
    }
    return false;
  }

  /** A random direction, drawn towards home for a ring that has strayed, and else away from the crowd. */
  private steer(
    out: Float64Array,
    heading: Float64Array,
    from: Float64Array,
    links: number,
    bend: number,
    share = 1,
  ): void {
    const { domain, goal, random, homing, crowding } = this;
    domain.veer(out, heading, from, bend, random);
    const pull = homing?.pull(goal, from, links) || crowding?.pull(goal, from, heading, links, random) || 0;
    if (pull * share > 0) domain.lean(out, heading, from, { goal, bend, pull: pull * share });
  }

  private latticeStep(from: Float64Array, to: Float64Array): boolean {
    const { chain, direction, heading, shape, random } = this;
    direction.fill(0)[random.below(3)] = random.uniform() < 0.5 ? -1 : 1;
    this.domain.level(direction, from);
    const { firstDirection } = this.mode;
    if (chain.links === 0 && firstDirection && dot(direction, firstDirection) <= 0) return false;
    if (length(direction) === 0 || (chain.links > 0 && dot(direction, heading) < -0.5)) return false;
    addScaled(to, from, direction, shape.segmentLength);
    if (!shape.closed) return true;
    const start = chain.joint(0);
    const stepsHome = Math.round(
      to.reduce((sum, value, axis) => sum + Math.abs(value - start[axis]), 0) / shape.segmentLength,
    );
    const left = shape.segments - chain.links - 1;
    if (left === 0 && stepsHome === 0) copy(to, start);
    // Heading home early, and more surely the less there is to spare, leaves room to go around obstacles.
    const strays = distance(to, start) > distance(from, start);
    return stepsHome <= left && !(strays && random.uniform() < stepsHome / (left + 2));
  }

  /** Lays all the links that are left, at once. */
  private close(fallback: Fallback): boolean {
    const { chain, domain, shape } = this;
    const { links } = chain;
    const bend =
      fallback === 'bend' ? this.random.between(this.bend, Math.max(this.bend, WIDEST_BEND)) : this.bend;
    this.attempts.tries += CLOSURE_TRIES;
    const joints = Array.from({ length: shape.segments - links + 1 }, (_, index) =>
      chain.joint(links + index),
    );
    const directions = [chain.directionOf(vector(), links - 1)];
    for (let link = 1; link < joints.length; link++) {
      directions.push(vector());
      this.steer(directions[link], directions[link - 1], joints[link - 1], links + link - 1, bend);
      if (!domain.advance(joints[link], joints[link - 1], directions[link])) return false;
    }
    directions.push(chain.directionOf(vector(), 0));
    if (!closeRing({ joints, directions, target: chain.joint(0), bend, step: shape.segmentLength }, domain))
      return false;
    while (!chain.isWhole && chain.extend(fallback === 'cross'));
    if (!chain.isWhole) chain.retreatTo(links);
    return chain.isWhole;
  }
}

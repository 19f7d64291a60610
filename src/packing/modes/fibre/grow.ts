/** A self-avoiding random walk with backtracking. */
import type { Random } from '../../../geometry/random.js';
import type { FibreShape } from '../../../geometry/shape.js';
import { addScaled, copy, distance, dot, length, subtract, vector } from '../../../geometry/vector.js';
import type { FibreMode } from '../../../recipe/plan.js';
import { triesLimit } from '../../search/search.js';
import { STOP } from '../../state/population.js';
import type { Filler } from '../filler.js';
import { type Attempts, oneByOne } from '../one-by-one.js';
import { Chain } from './chain.js';
import { closeRing } from './ring.js';
import { WalkDomain } from './walk-domain.js';

const TRIES_PER_LINK = 24;
/** Per link of the fibre, before it starts again elsewhere. */
const TRIES_PER_START = 100;
const LEAST_STARTS = 4;
const WIDEST_BEND = (2 * Math.PI) / 3;
/** What one try at closing a ring costs, in tries at a link. */
const CLOSURE_TRIES = 100;

/** Self-avoiding walks that back out of dead ends. A fibre is placed whole or not at all. */
export function growFibres(shape: FibreShape, mode: FibreMode): Filler {
  return oneByOne((attempts) => {
    const limit = triesLimit(attempts.batch) + LEAST_STARTS * TRIES_PER_START * shape.segments;
    const walk = new Walk(attempts, shape, mode);
    if (attempts.repeat('stiff', limit, () => walk.run(false))) return undefined;
    const mayYield = mode.bendYields && !mode.onLattice && mode.bend < WIDEST_BEND;
    return mayYield && attempts.repeat('yielding', limit, () => walk.run(true)) ? undefined : STOP.tries;
  });
}

class Walk {
  private readonly attempts: Attempts;
  private readonly random: Random;
  private readonly shape: FibreShape;
  private readonly mode: FibreMode;
  private readonly chain: Chain;
  private readonly domain: WalkDomain;
  private readonly bend: number;
  /** The links that close a ring together. */
  private readonly closingLinks: number;
  private readonly heading = vector();
  private readonly direction = vector();
  private readonly other = vector();
  private readonly homeward = vector();

  constructor(attempts: Attempts, shape: FibreShape, mode: FibreMode) {
    const { closed, segments } = shape;
    this.attempts = attempts;
    this.random = attempts.random;
    this.shape = shape;
    this.mode = mode;
    this.chain = new Chain(attempts.batch, shape);
    this.domain = new WalkDomain(attempts.batch, shape);
    // A ring turns a full circle, and needs some play beyond that.
    this.bend = closed && mode.bendYields ? Math.max(mode.bend, (2.5 * Math.PI) / segments) : mode.bend;
    this.closingLinks =
      closed && !mode.onLattice ? Math.min(segments - 1, Math.ceil((2.5 * Math.PI) / this.bend) + 2) : 0;
  }

  /** One walk from a new start. */
  run(yields: boolean): boolean {
    const { attempts, chain, shape } = this;
    if (!attempts.drawAnchor()) return false;
    this.domain.start(chain.joint(0));
    if (!chain.allowsJoint(0)) return false;
    const end = attempts.tries + TRIES_PER_START * shape.segments + 10 * CLOSURE_TRIES;
    let furthest = 0;
    let retreat = 1;
    while (chain.links < shape.segments) {
      attempts.batch.state.throwIfCancelled();
      const grew = chain.links < shape.segments - this.closingLinks ? this.addLink(yields) : this.close();
      if (chain.links > furthest) [furthest, retreat] = [chain.links, 1];
      if (grew) continue;
      // The longer it stays stuck, the further back it goes.
      const links = attempts.tries > end ? 0 : Math.max(0, chain.links - Math.ceil(retreat));
      retreat *= 1.3;
      chain.retreatTo(links);
      if (links === 0) return false;
    }
    chain.commit();
    return true;
  }

  private addLink(yields: boolean): boolean {
    const { chain, direction } = this;
    const from = chain.joint(chain.links);
    const to = chain.joint(chain.links + 1);
    for (let tried = 0; tried < (chain.links === 0 ? 2 : TRIES_PER_LINK); tried++) {
      this.attempts.tries++;
      const bend = this.bend + (yields ? Math.max(0, WIDEST_BEND - this.bend) * (tried / TRIES_PER_LINK) : 0);
      if (this.mode.onLattice) {
        if (this.latticeStep(from, to) && chain.extend()) return true;
        continue;
      }
      if (chain.links > 0)
        this.steer(direction, chain.directionOf(this.heading, chain.links - 1), from, chain.links, bend);
      else this.firstDirection(from, bend);
      if (this.domain.advance(to, from, direction) && chain.extend()) return true;
    }
    return false;
  }

  private firstDirection(from: Float64Array, bend: number): void {
    const { domain, heading, direction, random } = this;
    domain.level(copy(heading, this.mode.firstDirection ?? vector()), from);
    if (length(heading) > 0) domain.veer(direction, heading, from, bend, random);
    else domain.anyDirection(direction, from, random);
  }

  /** A ring that has strayed far for the links it has left takes the most homeward of several directions. */
  private steer(
    out: Float64Array,
    heading: Float64Array,
    from: Float64Array,
    links: number,
    bend: number,
  ): void {
    const { domain, other, homeward, random, shape } = this;
    domain.veer(out, heading, from, bend, random);
    if (!shape.closed) return;
    const away = length(subtract(homeward, this.chain.joint(0), from));
    const urgency = Math.floor((4 * away) / ((shape.segments - links) * shape.segmentLength));
    for (let draw = 0; draw < Math.min(urgency, 4); draw++) {
      domain.veer(other, heading, from, bend, random);
      if (dot(other, homeward) > dot(out, homeward)) copy(out, other);
    }
  }

  private latticeStep(from: Float64Array, to: Float64Array): boolean {
    const { chain, direction, heading, shape, random } = this;
    direction.fill(0)[random.below(3)] = random.uniform() < 0.5 ? -1 : 1;
    this.domain.level(direction, from);
    const { firstDirection } = this.mode;
    if (chain.links === 0 && firstDirection && dot(direction, firstDirection) <= 0) return false;
    if (
      length(direction) === 0 ||
      (chain.links > 0 && dot(direction, chain.directionOf(heading, chain.links - 1)) < -0.5)
    )
      return false;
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

  private close(): boolean {
    const { chain, domain, bend, shape } = this;
    const { links } = chain;
    this.attempts.tries += CLOSURE_TRIES;
    const joints = Array.from({ length: this.closingLinks + 1 }, (_, index) => chain.joint(links + index));
    const directions = [chain.directionOf(vector(), links - 1)];
    for (let link = 1; link < joints.length; link++) {
      directions.push(vector());
      this.steer(directions[link], directions[link - 1], joints[link - 1], links + link - 1, bend);
      if (!domain.advance(joints[link], joints[link - 1], directions[link])) return false;
    }
    directions.push(chain.directionOf(vector(), 0));
    if (!closeRing({ joints, directions, target: chain.joint(0), bend, step: shape.segmentLength }, domain))
      return false;
    while (chain.links < shape.segments && chain.extend());
    if (chain.links === shape.segments) return true;
    chain.retreatTo(links);
    return false;
  }
}

import type { Body } from '../../geometry/body.js';
import { PACKING } from '../../geometry/contact.js';
import { isPeriodic, type PeriodicBox, wrapIntoBox } from '../../geometry/periodic.js';
import { Random } from '../../geometry/random.js';
import { copyRotation, rotate } from '../../geometry/rotation.js';
import { unionOf } from '../../geometry/shape.js';
import { addScaled, copy, length, scale, set, vector } from '../../geometry/vector.js';
import { reachRange, skinOf } from '../../recipe/capacity.js';
import { type Member, type Space, wrappingOf } from '../../recipe/plan.js';
import { isMovable } from '../densify/movable.js';
import { NUDGE_RANGE, Nudger } from '../densify/nudge.js';
import { fieldOf, type WeightField } from '../gradient/weight-field.js';
import { FacetSampler } from '../samplers/facets.js';
import type { Sampler } from '../samplers/sampler.js';
import { SphereSampler } from '../samplers/sphere.js';
import { VolumeSampler } from '../samplers/volume.js';
import { drawValue, STREAM } from '../schedule/draws.js';
import { Subdivision } from '../search/subdivision.js';
import type { Grid } from '../state/grid.js';
import { neighboursOf } from '../state/neighbours.js';
import type { PackingState } from '../state/packing-state.js';
import type { Population, Stop } from '../state/population.js';
import { restAgainst } from './leaflet.js';
import { type Orient, orientationOf } from './orientation.js';
import { Region } from './region.js';
import { UnionScreen } from './union-screen.js';

const TRY_COSTS = { onMembrane: 3, union: 16, nudged: 64 };

const shift = vector();

/**
 * One member in one copy of its host, and the four questions asked of each candidate: where
 * (`sampler`), how turned (`orient`), is it allowed there (`region`) and does it hit anything (`grid`).
 */
export class Batch {
  readonly state: PackingState;
  readonly index: number;
  readonly host: number;
  readonly member: Member;
  readonly space: Space;
  readonly population: Population;
  readonly sampler: Sampler;
  readonly subdivision: Subdivision;
  readonly region: Region;
  readonly grid: Grid;
  readonly field: WeightField | undefined;
  /** A radius about the position that every copy fills. */
  readonly core: number;
  /** Half the thickness of its compartment's membrane. */
  readonly hostSkin: number;
  /** How far a position can be from its anchor. */
  readonly slack: number;

  /** What does not go in easily is left for densifying. */
  readonly awaitsDensify: boolean;

  /** How far from its anchor a candidate's matter may end up, in a volume. */
  readonly range: number;
  /** Of one try, against one with a sphere. */
  readonly tryCost: number;

  /** The candidate. */
  readonly body: Body;
  /** In a volume, the very same array as the body's position. */
  readonly anchor: Float64Array;
  /** Outwards, on a membrane. */
  readonly normal = vector();
  /** Whether the present copy keeps away from the excluded partners. */
  repelled = false;

  private readonly orient: Orient | undefined;
  private readonly facing = vector();
  private readonly onMembrane: boolean;
  private readonly wrapping: PeriodicBox | undefined;
  /** For a union of balls. */
  private readonly screen: UnionScreen | undefined;
  private readonly nudger: Nudger | undefined;
  private readonly maySeeItself: boolean;

  constructor(state: PackingState, index: number, host: number) {
    const { members, space } = state.plan;
    const member = members[index];
    const { shape, sizeOptions, measures, region, gradients } = member;
    const [smallest, largest] = reachRange(member);
    this.state = state;
    this.index = index;
    this.host = host;
    this.member = member;
    this.space = space;
    this.population = state.populations[index];
    this.body = state.bodyOf(index, 'candidate');
    this.grid = member.membrane ? state.membranes : state.bodies;
    this.field = gradients.length > 0 ? fieldOf(state, gradients) : undefined;
    this.core = sizeOptions ? smallest : measures.core + skinOf(member);
    this.onMembrane = region !== 'interior';
    this.anchor = this.onMembrane ? vector() : this.body.position;
    this.hostSkin = skinOf(members[member.host] ?? {});
    this.slack =
      length(member.orientation.offset) + (region.endsWith('leaflet') ? 2 * largest + this.hostSkin : 0);
    this.region = new Region(state, index, host, this.core);
    this.sampler = this.chooseSampler();
    // Only for a plain sphere does a small enough cell show for certain whether it fits.
    const isPlain = shape.kind === 'sphere' && !sizeOptions && !member.exclusion && this.slack === 0;
    this.awaitsDensify =
      state.plan.densify && state.memo(`movable ${index}`, () => isMovable(state.plan, index));
    const isUnion = unionOf(shape) !== undefined;
    this.screen = isUnion ? new UnionScreen(state.bodies) : undefined;
    const usualWidth = isPlain ? 0 : isUnion ? largest : measures.smallestRadius / 2;
    const finestWidth = this.awaitsDensify ? 2 * largest : usualWidth;
    this.subdivision = new Subdivision(this.sampler, finestWidth);
    this.orient = this.population.columns.rotations ? orientationOf(state, member) : undefined;
    this.wrapping = [wrappingOf(state.plan, member)].find(isPeriodic);
    this.maySeeItself =
      shape.kind !== 'fibre' && space.periods.some((period) => period > 0 && period < 2 * largest);
    this.nudger = isUnion && this.awaitsDensify ? new Nudger(this) : undefined;
    this.range = this.nudger ? (1 + NUDGE_RANGE) * largest : largest;
    this.tryCost = this.nudger
      ? TRY_COSTS.nudged
      : isUnion
        ? TRY_COSTS.union
        : this.onMembrane
          ? TRY_COSTS.onMembrane
          : 1;
  }

  get filled(): number {
    return this.population.filled[this.host];
  }

  /** How far the mode has got. It lasts from one turn to the next. */
  get mark(): number {
    return this.population.marks[this.host];
  }

  set mark(value: number) {
    this.population.marks[this.host] = value;
  }

  stop(reason: Stop): void {
    this.population.stops[this.host] = reason;
  }

  /** Draws what holds for one copy through all its tries. Returns the copy's stream, for more such draws. */
  beginCopy(ordinal: number): Random {
    const { sizeOptions, exclusion } = this.member;
    const random = new Random(this.state.seed, STREAM.copy, this.index, this.host, ordinal);
    if (sizeOptions) this.body.resize(drawValue(sizeOptions, random));
    this.repelled = exclusion !== undefined && random.uniform() < exclusion.probability;
    return random;
  }

  /** Turns the candidate and seats it at `anchor`. */
  pose(random: Random): boolean {
    this.turn(random);
    return this.seat();
  }

  turn(random: Random): void {
    if (this.orient)
      this.orient(this.body.turn, this.anchor, this.onMembrane ? this.facingAway() : this.facing, random);
  }

  /** Puts the candidate, turned as it is, at `anchor`. False if it cannot rest there. */
  seat(): boolean {
    return !this.onMembrane || this.seatOnMembrane();
  }

  private seatOnMembrane(): boolean {
    const { body, member } = this;
    copy(body.position, this.anchor);
    const face = member.region === 'surface' ? undefined : this.region.home?.faceOf(member.region);
    if (face) addScaled(body.position, body.position, this.facingAway(), this.hostSkin);
    const rests = !face || restAgainst(body, face, this.facingAway(), member.region === 'inner_leaflet');
    addScaled(body.position, body.position, rotate(shift, body.turn, member.orientation.offset), 1);
    return rests;
  }

  facingAway(): Float64Array {
    return scale(this.facing, this.normal, this.member.region === 'inner_leaflet' ? -1 : 1);
  }

  /** Brings a point into a periodic box, unless the member may not follow it there. */
  wrap(point: Float64Array): void {
    if (this.wrapping) wrapIntoBox(point, this.wrapping);
  }

  /** Turns the candidate at `anchor`, and says whether it fits there, or nearby if it may be nudged. */
  tryAnchor(random: Random): boolean {
    if (!this.pose(random)) return false;
    return this.nudger
      ? !this.screen?.isPlainlyBlocked(this.body.part(0)) && this.nudger.nudge()
      : this.fits();
  }

  fits(): boolean {
    const { body } = this;
    this.wrap(body.position);
    if (this.meetsOwnImage()) return false;
    // The region keeps a compartment from all others. The only bodies before it are the fixed ones.
    const { bodies } = this.state;
    if (this.screen)
      return (
        this.region.allowsCentre(body.position) &&
        !this.screen.isBlocked(body.part(0)) &&
        this.region.allows(body) &&
        !this.isRepelled()
      );
    // Outside its compartment, where it is often drawn, none of its parts would meet anything.
    if (body.partCount > 1 && this.space.wholeInMembranes && !this.region.encloses(body)) return false;
    return !bodies.meets(body) && this.region.allows(body) && !this.isRepelled();
  }

  /** Is the candidate within its own diameter of an excluded partner that this copy avoids? */
  isRepelled(): boolean {
    if (!this.repelled) return false;
    const { state, body, member } = this;
    return (member.exclusion?.members ?? []).some((other) => {
      const excluded = neighboursOf(state, [other]);
      return excluded.nearest(body.position, excluded.largestReach + 3 * body.reach) !== undefined;
    });
  }

  /** Keeps the candidate where it is. */
  commit(): void {
    const { body, population, member } = this;
    if (!member.membrane?.fixedAt) {
      const first = this.state.takeSlots(body.partCount);
      this.occupy(first);
      if (member.membrane) population.slots[population.placed] = first;
    }
    population.add(body, this.host);
  }

  occupy(firstSlot: number): void {
    this.grid.addBody(firstSlot, this.body);
  }

  meetsOwnImage(): boolean {
    if (!this.maySeeItself) return false;
    const { body } = this;
    const { periods } = this.space;
    const image = this.state.bodyOf(this.index, 'placed');
    copyRotation(image.turn, body.turn);
    if (this.member.sizeOptions) image.resize(body.reach - body.skin);
    const [across, along, up] = periods.map((period) =>
      period > 0 ? Math.floor((2 * body.reach) / period) : 0,
    );
    // A shift and its opposite give the same answer, so half of them will do.
    for (let k = 0; k <= up; k++) {
      for (let j = k > 0 ? -along : 0; j <= along; j++) {
        for (let i = k > 0 || j > 0 ? -across : 1; i <= across; i++) {
          addScaled(
            image.position,
            body.position,
            set(shift, i * periods[0], j * periods[1], k * periods[2]),
            1,
          );
          if (body.overlaps(image, PACKING)) return true;
        }
      }
    }
    return false;
  }

  private chooseSampler(): Sampler {
    const { region, space, member, slack } = this;
    const { home } = region;
    if (!home || !this.onMembrane) return new VolumeSampler(region.domain, member.jitter, space);
    if (home.solid.form) return new FacetSampler(home.solid);
    const window = structuredClone(space.box);
    for (let axis = 0; axis < 3; axis++) {
      // In a flat box the anchors keep to the ring, where a lift along the normal stays in the plane.
      const beyond = home.wraps && space.periods[axis] > 0 ? Infinity : space.flat[axis] ? 0 : slack;
      window[0][axis] -= beyond;
      window[1][axis] += beyond;
    }
    return new SphereSampler(home.solid, window);
  }
}

import { rotate } from '../geometry/rotation.js';
import { clamp, copy, dot, normalize, perAxis, subtract, vector } from '../geometry/vector.js';
import { boundsVolume } from '../geometry/volume.js';
import type { Packing } from '../packing/result.js';
import { ingredientsOf } from '../packing/result.js';
import { piecesPerCopy } from '../packing/state/pose.js';
import type { Gradient, Member, Plan } from '../recipe/plan.js';
import { distanceTo, namedCompartments } from './compartment-distance.js';
import { type GradientField, gradientFields } from './gradients.js';
import { pairCorrelation, pairEdges } from './pair-correlation.js';
import { PointIndex } from './point-index.js';
import { Region } from './region.js';
import { evenSample, meanOf } from './statistics.js';
import { matterVolume } from './volume.js';

/** What one ingredient shows in one replicate. Arrays have a value per measured body, or are empty. */
export interface Observation {
  measured: number;
  /** NaN where it is not defined. */
  volumeFraction: number;
  boxFraction: number;
  nearestSame: Float64Array;
  nearestAny: Float64Array;
  pairs?: { edges: number[]; values: number[] };
  gaps: Float64Array;
  /** In the order of `namedCompartments`. */
  toCompartments: Float64Array[];
  weights: Float64Array;
  cosines: Float64Array;
  /** The same, for uniform points of its region. */
  uniform: { gaps: Float64Array; weights: Float64Array };
}

export type OrientationReference = 'normal' | 'gradient' | 'x' | 'y' | 'z';

const NONE = new Float64Array();
const LEAST_UNIFORM_POINTS = 2_000;

/** What an ingredient's principal vector is compared with. */
export function referenceOf(
  { region, orientation, gradients }: Member,
  { space }: Plan,
): OrientationReference {
  if (region !== 'interior') return 'normal';
  if (orientation.rule.kind === 'gradient' || gradients.some(({ from }) => from.kind !== 'uniform'))
    return 'gradient';
  return space.flat[2] ? (space.flat[0] ? 'y' : 'x') : 'z';
}

/** Measures one replicate. Figures that cost a search are taken from at most `mostBodies` of each ingredient. */
export class Observer {
  private readonly plan: Plan;
  private readonly packing: Packing;
  private readonly mostBodies: number;
  private readonly regions = new Map<number, Region>();
  private readonly fieldOf: (gradients: Gradient[]) => GradientField;
  private readonly everything: PointIndex;
  private readonly compartmentDistances: ReturnType<typeof distanceTo>[];
  /** Per member: the id of its first body in `everything`. */
  private readonly firstIds: number[] = [];
  private readonly bodyCount: number = 0;

  constructor(plan: Plan, packing: Packing, mostBodies: number) {
    this.plan = plan;
    this.packing = packing;
    this.mostBodies = mostBodies;
    this.fieldOf = gradientFields(plan, packing);
    const centres = new Float64Array(ingredientsOf(packing).reduce((sum, { placed }) => sum + 3 * placed, 0));
    for (const { isCompartment, positions, placed } of packing.members) {
      this.firstIds.push(this.bodyCount);
      if (isCompartment) continue;
      centres.set(positions, 3 * this.bodyCount);
      this.bodyCount += placed;
    }
    this.everything = new PointIndex(centres, plan.space);
    this.compartmentDistances = namedCompartments(plan).map(({ index }) =>
      distanceTo(index, this.regionOf(index), plan, packing),
    );
  }

  /** `edges` are those of g(r), if an earlier replicate has chosen them. */
  observe(index: number, edges?: number[]): Observation {
    const { space } = this.plan;
    const member = this.plan.members[index];
    const copies = this.packing.members[index];
    const { placed, positions, hosts } = copies;
    const region = this.regionOf(member.host);
    const isInterior = member.region === 'interior';
    const sample = evenSample(placed, this.mostBodies);
    const centres = sample.map((body) => positions.subarray(3 * body, 3 * body + 3));
    const each = (figure: (centre: Float64Array, body: number) => number): Float64Array =>
      Float64Array.from(sample, (body, at) => figure(centres[at], body));

    const own = placed === this.bodyCount ? this.everything : new PointIndex(positions, space);
    const nearestSame = placed > 1 ? each((centre, body) => own.nearest(centre, body).distance) : NONE;
    const nearestAny =
      own === this.everything || this.bodyCount < 2
        ? nearestSame
        : each((centre, body) => this.everything.nearest(centre, this.firstIds[index] + body).distance);
    const gaps = region.hasMembranes
      ? each((centre, body) => region[isInterior ? 'gap' : 'height'](centre, hosts?.[body] ?? 0))
      : NONE;

    const probes = placed > 0 ? this.uniformPoints(member, placed, meanOf(gaps)) : [];
    const uniform = probes.map(({ point }) => point);
    const pairBins = placed > 1 && (edges ?? pairEdges(nearestSame, sample.length, space));
    const field = member.gradients.length > 0 && this.fieldOf(member.gradients);
    const weigh = (points: Float64Array[]): Float64Array =>
      field ? Float64Array.from(points, (point) => field.weight(point)) : NONE;
    const volume = matterVolume(member, copies, space);
    return {
      measured: sample.length,
      volumeFraction: isInterior ? volume / region.volume : Number.NaN,
      boxFraction: volume / boundsVolume(space.box, space),
      nearestSame,
      nearestAny,
      pairs: pairBins
        ? {
            edges: pairBins,
            values: pairCorrelation({ index: own, count: placed }, { centres, uniform }, pairBins),
          }
        : undefined,
      gaps,
      toCompartments: this.compartmentDistances.map((measure) => (measure ? each(measure) : NONE)),
      weights: weigh(centres),
      cosines: this.cosines(index),
      uniform: {
        gaps: isInterior && region.hasMembranes ? Float64Array.from(probes, ({ gap }) => gap) : NONE,
        weights: weigh(uniform),
      },
    };
  }

  /** Where its centres could be if nothing else were placed. */
  private uniformPoints(
    member: Member,
    placed: number,
    height: number,
  ): { point: Float64Array; gap: number }[] {
    const { wholeInBox, wholeInMembranes } = this.plan.space;
    const region = this.regionOf(member.host);
    const count = clamp(4 * placed, Math.min(LEAST_UNIFORM_POINTS, this.mostBodies), this.mostBodies);
    if (member.region !== 'interior') return region.pointsOnMembrane(count, height);
    const core = Math.max(0, member.shape.kind === 'fibre' ? member.shape.radius : member.measures.core);
    return region.pointsWithin(
      count,
      Math.max(member.membraneGap, wholeInMembranes ? core : 0),
      Math.max(member.wallGap, wholeInBox ? core : 0),
    );
  }

  /** Of the angle between the reference and each body's principal vector, or each link of a fibre. */
  private cosines(index: number): Float64Array {
    const member = this.plan.members[index];
    const { placed, positions, rotations, paths, hosts } = this.packing.members[index];
    if (!rotations && !paths) return NONE;
    const { principal, rule } = member.orientation;
    const reference = referenceOf(member, this.plan);
    const field =
      reference === 'gradient' && this.fieldOf(rule.kind === 'gradient' ? rule.gradients : member.gradients);
    const links = piecesPerCopy(member.shape);
    const [point, heading] = [vector(), vector()];
    const towards = Float64Array.from(perAxis((axis) => Number('xyz'[axis] === reference)));
    return Float64Array.from(evenSample(placed * links, this.mostBodies), (piece) => {
      const body = Math.floor(piece / links);
      copy(point, paths ?? positions, 3 * (paths ? piece + body : body));
      if (paths) normalize(heading, subtract(heading, copy(heading, paths, 3 * (piece + body + 1)), point));
      else if (rotations) rotate(heading, rotations.subarray(4 * body), principal);
      if (field) field.direction(towards, point);
      else if (reference === 'normal') this.regionOf(member.host).normal(towards, point, hosts?.[body] ?? 0);
      return clamp(dot(heading, towards), -1, 1);
    });
  }

  private regionOf(host: number): Region {
    const region = this.regions.get(host) ?? new Region(this.plan, this.packing, host);
    this.regions.set(host, region);
    return region;
  }
}

import { addScaled, clamp, normalize, vector } from '../../geometry/vector.js';
import type { Gradient } from '../../recipe/plan.js';
import type { PackingState } from '../state/packing-state.js';
import { type DistanceField, distanceToPlane, distanceToPoint } from './distance-field.js';
import { MembraneDistance } from './membrane-distance.js';

const scratch = vector();

export function fieldOf(state: PackingState, gradients: Gradient[]): WeightField {
  // A membrane's distance field holds only until more copies of it are placed.
  const placed = gradients.map(({ from }) =>
    from.kind === 'membrane' ? state.populations[from.member].placed : 0,
  );
  return state.memo(
    JSON.stringify([gradients, placed]),
    () => new WeightField(gradients.map((gradient) => new Term(gradient, distanceFieldOf(state, gradient)))),
  );
}

function distanceFieldOf(state: PackingState, { from }: Gradient): DistanceField | undefined {
  const { box } = state.plan.space;
  if (from.kind === 'plane') return distanceToPlane(from.point, from.normal, box);
  if (from.kind === 'point') return distanceToPoint(from.point, from.radius, box);
  return from.kind === 'membrane' ? new MembraneDistance(state, from.member, from.scaled) : undefined;
}

/** A mix of gradients: a weight from 0 to 1 at every point. */
export class WeightField {
  private readonly terms: Term[];

  constructor(terms: Term[]) {
    this.terms = terms;
  }

  weight(point: Float64Array): number {
    let sum = 0;
    for (const term of this.terms)
      sum += term.share * (term.distances ? term.weightAt(term.distances.measure(point)) : 1);
    return sum;
  }

  /** No weight within `radius` of the point is higher. */
  ceiling(point: Float64Array, radius: number): number {
    let sum = 0;
    for (const term of this.terms) sum += term.share * term.ceiling(point, radius);
    return sum;
  }

  /** A unit vector, or zero where the field has no direction. */
  direction(out: Float64Array, point: Float64Array): Float64Array {
    out.fill(0);
    for (const { distances, share, gradient } of this.terms) {
      if (!distances) continue;
      distances.direction(scratch, point);
      addScaled(out, out, scratch, gradient.flipsDistance ? -share : share);
    }
    return normalize(out, out);
  }
}

/** One gradient, scaled so that its highest weight in the box is 1. */
class Term {
  readonly gradient: Gradient;
  readonly share: number;
  readonly distances: DistanceField | undefined;
  /** The least distance in the box, as a share of the greatest and after any flip. */
  private readonly start: number;
  private readonly peak: number = 1;
  /** Distances between the ends at which a bell may be highest: its middle, and just short of its reach. */
  private readonly turningPoints: number[];
  /** The distance from which a bell about a point is 0. */
  private readonly reach: number;

  constructor(gradient: Gradient, distances: DistanceField | undefined) {
    this.gradient = gradient;
    this.share = gradient.share;
    this.distances = distances;
    const range = distances?.range ?? [0, 1];
    this.start = Math.min(...range.map((distance) => this.scaled(distance)));
    const { falloff, from } = gradient;
    const isBell = falloff.kind === 'gauss';
    this.reach = isBell && from.kind === 'point' ? from.radius : Infinity;
    this.turningPoints = isBell ? [range[1] / 2, Math.min(this.reach, range[1]) * (1 - 1e-12)] : [];
    this.peak =
      Math.max(
        ...[...range, ...this.turningPoints.map((at) => clamp(at, range[0], range[1]))].map((distance) =>
          this.weightAt(distance),
        ),
      ) || 1;
  }

  weightAt(distance: number): number {
    const weight =
      Number.isNaN(distance) || distance >= this.reach
        ? 0
        : this.falloff(Math.max(this.scaled(distance), this.start));
    return Math.min(1, (this.gradient.flipsWeight ? 1 - weight : weight) / this.peak);
  }

  ceiling(point: Float64Array, radius: number): number {
    if (!this.distances) return 1;
    this.distances.bound(scratch, point, radius);
    let most = Math.max(
      this.weightAt(scratch[0]),
      this.weightAt(scratch[1]),
      scratch[2] ? this.weightAt(Number.NaN) : 0,
    );
    for (const at of this.turningPoints)
      most = Math.max(most, this.weightAt(clamp(at, scratch[0], scratch[1])));
    return most;
  }

  private scaled(distance: number): number {
    const share = clamp(distance / (this.distances?.range[1] || 1), 0, 1);
    return this.gradient.flipsDistance ? 1 - share : share;
  }

  /** 1 at `start`, or at a bell's peak. */
  private falloff(share: number): number {
    const { falloff } = this.gradient;
    if (falloff.kind === 'gauss') return Math.exp(-((falloff.sharpness * (share - falloff.peak)) ** 2));
    if (falloff.kind === 'power')
      return this.start === 1 ? 1 : ((1 - share) / (1 - this.start)) ** falloff.exponent;
    return falloff.decay === 0 ? 1 : Math.exp((this.start - share) / falloff.decay);
  }
}

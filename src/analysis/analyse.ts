import type { Bounds, Vec3 } from '../geometry/vector.js';
import { eachReplicate, hostName, type Replicates } from '../packing/result.js';
import type { Plan, RegionName } from '../recipe/plan.js';
import { namedCompartments } from './compartment-distance.js';
import { type Observation, Observer, type OrientationReference, referenceOf } from './observations.js';
import {
  binsFor,
  type Curve,
  curveOf,
  evenEdges,
  meanAndDeviation,
  meanOf,
  type Spread,
  shares,
  spreadOf,
} from './statistics.js';

export interface Analysis {
  formatVersion: 1;
  name: string;
  seeds: number[];
  boundingBox: Bounds;
  periodic: boolean;
  /** Volumes are then areas in the mid-plane. */
  flat: boolean;
  compartments: ({ name: string; object: string; parent: string; color: Vec3 } & Counts)[];
  ingredients: IngredientAnalysis[];
}

interface Counts {
  requested: Spread;
  placed: Spread;
}

/** A figure is null where it does not apply. docs/formats.md defines them all. */
export interface IngredientAnalysis extends Counts {
  name: string;
  object: string;
  compartment: string;
  region: RegionName;
  color: Vec3;
  /** Bodies that distances were taken from, over all replicates. */
  measured: number;
  volumeFraction: Spread | null;
  boxFraction: Spread | null;
  nearestNeighbour: { same: Distances | null; any: Distances | null };
  pairCorrelation: Curve | null;
  membraneDistance: Distances | null;
  /** By the compartments' names. */
  compartmentDistances: Record<string, Distances | null>;
  gradientProfile: { density: Curve; expected: Curve } | null;
  orientation: {
    reference: OrientationReference;
    meanCosine: Spread | null;
    order: Spread | null;
    histogram: Curve;
  } | null;
}

export interface Distances {
  mean: Spread | null;
  min: number;
  max: number;
  histogram: Curve;
  /** What uniform points of the region give. */
  uniform?: Curve;
}

/** One member's values, per replicate. */
interface Tally {
  requested: number[];
  placed: number[];
  seen: Observation[];
}

/** Per ingredient, shared between the replicates. */
const MEASURED_BODIES = 20_000;
const LEAST_MEASURED_BODIES = 500;
const WEIGHT_BINS = 10;

/** Every ingredient's figures, with their mean and spread over the replicates. */
export async function analyse(plan: Plan, source: Replicates): Promise<Analysis> {
  const mostBodies = Math.max(LEAST_MEASURED_BODIES, Math.ceil(MEASURED_BODIES / source.replicates));
  const seeds: number[] = [];
  const tallies = plan.members.map((): Tally => ({ requested: [], placed: [], seen: [] }));
  for await (const packing of eachReplicate(source)) {
    seeds.push(packing.seed);
    const observer = new Observer(plan, packing, mostBodies);
    for (const [index, { isCompartment, requested, placed }] of packing.members.entries()) {
      const tally = tallies[index];
      tally.requested.push(requested);
      tally.placed.push(placed);
      if (!isCompartment) tally.seen.push(observer.observe(index, pairEdgesOf(tally.seen)));
    }
  }

  const packing = await source.packing(0);
  const analysis: Analysis = {
    formatVersion: 1,
    name: packing.name,
    seeds,
    boundingBox: packing.box,
    periodic: packing.periodic,
    flat: plan.space.flat.includes(true),
    compartments: [],
    ingredients: [],
  };
  for (const [index, member] of packing.members.entries()) {
    const { name, object, region, color } = member;
    const { requested, placed, seen } = tallies[index];
    const counts = { requested: meanAndDeviation(requested), placed: meanAndDeviation(placed) };
    const host = hostName(packing, member);
    if (member.isCompartment) analysis.compartments.push({ name, object, parent: host, color, ...counts });
    else {
      const figures = summarise(seen, referenceOf(plan.members[index], plan), namedCompartments(plan));
      analysis.ingredients.push({ name, object, compartment: host, region, color, ...counts, ...figures });
    }
  }
  return analysis;
}

type Figures = Omit<
  IngredientAnalysis,
  keyof Counts | 'name' | 'object' | 'compartment' | 'region' | 'color'
>;

function summarise(
  seen: Observation[],
  reference: OrientationReference,
  compartments: { name: string }[],
): Figures {
  const pairEdges = pairEdgesOf(seen);
  return {
    measured: seen.reduce((sum, { measured }) => sum + measured, 0),
    volumeFraction: spreadOf(seen.map(({ volumeFraction }) => volumeFraction)),
    boxFraction: spreadOf(seen.map(({ boxFraction }) => boxFraction)),
    nearestNeighbour: {
      same: distancesOf(seen.map(({ nearestSame }) => nearestSame)),
      any: distancesOf(seen.map(({ nearestAny }) => nearestAny)),
    },
    pairCorrelation: pairEdges
      ? curveOf(
          pairEdges,
          seen.map(({ pairs }) => pairs?.values ?? []),
        )
      : null,
    membraneDistance: distancesOf(
      seen.map(({ gaps }) => gaps),
      seen.map(({ uniform }) => uniform.gaps),
    ),
    compartmentDistances: Object.fromEntries(
      compartments.map(({ name }, at) => [
        name,
        distancesOf(seen.map(({ toCompartments }) => toCompartments[at])),
      ]),
    ),
    gradientProfile: profileOf(seen.filter(({ weights }) => weights.length > 0)),
    orientation: orientationOf(
      seen.map(({ cosines }) => cosines),
      reference,
    ),
  };
}

function pairEdgesOf(seen: Observation[]): number[] | undefined {
  return seen.find(({ pairs }) => pairs)?.pairs?.edges;
}

function distancesOf(replicates: Float64Array[], uniform: Float64Array[] = []): Distances | null {
  const [min, max] = rangeOf(replicates);
  if (min > max) return null;
  const [low, high] = rangeOf([...replicates, ...uniform]);
  // Values that differ only by rounding, as on a membrane, get one bin.
  const edges =
    high - low > 1e-6 * Math.max(1, Math.abs(high))
      ? evenEdges(low, high, binsFor(meanOf(replicates.map(({ length }) => length))))
      : [low - 0.5, high + 0.5];
  return {
    mean: spreadOf(replicates.map(meanOf)),
    min,
    max,
    histogram: histogramOf(replicates, edges),
    ...(uniform.some(({ length }) => length > 0) && { uniform: histogramOf(uniform, edges) }),
  };
}

/** Density against the gradient's weight, as a multiple of the region's mean density. */
function profileOf(seen: Observation[]): Figures['gradientProfile'] {
  if (seen.length === 0) return null;
  const edges = evenEdges(0, 1, WEIGHT_BINS);
  const perVolume = (sharesOf: (observation: Observation) => number[]): Curve =>
    curveOf(
      edges,
      seen.map((observation) => {
        const volumes = shares(observation.uniform.weights, edges);
        return sharesOf(observation).map((share, bin) => share / volumes[bin]);
      }),
    );
  return {
    density: perVolume(({ weights }) => shares(weights, edges)),
    expected: perVolume(({ uniform }) => shares(uniform.weights, edges, uniform.weights)),
  };
}

function orientationOf(replicates: Float64Array[], reference: OrientationReference): Figures['orientation'] {
  const count = meanOf(replicates.map(({ length }) => length));
  if (count === 0) return null;
  return {
    reference,
    meanCosine: spreadOf(replicates.map(meanOf)),
    order: spreadOf(replicates.map((cosines) => meanOf(cosines.map((cosine) => 1.5 * cosine ** 2 - 0.5)))),
    histogram: histogramOf(replicates, evenEdges(-1, 1, binsFor(count))),
  };
}

function histogramOf(replicates: Float64Array[], edges: number[]): Curve {
  return curveOf(
    edges,
    replicates.map((values) => shares(values, edges)),
  );
}

function rangeOf(replicates: Float64Array[]): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (const values of replicates) {
    for (const value of values) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
  }
  return [low, high];
}

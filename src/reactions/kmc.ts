/**
 * One step of kinetic Monte Carlo, by any of KIMMDY's five selectors: rejection-free selection (`rfkmc`, and
 * `multi_rfkmc` without replacement), the first-reaction method (`frm`), and thinning (`extrande`, `extrande_mod`).
 */
import { Random } from '../geometry/random.js';
import { type Fault, invalid } from '../input/fault.js';
import { peakTime, type SpanTable, weightsOf } from './spans.js';
import { type RateProfile, rateProfile, windowPage } from './windows.js';

export const KMC_ALGORITHMS = ['rfkmc', 'frm', 'extrande', 'extrande_mod', 'multi_rfkmc'] as const;
export type KmcAlgorithm = (typeof KMC_ALGORITHMS)[number];

export interface KmcOptions {
  /** `rfkmc` by default. */
  algorithm?: KmcAlgorithm;
  /** Drawn and reported if absent. */
  seed?: number;
  /** Stretches the waiting times of `extrande` and `extrande_mod`. */
  tauScale?: number;
  /** The most reactions that `multi_rfkmc` draws. */
  count?: number;
}

export interface KmcStep {
  accepted: boolean;
  /** Indices of the recipes that fire, in the order drawn. */
  reactions: number[];
  /** In ps; null when nothing fires. */
  timeStart: number | null;
  timeDelta: number | null;
  seed: number;
  /** Present when an option had no effect. */
  warnings?: Fault[];
}

interface Firing {
  recipe: number;
  timeStart: number;
  timeDelta: number;
}

/** Thinning by a bound far above the present rate would reject almost forever. Any lower bound that holds is as exact. */
const LOOSEST_BOUND = 64;

/** Pass `profile` if it is at hand. */
export function drawKmcStep(spans: SpanTable, options: KmcOptions, profile?: RateProfile): KmcStep {
  const {
    algorithm = 'rfkmc',
    seed = Math.floor(Math.random() * 2 ** 31),
    tauScale = 1,
    count = 1,
  } = options;
  if (!KMC_ALGORITHMS.includes(algorithm))
    throw invalid(`Expected one of ${KMC_ALGORITHMS.join(', ')}.`, '/algorithm');
  if (!Number.isSafeInteger(seed) || seed < 0) throw invalid('Expected a whole number from 0.', '/seed');
  if (!Number.isFinite(tauScale) || tauScale <= 0) throw invalid('Expected a number above 0.', '/tauScale');
  if (!Number.isSafeInteger(count) || count < 1) throw invalid('Expected a whole number from 1.', '/count');
  if (spans.offsets.length === 1) throw invalid('There are no reactions to select from.');

  const random = new Random(seed);
  const thinned = (boundsOf: (rates: Float64Array) => Float64Array): Firing[] => {
    const rates = profile ?? rateProfile(spans);
    return thin(spans, rates, boundsOf(rates.rateSums), tauScale, random);
  };
  const firings = {
    rfkmc: () => rejectionFree(spans, 1, random),
    multi_rfkmc: () => rejectionFree(spans, count, random),
    frm: () => firstReaction(spans, random),
    extrande: () => thinned(boundsAhead),
    extrande_mod: () => thinned((rates) => rates),
  }[algorithm]();

  const unused = [
    ...(tauScale !== 1 && !algorithm.startsWith('extrande') ? ['tauScale'] : []),
    ...(count !== 1 && algorithm !== 'multi_rfkmc' ? ['count'] : []),
  ];
  const warnings = unused.map((name) => ({
    path: `/${name}`,
    message: `This has no effect on ${algorithm}.`,
  }));
  const accepted = firings.length > 0;
  const latest = (time: 'timeStart' | 'timeDelta'): number | null =>
    accepted ? firings.reduce((most, firing) => Math.max(most, firing[time]), -Infinity) : null;
  return {
    accepted,
    reactions: firings.map(({ recipe }) => recipe),
    timeStart: latest('timeStart'),
    timeDelta: latest('timeDelta'),
    seed,
    ...(warnings.length > 0 && { warnings }),
  };
}

/** Each recipe's rate, averaged over the time that all of them cover. KIMMDY calls it `reaction_probability`. */
export function meanRates(spans: SpanTable): Float64Array {
  const duration = durationOf(extentsOf(spans));
  return weightsOf(spans).map((weight) => (weight > 0 ? weight / duration : 0));
}

function rejectionFree(spans: SpanTable, count: number, random: Random): Firing[] {
  const weights = weightsOf(spans);
  const extents = extentsOf(spans);
  const firings: Firing[] = [];
  while (firings.length < count) {
    const totals = runningTotals(weights);
    const total = totals[totals.length - 1];
    if (total === 0) break;
    const recipe = random.weighted(totals);
    const timeDelta = (random.exponential() * durationOf(extents)) / total;
    firings.push({ recipe, timeStart: peakTime(spans, recipe) ?? 0, timeDelta });
    weights[recipe] = 0;
    extents.earliest[recipe] = Infinity;
    extents.latest[recipe] = -Infinity;
  }
  return firings;
}

function firstReaction(spans: SpanTable, random: Random): Firing[] {
  const { offsets, starts, ends, rates } = spans;
  let winner = -1;
  let timeDelta = Infinity;
  for (let recipe = 0; recipe < offsets.length - 1; recipe++) {
    let remaining = random.exponential();
    for (let span = offsets[recipe]; span < offsets[recipe + 1] && remaining > 0; span++) {
      remaining -= rates[span] * (ends[span] - starts[span]);
      if (remaining <= 0 && ends[span] < timeDelta) [winner, timeDelta] = [recipe, ends[span]];
    }
  }
  return winner < 0 ? [] : [{ recipe: winner, timeStart: peakTime(spans, winner) ?? 0, timeDelta }];
}

/** Proposes events at each window's bound, and keeps one with the odds of the true rate against that bound. */
function thin(
  spans: SpanTable,
  { borders, rateSums }: RateProfile,
  bounds: Float64Array,
  tauScale: number,
  random: Random,
): Firing[] {
  for (const [window, bound] of bounds.entries()) {
    const wait = (): number => (tauScale * random.exponential()) / bound;
    // Waiting times have no memory, so each window may start afresh.
    for (let waited = wait(); waited <= borders[window + 1] - borders[window]; waited += wait()) {
      if (random.uniform() * bound > rateSums[window]) continue;
      const { rateWindows, recipeWindows } = windowPage(spans, borders, window, 1, (recipe) => recipe);
      const recipe = recipeWindows[0][random.weighted(runningTotals(rateWindows[0]))];
      return [{ recipe, timeStart: borders[window] + waited, timeDelta: 0 }];
    }
  }
  return [];
}

/** The highest total rate from each window onward. */
function boundsAhead(rateSums: Float64Array): Float64Array {
  const bounds = new Float64Array(rateSums.length);
  for (let window = bounds.length - 1, highest = 0; window >= 0; window--) {
    highest = Math.max(highest, rateSums[window]);
    bounds[window] = Math.min(highest, LOOSEST_BOUND * rateSums[window]);
  }
  return bounds;
}

function runningTotals(values: ArrayLike<number>): Float64Array {
  const totals = new Float64Array(values);
  for (let index = 1; index < totals.length; index++) totals[index] += totals[index - 1];
  return totals;
}

/** When each recipe's spans begin and end. */
interface Extents {
  earliest: Float64Array;
  latest: Float64Array;
}

function extentsOf({ offsets, starts, ends }: SpanTable): Extents {
  const earliest = new Float64Array(offsets.length - 1).fill(Infinity);
  const latest = new Float64Array(offsets.length - 1).fill(-Infinity);
  for (let recipe = 0; recipe < earliest.length; recipe++) {
    for (let span = offsets[recipe]; span < offsets[recipe + 1]; span++) {
      earliest[recipe] = Math.min(earliest[recipe], starts[span]);
      latest[recipe] = Math.max(latest[recipe], ends[span]);
    }
  }
  return { earliest, latest };
}

function durationOf({ earliest, latest }: Extents): number {
  return (
    latest.reduce((a, b) => Math.max(a, b), -Infinity) - earliest.reduce((a, b) => Math.min(a, b), Infinity)
  );
}

import { Random } from '../../geometry/random.js';
import { type Distribution, type Plan, totalCount } from '../../recipe/plan.js';
import { rangeOf } from '../../recipe/resolve/distribution.js';

/** The second part of a random stream's key, after the seed. */
export const STREAM = {
  count: 1,
  copy: 2,
  round: 3,
  tile: 4,
  wave: 5,
  leaflet: 6,
  lipids: 7,
  kicks: 8,
} as const;

/** How many of each member every copy of its host is to hold. */
export function drawCounts({ members }: Plan, seed: number): number[] {
  return members.map(({ count, countOptions: options }, index) => {
    if (!options) return count;
    const random = new Random(seed, STREAM.count, index);
    if (options.kind !== 'uniform') return Math.round(drawValue(options, random));
    const least = Math.ceil(options.min);
    return least + random.below(Math.ceil(options.max) - least);
  });
}

/** The ingredients that a seed asks for, compartments aside. */
export function requestedBodies(plan: Plan, seed: number): number {
  const counts = drawCounts(plan, seed);
  return plan.members.reduce(
    (sum, { membrane }, index) => sum + (membrane ? 0 : totalCount(plan.members, index, counts)),
    0,
  );
}

export function drawValue(distribution: Distribution, random: Random): number {
  if (distribution.kind === 'uniform') return random.between(distribution.min, distribution.max);
  if (distribution.kind === 'list') return distribution.values[random.below(distribution.values.length)];
  const [least, most] = rangeOf(distribution);
  for (;;) {
    const value = distribution.mean + distribution.deviation * random.normal();
    if (value >= least && value <= most) return value;
  }
}

/** One reading of a recipe, with the files at hand. */
import { type Fault, InputError, type Refusal } from '../../input/fault.js';
import type { JsonObject } from '../../input/json.js';
import { shareBundle } from '../../memory/bundle.js';
import { drawCounts, requestedBodies } from '../../packing/schedule/draws.js';
import { estimateMemory } from '../../packing/state/memory-estimate.js';
import { NO_LIMITS, overLimit, type RecipeLimits } from '../../recipe/limits.js';
import { type Plan, totalCount } from '../../recipe/plan.js';
import { RecipeReader } from '../../recipe/read.js';
import type { Submission } from '../../recipe/submission.js';
import { withZippedAssets } from '../../recipe/unpack.js';
import type { PackOrder } from './pack.js';
import type { Count } from './public-types.js';

export interface ReadingLimits extends RecipeLimits {
  /** The estimate for one replicate. */
  memoryBytes?: number;
}

export interface ReadingOrder {
  submission: Submission;
  limits?: ReadingLimits;
}

/** It may have failed only for want of files. */
export type Reading<T> = { warnings: Fault[]; wanted: string[] } & (
  | { value: T }
  | { refusal: Refusal; errors: Fault[] }
);

export interface Outline extends PackOrder {
  name: string;
  /** The estimate for the largest replicate. */
  memoryBytes: number;
  compartments: Count[];
  ingredients: Count[];
}

export function inspect({
  submission,
  fallbackSeed,
  limits,
}: ReadingOrder & { fallbackSeed: number }): Reading<Outline> {
  return attempt(submission, limits, (reader) => {
    const { plan, seeds } = reader.plan(fallbackSeed);
    const requested = seeds.reduce((sum, seed) => sum + requestedBodies(plan, seed), 0);
    const memoryBytes = Math.max(...seeds.map((seed) => estimateMemory(plan, seed)));
    if (limits?.memoryBytes !== undefined && memoryBytes > limits.memoryBytes) {
      const what = `bytes of memory needed (about ${memoryBytes.toLocaleString('en')})`;
      throw overLimit(what, limits.memoryBytes, { path: '' }, 'memoryBytes');
    }
    return {
      name: plan.name,
      seeds,
      requested,
      memoryBytes,
      plan: shareBundle(plan),
      compartments: countsOf(plan, seeds[0], true),
      ingredients: countsOf(plan, seeds[0], false),
    };
  });
}

export function migrate({ submission, limits }: ReadingOrder): Reading<JsonObject> {
  return attempt(submission, limits, (reader) => reader.migrated());
}

/** Of a submission that was accepted before, under whatever limits. A plan does not depend on the seed. */
export function planOf(submission: Submission): Plan {
  return new RecipeReader(withZippedAssets(submission), NO_LIMITS).plan(0).plan;
}

function attempt<T>(
  submission: Submission,
  limits: ReadingLimits | undefined,
  read: (reader: RecipeReader) => T,
): Reading<T> {
  const reader = new RecipeReader(withZippedAssets(submission), limits);
  try {
    const value = read(reader);
    return { value, warnings: reader.warnings, wanted: reader.wanted };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { refusal: error.refusal, errors: error.faults, warnings: reader.warnings, wanted: reader.wanted };
  }
}

function countsOf(plan: Plan, seed: number, ofCompartments: boolean): Count[] {
  const { members, rootName } = plan;
  const counts = drawCounts(plan, seed);
  return members.flatMap(({ name, object, type, host, region, membrane }, index) =>
    (membrane !== undefined) === ofCompartments
      ? [
          {
            name,
            object,
            type,
            compartment: members[host]?.name ?? rootName,
            region,
            requested: totalCount(members, index, counts),
          },
        ]
      : [],
  );
}

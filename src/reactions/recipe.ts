import { invalid } from '../input/fault.js';
import type { Spelling } from './csv/spelling.js';
import {
  BondOperation,
  CustomTopMod,
  DeferredSteps,
  identityOf,
  LostPlace,
  Place,
  RecipeStep,
  type Steps,
} from './steps.js';

/** The half-open interval (start, end], in ps. */
export type Timespan = readonly [start: number, end: number];

/** A reaction path: its steps, and its rate (1/ps) during each timespan. Elsewhere the rate is zero. */
export class ReactionRecipe {
  readonly steps: Steps;
  readonly rates: number[];
  readonly timespans: Timespan[];
  /** How a CSV wrote each span and its rate, so that it is written back the same. */
  spellings: readonly Spelling[];

  constructor(
    steps: Steps,
    rates: readonly number[],
    timespans: readonly Timespan[],
    spellings?: readonly Spelling[],
  ) {
    if (!Array.isArray(rates) || !Array.isArray(timespans))
      throw invalid('rates and timespans must be lists.');
    this.steps = steps;
    this.rates = rates.slice();
    this.timespans = timespans.slice();
    this.spellings = spellings ?? new Array(rates.length).fill(0);
    this.checkConsistency();
  }

  /** Throws an InputError unless every span runs forwards and has one finite rate of zero or more. */
  checkConsistency(): void {
    const { steps, rates, timespans } = this;
    const isList = Array.isArray(steps) && steps.every((step) => step instanceof RecipeStep);
    if (!isList && !(steps instanceof DeferredSteps))
      throw invalid('steps must be a list of steps, or deferred.');
    if (rates.length !== timespans.length)
      throw invalid(
        `timespans and rates must be equally long; they hold ${timespans.length} and ${rates.length}.`,
      );
    for (let index = 0; index < rates.length; index++) {
      const span = timespans[index];
      if (!Number.isFinite(rates[index]) || rates[index] < 0)
        throw invalid(`A rate must be finite and not negative; found ${rates[index]}.`, `/rates/${index}`);
      if (span?.length !== 2 || !Number.isFinite(span[0]) || !Number.isFinite(span[1]) || span[1] < span[0])
        throw invalid(`A timespan must be two finite times in order; found ${span}.`, `/timespans/${index}`);
    }
  }

  /** Appends the rates and timespans of a recipe with the same steps. */
  combineWith(other: ReactionRecipe): void {
    if (!this.hasStepsOf(other))
      throw invalid(`Only recipes with the same steps combine; found "${this.name}" and "${other.name}".`);
    this.checkConsistency();
    other.checkConsistency();
    this.spellings = this.rates.map((_, span) => this.spellings[span]).concat(other.spellings);
    for (const [span, rate] of [...other.rates.entries()]) {
      this.timespans.push(other.timespans[span]);
      this.rates.push(rate);
    }
  }

  hasStepsOf(other: ReactionRecipe): boolean {
    return identityOf(this.steps) === identityOf(other.steps);
  }

  equals(other: ReactionRecipe): boolean {
    const isSameSpan = ([start, end]: Timespan, span: number): boolean =>
      start === other.timespans[span][0] &&
      end === other.timespans[span][1] &&
      this.rates[span] === other.rates[span];
    return (
      this.rates.length === other.rates.length && this.timespans.every(isSameSpan) && this.hasStepsOf(other)
    );
  }

  /** KIMMDY's short name, such as `(1-based top IDs) 5⚡7 7➡12`. */
  get name(): string {
    return nameOfSteps(this.steps);
  }

  /** The atoms of the Break and Bind steps, such as `index 4 6`. */
  getVmdSelection(): string {
    return vmdSelectionOf(this.steps);
  }
}

export function nameOfSteps(steps: Steps): string {
  if (steps instanceof DeferredSteps) return `DeferredRecipeSteps(${steps.key}, ${steps.callbackName})`;
  return ['(1-based top IDs)', ...steps.filter((step) => !(step instanceof LostPlace)).map(symbolOf)].join(
    ' ',
  );
}

export function vmdSelectionOf(steps: Steps): string {
  if (steps instanceof DeferredSteps) return '';
  const atoms = steps.flatMap((step) => (step instanceof BondOperation ? [step.atomIx1, step.atomIx2] : []));
  return `index ${[...new Set(atoms)].sort((a, b) => a - b).join(' ')}`;
}

/** The indices of recipes with equal steps, in order of first appearance. */
export function groupBySteps(recipes: ReactionRecipe[]): number[][] {
  const groups = new Map<string, number[]>();
  for (const [row, { steps }] of recipes.entries()) {
    const identity = identityOf(steps);
    const group = groups.get(identity);
    if (group) group.push(row);
    else groups.set(identity, [row]);
  }
  return [...groups.values()];
}

/** One recipe with `steps` and the spans of all `parts`. */
export function joinRecipes(steps: Steps, parts: ReactionRecipe[]): ReactionRecipe {
  const rates: number[] = [];
  const timespans: Timespan[] = [];
  const spellings: Spelling[] = [];
  for (const part of parts) {
    for (let span = 0; span < part.rates.length; span++) {
      rates.push(part.rates[span]);
      timespans.push(part.timespans[span]);
      spellings.push(part.spellings[span]);
    }
  }
  return new ReactionRecipe(steps, rates, timespans, spellings);
}

function symbolOf(step: RecipeStep): string {
  if (step instanceof BondOperation)
    return step.atomId1 + (step.type === 'Break' ? '⚡' : '➡') + step.atomId2;
  if (step instanceof Place) return `${step.idToPlace}➡`;
  return step instanceof CustomTopMod ? 'f' : '';
}

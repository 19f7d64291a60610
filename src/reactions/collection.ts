import { type Fault, invalid } from '../input/fault.js';
import { checkKeys } from '../input/options.js';
import { readCsv } from './csv/read.js';
import { writeCsv } from './csv/write.js';
import { drawKmcStep, type KmcOptions, type KmcStep, meanRates } from './kmc.js';
import { plotPng, plotSvg } from './plot/plot.js';
import { groupBySteps, joinRecipes, ReactionRecipe } from './recipe.js';
import { type SpanTable, sharesOf, tabulate } from './spans.js';
import { DeferredSteps, printSteps, Relax, type Steps } from './steps.js';
import { bordersOf, rateProfile, type WindowPage, windowPage } from './windows.js';

export interface PlotOptions {
  /** `svg` by default. */
  format?: 'svg' | 'png';
  /** Matched by its steps. */
  highlightRecipe?: ReactionRecipe | null;
  /** In ps. */
  highlightTime?: number | null;
}

export interface KmcResult extends KmcStep {
  /** What to apply: the winner, or for several winners all their steps in one recipe. */
  recipe: ReactionRecipe | null;
  /** Each recipe's mean rate in 1/ps: KIMMDY's `reaction_probability`. */
  meanRates: number[];
}

/** The candidate reactions of one step of a reactive MD run. */
export class RecipeCollection {
  recipes: ReactionRecipe[];

  constructor(recipes: readonly ReactionRecipe[]) {
    this.recipes = [...recipes];
  }

  /** Reads the content of a file from any KIMMDY release. An InputError lists every bad row. */
  static fromCsv(content: string | Uint8Array): {
    collection: RecipeCollection;
    picked: ReactionRecipe | null;
    warnings: Fault[];
  } {
    const { recipes, pickedRow, warnings } = readCsv(content);
    const picked = pickedRow === null ? null : recipes[pickedRow];
    return { collection: new RecipeCollection(recipes), picked, warnings };
  }

  /** Marks the rows that equal `picked`, or if none does, the rows with its steps. */
  toCsv(picked?: ReactionRecipe | null): string {
    const { recipes } = this;
    let marks = recipes.map((recipe) => picked?.equals(recipe) ?? false);
    if (picked && !marks.includes(true)) {
      this.indexOf(picked, 'picked');
      marks = recipes.map((recipe) => picked.hasStepsOf(recipe));
    }
    const steps = recipes.map((recipe) => printSteps(recipe.steps));
    return [...writeCsv(steps, this.spans(), (row) => marks[row])].join('');
  }

  /** Combines the recipes that have the same steps. Gives the old indices behind each new recipe. */
  aggregateReactions(): number[][] {
    const { recipes } = this;
    const groups = groupBySteps(recipes);
    this.recipes = groups.map((rows) => {
      const parts = rows.map((row) => recipes[row]);
      return parts.length === 1 ? parts[0] : joinRecipes(parts[0].steps, parts);
    });
    return groups;
  }

  /** Aggregates, then gives each recipe's share of all reactions, or null when nothing can react. */
  calcCumprob(): number[] | null {
    this.aggregateReactions();
    if (this.recipes.length === 0) return [];
    const shares = sharesOf(this.spans());
    return shares && [...shares];
  }

  /** Aggregates, then lists the rates in each window. Each listed recipe holds just that span and rate. */
  calcRatesum(page: { offset?: number; limit?: number } = {}): WindowPage<ReactionRecipe> {
    checkKeys(page, ['offset', 'limit']);
    const { offset = 0, limit = Infinity } = page;
    if (!Number.isInteger(offset) || offset < 0) throw invalid('Expected a whole number from 0.', '/offset');
    if (!(limit >= 1)) throw invalid('Expected a number from 1.', '/limit');
    this.aggregateReactions();
    const spans = this.spans();
    return windowPage(spans, bordersOf(spans), offset, limit, (recipe, span) => {
      const timespan = [spans.starts[span], spans.ends[span]] as const;
      return new ReactionRecipe(this.recipes[recipe].steps, [spans.rates[span]], [timespan]);
    });
  }

  /** The total rate in every window, without the lists that `calcRatesum` builds. */
  calcRateProfile(): { borders: number[]; rateSums: number[] } {
    const { borders, rateSums } = rateProfile(this.spans());
    return { borders: [...borders], rateSums: [...rateSums] };
  }

  /** One KMC step among the recipes as they stand. */
  select(options: KmcOptions = {}): KmcResult {
    checkKeys(options, ['algorithm', 'seed', 'tauScale', 'count']);
    const spans = this.spans();
    const step = drawKmcStep(spans, options);
    const winners = step.reactions.map((index) => this.recipes[index]);
    const recipe = winners.length > 1 ? joinRecipes(chainSteps(winners), winners) : (winners[0] ?? null);
    return { ...step, recipe, meanRates: [...meanRates(spans)] };
  }

  /** Aggregates, then draws rate over time. Gives the bytes of the image file. */
  async plot(options: PlotOptions = {}): Promise<Uint8Array> {
    checkKeys(options, ['format', 'highlightRecipe', 'highlightTime']);
    const { format = 'svg', highlightRecipe, highlightTime } = options;
    if (format !== 'svg' && format !== 'png') throw invalid('Expected svg or png.', '/format');
    this.aggregateReactions();
    const { recipes } = this;
    const svg = await plotSvg(this.spans(), (index) => recipes[index].name, {
      highlightReaction: highlightRecipe ? this.indexOf(highlightRecipe, 'highlightRecipe') : undefined,
      highlightTime: highlightTime ?? undefined,
    });
    return format === 'png' ? plotPng(svg) : Buffer.from(svg);
  }

  private indexOf(wanted: ReactionRecipe, argument: string): number {
    const index = this.recipes.findIndex((recipe) => recipe.hasStepsOf(wanted));
    if (index < 0) throw invalid(`The collection has no recipe "${wanted.name}".`, `/${argument}`);
    return index;
  }

  private spans(): SpanTable {
    for (const recipe of this.recipes) recipe.checkConsistency();
    return tabulate(this.recipes.map((recipe) => [recipe]));
  }
}

/** The steps of all winners in turn, with one Relax at the end if any had one. */
function chainSteps(winners: ReactionRecipe[]): Steps {
  const steps = winners.flatMap(({ steps, name }) => {
    if (!(steps instanceof DeferredSteps)) return steps;
    throw invalid(`multi_rfkmc cannot join ${name} to other reactions: its steps are not known yet.`);
  });
  const changes = steps.filter((step) => !(step instanceof Relax));
  return changes.length < steps.length ? [...changes, new Relax()] : changes;
}

import { validateConfig, validateRecipe } from '../bundled/validators.js';
import { conformer } from '../input/conform.js';
import { type Fault, InputError, pointer } from '../input/fault.js';
import { Findings } from '../input/findings.js';
import { isObject, type JsonObject } from '../input/json.js';
import { describeValue } from '../input/schema-fault.js';
import { didYouMean } from '../input/suggest.js';
import { AssetLibrary } from './assets/library.js';
import { structureHint } from './assets/structure-hint.js';
import { type DocumentKind, dialectOf, kindOfDocument } from './classify.js';
import { openRecipeFile, toFormat2 } from './dialects/open.js';
import { migrateOptions } from './dialects/v1/options.js';
import { migrateV2 } from './dialects/v2/migrate.js';
import { type Located, openDocument } from './document.js';
import { DEFAULT_LIMITS, type RecipeLimits } from './limits.js';
import type { Plan } from './plan.js';
import { buildPlan } from './resolve/build-plan.js';
import { applyOverrides } from './resolve/overrides.js';
import { mergeConfig, resolveSeeds } from './resolve/settings.js';
import { type Config, ConfigSchema } from './schema/config.js';
import { type PackingRecipe, RecipeSchema } from './schema/recipe.js';
import { unitHint } from './schema/unit-hint.js';
import type { Submission } from './submission.js';
import { ANGSTROMS_PER, scaleLengths } from './units.js';

const conformRecipe = conformer(RecipeSchema, validateRecipe, {
  hint: (wrong) => structureHint(wrong) + unitHint(wrong),
});
const conformConfig = conformer(ConfigSchema, validateConfig);

const NOT_A_RECIPE: Partial<Record<DocumentKind, string>> = {
  config: 'This is a packing config, not a recipe. Send it as "config", beside a recipe.',
  ingredient: 'This is a single ingredient, not a recipe. Send it as an asset of a recipe that includes it.',
  result: 'This is the result of a packing, not a recipe.',
};

/** One reading of a submission whose zips have been unpacked. */
export class RecipeReader {
  private readonly findings = new Findings();
  private readonly submission: Submission;
  private readonly assets: AssetLibrary;
  private readonly limits: RecipeLimits;

  constructor(submission: Submission, limits = DEFAULT_LIMITS) {
    this.submission = submission;
    this.assets = new AssetLibrary(submission.assets, submission.fetched);
    this.limits = limits;
  }

  get warnings(): Fault[] {
    return this.findings.warnings;
  }

  /** Locations of assets that were not among the files. With those fetched, another reading may get further. */
  get wanted(): string[] {
    return [...this.assets.wanted];
  }

  /** The plan, and a seed per replicate, starting from `fallbackSeed` if nothing gives one. */
  plan(fallbackSeed: number): { plan: Plan; seeds: number[] } {
    const { recipe, config } = this.load();
    const settings = mergeConfig(recipe, config);
    const scale = ANGSTROMS_PER[recipe.value.unit ?? 'angstrom'];
    settings.value = scaleLengths(settings.value, ConfigSchema, scale);
    recipe.value = scaleLengths(recipe.value, RecipeSchema, scale);
    applyOverrides(recipe, settings);
    const seeds = resolveSeeds(settings, this.submission.seed, fallbackSeed, this.limits.replicates);
    const plan = buildPlan(recipe, settings, { assets: this.assets, limits: this.limits });
    for (const file of this.assets.unused()) {
      this.findings.add(
        'warnings',
        { path: '', file, message: 'The recipe does not use this file.' },
        'unused-file',
      );
    }
    return { plan, seeds };
  }

  /** The recipe in format 2.1. It needs the files it includes, but no geometry. */
  migrated(): JsonObject {
    const { recipe, config } = this.load();
    this.findings.throwIfFailed();
    const { value } = recipe;
    // The same packing must come of it, so a config travels as its options.
    if (config) {
      const { randomness_seed: seeds, ...options } = mergeConfig(recipe, config).value;
      Object.assign(value, { options }, seeds !== undefined && { randomness_seed: seeds });
    }
    if (this.submission.seed !== undefined) value.randomness_seed = this.submission.seed;
    // A null is kept, since it overrides what is inherited.
    return JSON.parse(JSON.stringify({ format_version: '2.1', ...value }, (_key, item) => item ?? null));
  }

  private load(): { recipe: Located<PackingRecipe>; config?: Located<Config> } {
    const { submission, findings, limits } = this;
    let recipe = openRecipeFile(submission.recipe, findings, this.assets, limits);
    let config = submission.config && openDocument(submission.config, findings, limits.jsonDepth);
    if (kindOfDocument(recipe.value) === 'envelope') ({ recipe, config } = openEnvelope(recipe, config));
    const refusal = NOT_A_RECIPE[kindOfDocument(recipe.value)];
    if (refusal) throw new InputError('invalid', [recipe.reporter.locate('', refusal)]);
    if (config && kindOfDocument(config.value) === 'recipe' && 'composition' in config.value) {
      throw new InputError('invalid', [
        config.reporter.locate('', 'This is a recipe, not a packing config.'),
      ]);
    }

    const { value, reporter } = toFormat2(
      recipe,
      this.assets,
      dialectOf(submission.recipe.bytes) === 'table',
    );
    return {
      recipe: migrateV2({ value: conformRecipe(value, reporter), reporter }),
      config: config && readConfig(config),
    };
  }
}

function readConfig(config: Located<JsonObject>): Located<Config> {
  const reporter = config.reporter.within();
  return { value: conformConfig(migrateOptions(config, reporter, ''), reporter), reporter };
}

function openEnvelope(
  { value, reporter }: Located<JsonObject>,
  separate: Located<JsonObject> | undefined,
): { recipe: Located<JsonObject>; config: Located<JsonObject> | undefined } {
  const { recipe, config, ...rest } = value;
  for (const key of Object.keys(rest)) {
    const hint =
      didYouMean(key, ['config']) ||
      (key in ConfigSchema.properties || key === 'seed' ? ' Settings go in "config".' : '');
    reporter.error(pointer('', key), `Only "recipe" and "config" belong here.${hint}`);
  }
  if (config != null && !isObject(config))
    reporter.error('/config', `Expected an object; found ${describeValue(config)}.`);
  if (isObject(config) && separate) reporter.error('/config', 'A config was also sent as a file. Send one.');
  return {
    recipe: { value: recipe as JsonObject, reporter: reporter.within('/recipe') },
    config: isObject(config) ? { value: config, reporter: reporter.within('/config') } : separate,
  };
}

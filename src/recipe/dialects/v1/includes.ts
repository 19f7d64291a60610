import { validateV1Ingredient } from '../../../bundled/validators.js';
import { conformer } from '../../../input/conform.js';
import { pointer } from '../../../input/fault.js';
import type { JsonObject } from '../../../input/json.js';
import type { Reporter } from '../../../input/reporter.js';
import type { AssetLibrary } from '../../assets/library.js';
import { type Located, openDocument, presentEntries } from '../../document.js';
import { isNote } from './notes.js';
import { RENAMED_INGREDIENT_KEYS, type V1Ingredient, V1IngredientSchema } from './schema.js';

const conformIngredient = conformer(V1IngredientSchema, validateV1Ingredient, { isNote });

const MOST_NESTED_INCLUDES = 8;

/** The files that a recipe names, by way of its path aliases. */
export class RecipeFiles {
  readonly assets: AssetLibrary;
  /** Whether a structure's bare file name is one in cellPACK's database, unless it was sent. */
  readonly usesDatabase: boolean;
  private readonly aliases: [string, string][];

  constructor(assets: AssetLibrary, aliases: [string, string][], usesDatabase: boolean) {
    this.usesDatabase = usesDatabase;
    this.assets = assets;
    this.aliases = aliases;
  }

  expand(location: string): string {
    const alias = this.aliases.find(([name]) => location.startsWith(name));
    return alias ? alias[1] + location.slice(alias[0].length) : location;
  }

  open(location: string, reporter: Reporter, path: string): Located<JsonObject> | undefined {
    return this.assets.read(this.expand(location), reporter, path, (asset) =>
      openDocument(asset, reporter.findings),
    );
  }
}

/** Nothing, once the reason has been reported. */
export function followIncludes(
  ingredient: Located<V1Ingredient>,
  files: RecipeFiles,
  depth = 0,
): Located<V1Ingredient> | undefined {
  const { value, reporter } = ingredient;
  const { include, overwrite, ...own } = value;
  if (include === undefined) return overwritten({ value: own, reporter }, ingredient);
  if (depth === MOST_NESTED_INCLUDES) {
    reporter.error('/include', 'These includes go round in a circle.');
    return undefined;
  }
  for (const [key] of presentEntries<unknown>(own)) {
    if (key === 'name') continue;
    const message = 'No effect: the included file replaces the whole ingredient. Move this into "overwrite".';
    reporter.warn(pointer('', key), message, 'left-out');
  }
  const file = files.open(include, reporter, '/include');
  const included =
    file &&
    followIncludes({ ...file, value: conformIngredient(file.value, file.reporter) }, files, depth + 1);
  return included && overwritten(included, ingredient);
}

function overwritten(
  base: Located<V1Ingredient>,
  { value, reporter }: Located<V1Ingredient>,
): Located<V1Ingredient> {
  if (!value.overwrite) return base;
  const source = reporter.within('/overwrite');
  const changes = conformIngredient(value.overwrite, source);
  const target = base.reporter.within();
  const settingOf = (key: string): string =>
    Object.hasOwn(RENAMED_INGREDIENT_KEYS, key) ? RENAMED_INGREDIENT_KEYS[key] : key.toLowerCase();
  const changed = new Set(Object.keys(changes).map(settingOf));
  const kept = Object.entries(base.value).filter(([key]) => !changed.has(settingOf(key)));
  for (const key of Object.keys(changes)) target.moved(pointer('', key), source, pointer('', key));
  return { value: { ...Object.fromEntries(kept), ...changes }, reporter: target };
}

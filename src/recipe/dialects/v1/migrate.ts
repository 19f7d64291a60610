import { conformer } from '../../../input/conform.js';
import { pointer } from '../../../input/fault.js';
import { Reporter } from '../../../input/findings.js';
import type { JsonObject } from '../../../input/json.js';
import type { AssetLibrary } from '../../assets/library.js';
import { type Located, openDocument, presentEntries } from '../../document.js';
import { Rewrite } from '../rewrite.js';
import { migrateIngredient } from './ingredient.js';
import { migrateOptions } from './options.js';
import {
  type V1Ingredient,
  V1IngredientSchema,
  type V1Recipe,
  V1RecipeSchema,
  type V1Region,
} from './schema.js';

const conformRecipe = conformer(V1RecipeSchema);
const conformIngredient = conformer(V1IngredientSchema);

const DEFAULT_BOX = [
  [0, 0, 0],
  [0.1, 0.1, 0.1],
];
const MOST_NESTED_INCLUDES = 8;

/** Format 1.0 to 2.0, with includes written out. Faults in the result point into the original files. */
export function migrateV1(
  { value, reporter }: Located<JsonObject>,
  assets: AssetLibrary,
): Located<JsonObject> {
  return new Migration({ value: conformRecipe(value, reporter), reporter }, assets).run();
}

class Migration {
  private readonly old: Located<V1Recipe>;
  private readonly assets: AssetLibrary;
  private readonly target: Reporter;
  private readonly objects: JsonObject = Object.create(null);
  private readonly composition: JsonObject = Object.create(null);
  private readonly includedRecipes = new Set<string>();

  constructor(old: Located<V1Recipe>, assets: AssetLibrary) {
    this.old = old;
    this.assets = assets;
    this.target = new Reporter(old.reporter.findings, (path, message) => old.reporter.locate(path, message));
  }

  run(): Located<JsonObject> {
    const { value: old, reporter } = this.old;
    const top = new Rewrite(reporter, this.target, '');
    top.result.format_version = '2.0';
    top.put('name', old.recipe?.name, 'recipe/name');
    top.put('version', old.recipe?.version, 'recipe/version');
    top.put('bounding_box', old.options?.boundingBox ?? DEFAULT_BOX, 'options/boundingBox');
    top.carry(old, {}, ['format_version', 'recipe', 'options', 'cytoplasme', 'compartments']);

    const { boundingBox: _, ...settings } = old.options ?? {};
    const options = migrateOptions(
      { value: settings, reporter: reporter.within('/options') },
      this.target,
      '/options',
    );

    const interior: unknown[] = [];
    const root = freeName('space', old.compartments ?? {});
    this.composition[root] = { regions: { interior } };
    const regionPath = pointer('/composition', root, 'regions', 'interior');
    interior.push(...this.region(old.cytoplasme, reporter.within('/cytoplasme'), regionPath));
    interior.push(...this.compartments(this.old));
    const { objects, composition } = this;
    return { value: { ...top.result, options, objects, composition }, reporter: this.target };
  }

  private readonly expand = (location: string): string => {
    const aliases = this.old.value.recipe?.paths ?? [];
    const alias = aliases.find(([name]) => location.startsWith(name));
    return alias ? alias[1] + location.slice(alias[0].length) : location;
  };

  /** Returns their composition keys. */
  private compartments({ value: recipe, reporter }: Located<V1Recipe>): string[] {
    return presentEntries(recipe.compartments).flatMap(([name, compartment]) => {
      const source = reporter.within(pointer('/compartments', name));
      if (Array.isArray(compartment)) {
        return compartment.flatMap(({ from }, index) =>
          this.includeCompartments(from, source, `/${index}/from`),
        );
      }
      const object = freeName(name, this.objects);
      const mesh = new Rewrite(source, this.target, pointer('/objects', object));
      mesh.result.type = 'mesh';
      const file = compartment.geom ?? compartment.rep_file;
      mesh.put('representations/mesh', undefined, 'geom');
      mesh.putFile('mesh', file && this.expand(file), compartment.geom ? 'geom' : 'rep_file');
      this.objects[object] = mesh.result;

      const key = freeName(name, this.composition);
      const path = pointer('/composition', key);
      this.target.moved(path, source, '');
      const regions = (['surface', 'interior'] as const).map((region) => [
        region,
        this.region(compartment[region], source.within(`/${region}`), `${path}/regions/${region}`),
      ]);
      this.composition[key] = { object, count: 1, regions: Object.fromEntries(regions) };
      return [key];
    });
  }

  private includeCompartments(location: string, reporter: Reporter, path: string): string[] {
    if (this.includedRecipes.has(location)) {
      reporter.error(path, `"${location}" is included more than once.`);
      return [];
    }
    this.includedRecipes.add(location);
    const file = this.open(location, reporter, path);
    if (!file) return [];
    const value = conformRecipe({ recipe: { name: location }, ...file.value }, file.reporter);
    if (!value.compartments) reporter.error(path, `"${location}" has no "compartments".`);
    if (value.cytoplasme) file.reporter.warn('/cytoplasme', 'No effect: only the compartments are included.');
    return this.compartments({ value, reporter: file.reporter });
  }

  /** Returns the inline entries that list its ingredients. */
  private region(region: V1Region | undefined, reporter: Reporter, path: string): JsonObject[] {
    const entries: JsonObject[] = [];
    for (const [name, value] of presentEntries(region?.ingredients)) {
      const written = reporter.within(pointer('/ingredients', name));
      const source = this.followIncludes({ value, reporter: written });
      if (!source) continue;
      // Two regions may use one name for different things.
      const object = freeName(name, this.objects);
      const objectPath = pointer('/objects', object);
      const { count, molarity, priority, ...fields } = migrateIngredient(
        source,
        this.target,
        objectPath,
        this.expand,
      );
      this.objects[object] = object === name ? fields : { ...fields, name };

      const entryPath = `${path}/${entries.length}`;
      this.target.moved(entryPath, written, '');
      const amounts = presentEntries({ count, molarity, priority });
      for (const [key] of amounts)
        this.target.moved(`${entryPath}/${key}`, this.target, `${objectPath}/${key}`);
      entries.push({ object, ...Object.fromEntries(amounts) });
    }
    return entries;
  }

  private followIncludes(ingredient: Located<V1Ingredient>, depth = 0): Located<V1Ingredient> | undefined {
    const { value, reporter } = ingredient;
    if (value.include === undefined) return ingredient;
    if (depth === MOST_NESTED_INCLUDES) {
      reporter.error('/include', 'These includes go round in a circle.');
      return undefined;
    }
    for (const [key] of presentEntries<unknown>(value)) {
      if (key === 'include' || key === 'name') continue;
      reporter.warn(pointer('', key), 'No effect: the included file replaces the whole ingredient.');
    }
    const file = this.open(value.include, reporter, '/include');
    return (
      file && this.followIncludes({ ...file, value: conformIngredient(file.value, file.reporter) }, depth + 1)
    );
  }

  private open(location: string, reporter: Reporter, path: string): Located<JsonObject> | undefined {
    return this.assets.read(this.expand(location), reporter, path, (asset) =>
      openDocument(asset, reporter.findings),
    );
  }
}

function freeName(name: string, taken: object): string {
  let candidate = name;
  for (let suffix = 2; Object.hasOwn(taken, candidate); suffix++) candidate = `${name}_${suffix}`;
  return candidate;
}

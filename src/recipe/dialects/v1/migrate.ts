import { validateV1Nested, validateV1Recipe } from '../../../bundled/validators.js';
import { conformer } from '../../../input/conform.js';
import { pointer } from '../../../input/fault.js';
import type { JsonObject } from '../../../input/json.js';
import { Reporter } from '../../../input/reporter.js';
import type { AssetLibrary } from '../../assets/library.js';
import { type Located, presentEntries } from '../../document.js';
import { withCurrentGradients } from '../gradients.js';
import { freeName } from '../names.js';
import { Rewrite } from '../rewrite.js';
import { innermostAround, migrateMembrane } from './compartment.js';
import { RecipeFiles } from './includes.js';
import { isNote } from './notes.js';
import { migrateOptions } from './options.js';
import { Regions } from './regions.js';
import { type V1Compartment, V1NestedSchema, type V1Recipe, V1RecipeSchema } from './schema.js';

const conformRecipe = conformer(V1RecipeSchema, validateV1Recipe, { isNote });
const conformNested = conformer(V1NestedSchema, validateV1Nested, { isNote });

/** Format 1.0 to 2.0, with includes written out. Faults in the result point into the original files. */
export function migrateV1(
  { value, reporter }: Located<JsonObject>,
  assets: AssetLibrary,
  { usesDatabase }: { usesDatabase: boolean },
): Located<JsonObject> {
  const old = conformRecipe(value, reporter);
  const files = new RecipeFiles(assets, old.recipe?.paths ?? [], usesDatabase);
  return withCurrentGradients(new Migration({ value: old, reporter }, files).run(), true);
}

class Migration {
  private readonly old: Located<V1Recipe>;
  private readonly files: RecipeFiles;
  private readonly target: Reporter;
  private readonly regions: Regions;
  private readonly objects: JsonObject = Object.create(null);
  private readonly composition: JsonObject = Object.create(null);
  private readonly includedRecipes = new Set<string>();
  private hasAllShapes = true;

  constructor(old: Located<V1Recipe>, files: RecipeFiles) {
    this.old = old;
    this.files = files;
    this.target = new Reporter(old.reporter.findings, (path, message) => old.reporter.locate(path, message));
    this.regions = new Regions(this.objects, this.target, files);
  }

  run(): Located<JsonObject> {
    const { value: old, reporter } = this.old;
    const { boundingBox, ...settings } = old.options ?? {};
    // Mesoscope writes six nulls for a box that was never set.
    const hasBox = [boundingBox].flat(2).some((value) => value !== null && value !== undefined);
    const top = new Rewrite(reporter, this.target, '');
    top.result.format_version = '2.0';
    top.put('name', old.recipe?.name, 'recipe/name');
    top.put('version', old.recipe?.version, 'recipe/version');
    top.put('bounding_box', hasBox ? boundingBox : undefined, 'options/boundingBox');
    top.carry(old, {}, ['format_version', 'recipe', 'options', 'cytoplasme', 'compartments']);
    const options = migrateOptions(
      { value: settings, reporter: reporter.within('/options') },
      this.target,
      '/options',
    );

    const root = freeName('space', old.compartments ?? {});
    const regions: { interior: unknown[] } = { interior: [] };
    this.composition[root] = { regions };
    const regionPath = pointer('/composition', root, 'regions', 'interior');
    const exterior = this.regions.list(old.cytoplasme, reporter.within('/cytoplasme'), regionPath);
    regions.interior = [...exterior, ...this.compartments(this.old)];
    this.regions.finish();
    if (!hasBox || !this.hasAllShapes) options.fit_to_contents ??= true;
    const { objects, composition } = this;
    return { value: { ...top.result, options, objects, composition }, reporter: this.target };
  }

  /** Returns the composition keys of the outermost. */
  private compartments({ value, reporter }: Located<Pick<V1Recipe, 'compartments'>>): string[] {
    const keys: string[] = [];
    const siblings = new Map<V1Compartment, { key: string; interior: unknown[] }>();
    for (const [name, compartment] of presentEntries(value.compartments)) {
      const source = reporter.within(pointer('/compartments', name));
      if (Array.isArray(compartment)) {
        for (const [index, { from }] of compartment.entries())
          keys.push(...this.include(from, source, `/${index}/from`));
        continue;
      }
      const entry = this.compartment(name, { value: compartment, reporter: source });
      siblings.set(compartment, entry);
      keys.push(entry.key);
    }
    const metaballs = [...siblings.keys()].filter(({ mb }) => mb);
    const nested = new Set<string>();
    for (const [inner, { key }] of siblings) {
      const outer = inner.mb && innermostAround(inner, metaballs);
      if (outer && siblings.get(outer)?.interior.push(key)) nested.add(key);
    }
    return keys.filter((key) => !nested.has(key));
  }

  private compartment(
    name: string,
    { value: old, reporter }: Located<V1Compartment>,
  ): { key: string; interior: unknown[] } {
    const object = freeName(name, this.objects);
    const membrane = new Rewrite(reporter, this.target, pointer('/objects', object));
    if (!migrateMembrane(old, membrane, this.files)) this.hasAllShapes = false;
    this.objects[object] = membrane.result;

    const key = freeName(name, this.composition);
    const path = pointer('/composition', key);
    const entry = new Rewrite(reporter, this.target, path);
    this.composition[key] = Object.assign(entry.result, { object, count: 1 });
    entry.put('thickness', old.thickness, 'thickness');
    const [surface, contents] = (['surface', 'interior'] as const).map((region) =>
      this.regions.list(old[region], reporter.within(`/${region}`), `${path}/regions/${region}`),
    );
    const nested = conformNested({ compartments: old.compartments }, reporter);
    const interior = [...contents, ...this.compartments({ value: nested, reporter })];
    entry.result.regions = { surface, interior };
    return { key, interior };
  }

  private include(location: string, reporter: Reporter, path: string): string[] {
    if (this.includedRecipes.has(location)) {
      reporter.error(path, `"${location}" is included more than once.`);
      return [];
    }
    this.includedRecipes.add(location);
    const file = this.files.open(location, reporter, path);
    if (!file) return [];
    const value = conformRecipe({ recipe: { name: location }, ...file.value }, file.reporter);
    if (!value.compartments) reporter.error(path, `"${location}" has no "compartments".`);
    if (value.cytoplasme)
      file.reporter.warn('/cytoplasme', 'No effect: only the compartments are included.', 'left-out');
    return this.compartments({ value, reporter: file.reporter });
  }
}

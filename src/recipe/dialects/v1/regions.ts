import { pointer } from '../../../input/fault.js';
import type { JsonObject } from '../../../input/json.js';
import type { Reporter } from '../../../input/reporter.js';
import { presentEntries } from '../../document.js';
import { AMOUNTS } from '../../resolve/amount-fields.js';
import { freeName } from '../names.js';
import { Rewrite } from '../rewrite.js';
import { followIncludes, type RecipeFiles } from './includes.js';
import { migrateIngredient } from './ingredient.js';
import { bindToFibres, type Listed } from './partners.js';
import type { V1Region } from './schema.js';

const ENTRY_KEYS = ['count', ...AMOUNTS, 'priority'];

/** Turns the ingredients of one region after another into objects, and the entries that list them. */
export class Regions {
  private readonly objects: JsonObject;
  private readonly target: Reporter;
  private readonly files: RecipeFiles;
  private readonly ingredients: Listed[] = [];

  constructor(objects: JsonObject, target: Reporter, files: RecipeFiles) {
    this.objects = objects;
    this.target = target;
    this.files = files;
  }

  /** Returns the inline entries that will stand at `path`. */
  list(region: V1Region | undefined, reporter: Reporter, path: string): JsonObject[] {
    const { objects, target, files } = this;
    const entries: JsonObject[] = [];
    for (const [name, value] of presentEntries(region?.ingredients)) {
      const written = reporter.within(pointer('/ingredients', name));
      const source = followIncludes({ value, reporter: written }, files);
      if (!source) continue;
      // Two regions may use one name for different things.
      const object = freeName(name, objects);
      const objectPath = pointer('/objects', object);
      const rewrite = new Rewrite(source.reporter, target, objectPath);
      const isOnMembrane = path.endsWith('/surface');
      const { isWanted, hasShape } = migrateIngredient(source.value, rewrite, { name, isOnMembrane, files });
      const fields = rewrite.result;
      const amounts = presentEntries(Object.fromEntries(ENTRY_KEYS.map((key) => [key, fields[key]])));
      for (const key of ENTRY_KEYS) delete fields[key];
      if (object !== name) fields.name = name;
      objects[object] = fields;
      this.ingredients.push({ key: object, fields, region: path, isWanted });
      // With no copies, it needs no shape.
      if (!hasShape && !isWanted) continue;

      const entryPath = `${path}/${entries.length}`;
      target.moved(entryPath, written, '');
      for (const [key] of amounts) target.moved(`${entryPath}/${key}`, target, `${objectPath}/${key}`);
      entries.push({ object, ...Object.fromEntries(amounts) });
    }
    return entries;
  }

  finish(): void {
    bindToFibres(this.ingredients);
  }
}

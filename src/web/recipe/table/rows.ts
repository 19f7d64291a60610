/** A recipe of format 2 as rows: one for each item that a region lists. The text may hold any mistake. */
import { type JSONPath, type ParseError, parse } from 'jsonc-parser';
import { isObject, type JsonObject } from '../../../input/json.js';
import { mentionsIn } from './references.js';

/** An entry or an object, and where it is written. */
export interface Layer {
  path: JSONPath;
  fields: JsonObject;
}

export interface Place {
  /** A key of the composition. */
  compartment: string;
  region: string;
}

export interface Row extends Place {
  name: string;
  /** Of its item in the region's list. */
  path: JSONPath;
  /** In the composition, unless it is written inline. */
  key?: string;
  /** Its entry, its object, then that one's ancestors. The first to have a field decides. */
  layers: Layer[];
  /** Its object serves nothing else, so a change there changes only this row. */
  ownsObject: boolean;
  isCompartment: boolean;
}

export interface Tables {
  recipe: JsonObject;
  /** The key that stands for the box. */
  root?: string;
  rows: Row[];
  /** Objects that nothing mentions. */
  unused: string[];
}

export const REGIONS = ['interior', 'surface', 'outer_leaflet', 'inner_leaflet'];

export const fieldsOf = (value: unknown): JsonObject => (isObject(value) ? value : {});
export const isGiven = (value: unknown): boolean => value !== undefined && value !== null && value !== '';

/** `other` is an older format, a table or XML. */
export function formatOf(text: string): 'blank' | 'current' | 'other' {
  if (text.trim() === '') return 'blank';
  const value: unknown = /^\s*[{/]/.test(text) ? parse(text) : null;
  const has = (key: string): boolean => key in fieldsOf(value);
  return value === null ||
    ['recipe', 'cytoplasme', 'compartments', 'Compartments', 'IngredientGroups'].some(has)
    ? 'other'
    : 'current';
}

/** Nothing while the text has a syntax error. */
export function readTables(text: string): Tables | undefined {
  const syntaxErrors: ParseError[] = [];
  const recipe: unknown = parse(text, syntaxErrors, { allowTrailingComma: true });
  if (syntaxErrors.length > 0 || !isObject(recipe)) return undefined;
  const entries = new Map(
    Object.entries(fieldsOf(recipe.composition)).map(([key, entry]) => [key, fieldsOf(entry)]),
  );
  const objects = new Map(Object.entries(fieldsOf(recipe.objects)));
  const mentions = mentionsIn(text).filter(({ of, isDefinition }) => of === 'objects' && !isDefinition);
  const uses = new Map<unknown, number>();
  for (const { name, isPartner } of mentions) if (!isPartner) uses.set(name, (uses.get(name) ?? 0) + 1);

  function rowOf(item: unknown, place: Place, path: JSONPath): Row {
    const byId = (): string | undefined => [...entries].find(([, { id }]) => id === item)?.[0];
    const key = typeof item !== 'string' ? undefined : entries.has(item) ? item : (byId() ?? item);
    const entry = fieldsOf(key === undefined ? item : entries.get(key));
    const layers: Layer[] = [{ path: key === undefined ? path : ['composition', key], fields: entry }];
    let next = entry.object;
    while (
      typeof next === 'string' &&
      objects.has(next) &&
      !layers.some(({ fields }) => fields === objects.get(`${next}`))
    ) {
      const fields = fieldsOf(objects.get(next));
      layers.push({ path: ['objects', next], fields });
      next = fields.inherit;
    }
    const hasRegions = key !== undefined && Object.values(fieldsOf(entry.regions)).some(isGiven);
    const isCompartment =
      hasRegions ||
      Boolean(fieldOf({ layers }, 'lipids') || (entry.regions && fieldOf({ layers }, 'thickness'))) ||
      fieldOf({ layers }, 'type') === 'plane';
    const ownsObject = layers.length > 1 && uses.get(entry.object) === 1;
    return {
      ...place,
      name: key ?? String(entry.object ?? ''),
      path,
      key,
      layers,
      ownsObject,
      isCompartment,
    };
  }

  const rows = [...entries].flatMap(([compartment, { regions }]) =>
    Object.entries(fieldsOf(regions)).flatMap(([region, items]) =>
      (Array.isArray(items) ? items : []).map((item, index) =>
        rowOf(item, { compartment, region: region.replace('-', '_') }, [
          'composition',
          compartment,
          'regions',
          region,
          index,
        ]),
      ),
    ),
  );
  const listed = new Set(rows.map(({ key }) => key));
  const root = [...entries].find(([key, { regions }]) => regions && !listed.has(key))?.[0];
  return { recipe, root, rows, unused: [...objects.keys()].filter((name) => !uses.has(name)) };
}

const within = (fields: unknown, keys: string[]): unknown =>
  keys.reduce((value, key) => fieldsOf(value)[key], fields);

/** The layer that decides a field. A null in an object removes what it inherits, and one in an entry does not. */
export function layerOf({ layers }: Pick<Row, 'layers'>, ...keys: string[]): Layer | undefined {
  return layers.find(({ fields }, at) =>
    at === 0 ? isGiven(within(fields, keys)) : within(fields, keys) !== undefined,
  );
}

export function fieldOf(row: Pick<Row, 'layers'>, ...keys: string[]): unknown {
  const value = within(layerOf(row, ...keys)?.fields, keys);
  return isGiven(value) ? value : undefined;
}

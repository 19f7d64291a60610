/** Tells the files of a recipe's folder apart by what they hold, since their endings say little. */
import { isObject, type JsonObject } from '../input/json.js';
import { decodeText } from '../input/text.js';
import { findHeader, isReactionTable } from './dialects/table/header.js';
import { V1OptionsSchema } from './dialects/v1/schema.js';

export type DocumentKind = 'recipe' | 'envelope' | 'config' | 'ingredient' | 'result' | 'unknown';
export type Dialect = 'json' | 'xml' | 'table' | 'reactions';

const SERIALIZED_KEYS = ['Compartments', 'IngredientGroups'];
const RECIPE_KEYS = [
  'objects',
  'composition',
  'format_version',
  'cytoplasme',
  'options',
  'recipe',
  ...SERIALIZED_KEYS,
];
const COMPARTMENT_KEYS = ['geom', 'geom_type', 'rep_file', 'surface', 'interior'];
const INGREDIENT_KEYS = ['Type', 'nbMol', 'radii', 'sphereFile', 'packingMode', 'packing_mode', 'radius'];
const SNIFFED_BYTES = 2 ** 16;

export function startOf(bytes: Uint8Array): string {
  return decodeText(bytes.subarray(0, SNIFFED_BYTES));
}

/** What is nothing else counts as JSON, whose reader says what is wrong with it. */
export function dialectOf(bytes: Uint8Array): Dialect {
  const start = startOf(bytes).trimStart();
  if (start.startsWith('<')) return 'xml';
  if (/^(\{|\/[/*]|```\w*\s*\{)/.test(start)) return 'json';
  if (isReactionTable(start)) return 'reactions';
  const [firstLine, secondLine] = start.split('\n');
  const isDelimited = secondLine !== undefined && /[,;\t]/.test(firstLine) && !/^\[|\{/.test(start);
  return isDelimited || findHeader(start) ? 'table' : 'json';
}

export function isSerialized(value: JsonObject): boolean {
  return has(value, SERIALIZED_KEYS);
}

export function kindOfDocument(value: JsonObject): DocumentKind {
  if (has(value.recipe, [...RECIPE_KEYS, 'compartments'])) return 'envelope';
  if (has(value, ['formatVersion', 'spatialData']) || holdsPlacements(value)) return 'result';
  if (has(value, RECIPE_KEYS) || holdsOldCompartments(value)) return 'recipe';
  if (has(value, INGREDIENT_KEYS)) return 'ingredient';
  const configKeys = Object.keys(V1OptionsSchema.properties).filter(
    (key) => !['name', 'version', 'gradients'].includes(key),
  );
  return has(value, configKeys) ? 'config' : 'unknown';
}

function has(object: unknown, keys: string[]): boolean {
  return isObject(object) && keys.some((key) => key in object);
}

/** A config has `compartments` too, but with other keys. */
function holdsOldCompartments({ compartments }: JsonObject): boolean {
  return (
    isObject(compartments) &&
    Object.values(compartments).some(
      (compartment) => Array.isArray(compartment) || has(compartment, COMPARTMENT_KEYS),
    )
  );
}

function holdsPlacements({ cytoplasme, options }: JsonObject): boolean {
  if (options !== undefined || !isObject(cytoplasme) || !isObject(cytoplasme.ingredients)) return false;
  return Object.values(cytoplasme.ingredients).some(
    (ingredient) => isObject(ingredient) && 'results' in ingredient,
  );
}

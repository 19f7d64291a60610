import { isObject, type JsonObject } from '../input/json.js';
import { V1OptionsSchema } from './dialects/v1/schema.js';

export type DocumentKind = 'recipe' | 'envelope' | 'config' | 'ingredient' | 'result' | 'unknown';

const RECIPE_KEYS = [
  'objects',
  'composition',
  'format_version',
  'cytoplasme',
  'compartments',
  'options',
  'recipe',
];
const INGREDIENT_KEYS = ['Type', 'nbMol', 'radii', 'sphereFile', 'packingMode', 'packing_mode', 'radius'];

/** Tells cellPACK's JSON files apart, since they all end in `.json`. */
export function kindOfDocument(value: JsonObject): DocumentKind {
  const has = (object: unknown, keys: string[]): boolean =>
    isObject(object) && keys.some((key) => key in object);
  if (has(value.recipe, RECIPE_KEYS)) return 'envelope';
  if (has(value, ['formatVersion', 'spatialData']) || holdsPlacements(value)) return 'result';
  if (has(value, RECIPE_KEYS)) return 'recipe';
  if (has(value, INGREDIENT_KEYS)) return 'ingredient';
  const configKeys = Object.keys(V1OptionsSchema.properties).filter(
    (key) => !['name', 'version', 'gradients'].includes(key),
  );
  return has(value, configKeys) ? 'config' : 'unknown';
}

function holdsPlacements({ cytoplasme, options }: JsonObject): boolean {
  if (options !== undefined || !isObject(cytoplasme) || !isObject(cytoplasme.ingredients)) return false;
  return Object.values(cytoplasme.ingredients).some(
    (ingredient) => isObject(ingredient) && 'results' in ingredient,
  );
}

import type { ValidateFunction } from '../bundled/ajv.js';
import type { Static, TSchema } from '../bundled/typebox.js';
import { pointer, pointerKeys } from './fault.js';
import { isObject, type JsonObject } from './json.js';
import type { Reporter } from './reporter.js';
import { schemaFault } from './schema-fault.js';
import { didYouMean } from './suggest.js';

/** The part of JSON Schema that guides tidying. */
export interface SchemaNode {
  type?: string | string[];
  description?: string;
  /** Every number in it is in the recipe's unit. */
  isLength?: boolean;
  enum?: unknown[];
  items?: SchemaNode;
  properties?: Record<string, SchemaNode>;
  additionalProperties?: SchemaNode | boolean;
}

interface ConformOptions {
  /** Ends the message about a wrong value. */
  hint?(wrong: unknown): string;
  /** Whether an unknown key is only a note, to be dropped without a warning. */
  isNote?(key: string, owner: JsonObject): boolean;
}

type Tidying = Required<Pick<ConformOptions, 'isNote'>> & { reporter: Reporter };

const NUMBER = /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i;

/**
 * Makes a reader that returns a copy of a value which fits the schema. It forgives what has one
 * meaning ("5" for 5, "Random" for "random", null for absent), warns of unknown keys, and reports and discards the rest,
 * so that later checks can still run. An absent value keeps its key, to override an inherited one.
 */
export function conformer<Schema extends TSchema>(
  schema: Schema,
  validate: ValidateFunction,
  { hint = () => '', isNote = () => false }: ConformOptions = {},
): (value: JsonObject, reporter: Reporter) => Partial<Static<Schema>> {
  return (value, reporter) => {
    const tidied = tidy(value, schema as SchemaNode, '', { reporter, isNote }) as JsonObject;
    // Discarding a value can leave its owner without a required key, so check until nothing is left to drop.
    for (let dropped = true; dropped && !validate(tidied); ) {
      const errors = validate.errors ?? [];
      const mistyped = new Set(
        errors.filter((error) => error.keyword === 'type').map((error) => error.instancePath),
      );
      for (const error of errors) {
        if (error.keyword !== 'type' && mistyped.has(error.instancePath)) continue;
        const { path, message } = schemaFault(error);
        reporter.error(path, message + hint(error.data));
      }
      dropped = [...new Set(errors.map((error) => ownerPath(tidied, error.instancePath)))]
        .map((path) => discard(tidied, path, reporter))
        .includes(true);
    }
    return tidied as Partial<Static<Schema>>;
  };
}

function tidy(value: unknown, schema: SchemaNode, path: string, tidying: Tidying): unknown {
  const { type = [] } = schema;
  const types = typeof type === 'string' ? [type] : type;
  if (typeof value === 'string' && !types.includes('string')) {
    if ((types.includes('number') || types.includes('integer')) && NUMBER.test(value)) return Number(value);
    if (types.includes('boolean') && /^(true|false)$/i.test(value)) return value.toLowerCase() === 'true';
  }
  if (typeof value === 'string' && schema.enum && !schema.enum.includes(value)) {
    const typed = value.trim().toLowerCase();
    return schema.enum.find((choice) => String(choice).toLowerCase() === typed) ?? value;
  }
  if (typeof value === 'number' && types.length === 1 && types[0] === 'string') return String(value);
  const { items, properties = {}, additionalProperties } = schema;
  if (Array.isArray(value) && items)
    // Most of a large recipe is coordinates.
    return items.type === 'number' && value.every((item) => typeof item === 'number')
      ? [...value]
      : value.map((item, index) => tidy(item, items, `${path}/${index}`, tidying));
  if (!isObject(value) || !types.includes('object')) return value;

  const copy: JsonObject = Object.create(null);
  for (const [key, child] of Object.entries(value)) {
    const childPath = pointer(path, key);
    const childSchema = Object.hasOwn(properties, key) ? properties[key] : additionalProperties;
    const isAbsent = child === null || child === undefined || child === '';
    if (childSchema === undefined && tidying.isNote(key, value)) continue;
    if (childSchema === undefined && child !== undefined) {
      const hint = didYouMean(key, Object.keys(properties));
      tidying.reporter.warn(
        childPath,
        `Unknown key "${key}" has no effect.${hint}`,
        hint ? 'misspelt-key' : 'unknown-key',
      );
    }
    if (isAbsent && typeof additionalProperties === 'object') continue;
    if (isAbsent) copy[key] = undefined;
    else copy[key] = typeof childSchema === 'object' ? tidy(child, childSchema, childPath, tidying) : child;
  }
  return copy;
}

/** The property that holds a value: a list with one bad item is no use either. */
function ownerPath(root: JsonObject, path: string): string {
  const keys = pointerKeys(path);
  let depth = 0;
  let node: unknown = root;
  for (const [index, key] of keys.entries()) {
    if (isObject(node)) depth = index + 1;
    node = (node as JsonObject)[key];
  }
  return pointer('', ...keys.slice(0, depth));
}

function discard(root: JsonObject, path: string, reporter: Reporter): boolean {
  const keys = pointerKeys(path);
  const key = keys.pop();
  const owner = keys.reduce<JsonObject | undefined>(
    (node, step) => node?.[step] as JsonObject | undefined,
    root,
  );
  if (key === undefined || !owner) return false;
  // ajv takes an undefined property for absent, but not an undefined entry of a dictionary.
  if (owner[key] === undefined) delete owner[key];
  else owner[key] = undefined;
  reporter.discard(path);
  return true;
}

import { pointer } from '../../input/fault.js';
import { isObject, type JsonObject } from '../../input/json.js';
import type { Reporter } from '../../input/reporter.js';
import { suggester } from '../../input/suggest.js';
import type { WarningCode } from '../../input/warning-codes.js';
import { presentEntries } from '../document.js';
import type { ObjectFields } from '../schema/object.js';

type Objects = Record<string, ObjectFields | undefined>;

export interface Layer {
  fields: ObjectFields;
  path: string;
}

const MOST_ANCESTORS = 100;

/** An object, then its ancestors, as far as they exist and do not repeat. */
export function lineageOf(name: string | undefined, objects: Objects): Layer[] {
  const layers = new Map<string, Layer>();
  for (let next = name; next !== undefined && !layers.has(next) && layers.size < MOST_ANCESTORS; ) {
    const fields: ObjectFields | undefined = objects[next];
    if (!fields) break;
    layers.set(next, { fields, path: pointer('/objects', next) });
    next = fields.inherit;
  }
  return [...layers.values()];
}

export function checkInheritance(objects: Objects, reporter: Reporter): void {
  const suggest = suggester(() => Object.keys(objects));
  for (const [name, { inherit }] of presentEntries(objects)) {
    if (inherit === undefined) continue;
    const path = pointer('/objects', name, 'inherit');
    const parents = lineageOf(name, objects).map((layer) => layer.fields.inherit);
    if (!objects[inherit] && !reporter.wasDiscarded(pointer('/objects', inherit))) {
      reporter.error(path, `There is no object "${inherit}".${suggest(inherit)}`);
    } else if (parents.at(-1) === name) {
      reporter.error(path, `Inheritance goes round in a circle: ${[name, ...parents].join(' → ')}.`);
    } else if (parents.length === MOST_ANCESTORS) {
      reporter.error(path, `Inheritance may be at most ${MOST_ANCESTORS - 1} objects deep.`);
    }
  }
}

/** A composition entry merged over its object and that object's ancestors. */
export class Spec {
  readonly fields: ObjectFields;
  /** False when an ancestor is missing, which has been reported: what the spec lacks may be there. */
  readonly isWhole: boolean;
  readonly reporter: Reporter;
  private readonly layers: Layer[];

  /** The entry comes first. */
  constructor(layers: Layer[], reporter: Reporter) {
    this.layers = layers;
    this.reporter = reporter;
    this.fields = layers.reduceRight<JsonObject>((merged, layer) => merge(merged, layer.fields), {});
    this.isWhole = layers.length > 1 && layers.at(-1)?.fields.inherit === undefined;
  }

  get entry(): ObjectFields {
    return this.layers[0].fields;
  }

  /** Neither the entry nor its own object gives the field. */
  inherits(field: keyof ObjectFields): boolean {
    return this.layers.slice(0, 2).every(({ fields }) => !(field in fields));
  }

  /** Where a field was written; for one that was not, where it would go in the object. */
  pathOf(...keys: (string | number)[]): string {
    for (let depth = keys.length; depth > 0; depth--) {
      const layer = this.layers.find(({ fields }) => has(fields, keys.slice(0, depth)));
      if (layer) return pointer(layer.path, ...keys);
    }
    return pointer((this.layers[1] ?? this.layers[0]).path, ...keys);
  }

  error(field: string, message: string): undefined {
    this.reporter.error(this.pathOf(...field.split('/')), message);
    return undefined;
  }

  warn(field: string, message: string, code?: WarningCode): void {
    this.reporter.warn(this.pathOf(...field.split('/')), message, code);
  }
}

function merge(base: JsonObject, over: JsonObject): JsonObject {
  const merged: JsonObject = Object.assign(Object.create(null), base);
  for (const [key, value] of Object.entries(over)) {
    const inherited = merged[key];
    merged[key] = isObject(value) && isObject(inherited) ? merge(inherited, value) : value;
  }
  return merged;
}

function has(value: unknown, [key, ...rest]: (string | number)[]): boolean {
  if (key === undefined) return true;
  return typeof value === 'object' && value !== null && key in value && has((value as JsonObject)[key], rest);
}

/** A recipe may be written in another unit. It is converted on reading, so that all else works in ångström. */
import type { SchemaNode } from '../input/conform.js';
import { isObject } from '../input/json.js';

export const ANGSTROMS_PER = { angstrom: 1, nm: 10, um: 10_000 };

export type Unit = keyof typeof ANGSTROMS_PER;

/** Multiplies every number that the schema marks as a length. */
export function scaleLengths<Value>(value: Value, schema: object, factor: number): Value {
  return factor === 1 ? value : (scaled(value, schema, factor, false) as Value);
}

function scaled(value: unknown, schema: SchemaNode, factor: number, within: boolean): unknown {
  const { items = {}, properties = {}, additionalProperties, isLength = within } = schema;
  if (typeof value === 'number') return isLength ? roundOff(value * factor) : value;
  if (Array.isArray(value)) return value.map((item) => scaled(item, items, factor, isLength));
  if (!isObject(value)) return value;
  const others = typeof additionalProperties === 'object' ? additionalProperties : {};
  const entries = Object.entries(value).map(([key, child]) => [
    key,
    scaled(child, Object.hasOwn(properties, key) ? properties[key] : others, factor, isLength),
  ]);
  return Object.setPrototypeOf(Object.fromEntries(entries), null);
}

/** Takes off what scaling by a power of ten adds, so that 0.3 nm is 3 Å and back. */
export function roundOff(length: number): number {
  return Number(length.toPrecision(15));
}

import type { JSONPath } from 'jsonc-parser';
import { isObject } from '../../../input/json.js';
import { AMOUNT_UNITS } from './amounts.js';
import { placeOf } from './references.js';
import { isGiven, type Row } from './rows.js';
import { ASSEMBLY, dimensionsOf, hasAssemblySwitch } from './shapes.js';

const IN_COLUMNS = ['object', 'inherit', 'type', 'color', 'regions', 'lipids', ...Object.keys(AMOUNT_UNITS)];

/** The fields of a row that have no column, each with where it is written. */
export function extrasOf(row: Row): { name: string; path: JSONPath }[] {
  const sized = dimensionsOf(row).filter(({ value }) => value !== undefined);
  const shown = [...IN_COLUMNS.map((key) => [key]), ...sized.map(({ keys }) => keys)].map(placeOf);
  if (hasAssemblySwitch(row)) shown.push(placeOf(ASSEMBLY));
  const extras = new Map<string, JSONPath>();
  function collect(value: unknown, keys: string[], layer: JSONPath): void {
    const [place, name] = [placeOf(keys), keys.join('.')];
    if (shown.includes(place) || !isGiven(value) || extras.has(name)) return;
    if (isObject(value) && shown.some((other) => other.startsWith(`${place}/`)))
      for (const [key, child] of Object.entries(value)) collect(child, [...keys, key], layer);
    else extras.set(name, [...layer, ...keys]);
  }
  for (const { fields, path } of row.layers) collect(fields, [], path);
  return Array.from(extras, ([name, path]) => ({ name, path }));
}

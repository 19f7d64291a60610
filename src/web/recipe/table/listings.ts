/** Adds, moves, renames and removes the rows of a recipe. */
import type { JSONPath, Node } from 'jsonc-parser';
import type { JsonObject } from '../../../input/json.js';
import { appendSource, inline, nodeAt, setValue, sourceOf } from '../json/edit.js';
import { mentionsIn, renamed } from './references.js';
import { fieldsOf, type Place, type Row, readTables, type Tables } from './rows.js';

const ROOT = 'space';
/** Easy to tell apart, and light enough to show shading. */
const COLOURS = ['#5b84c4', '#e3a02f', '#4f9d69', '#d9605a', '#9a6fd0', '#45b0b3', '#d97db4', '#a8b046'];
const MEMBRANE_COLOUR = '#d9c9a8';

function tablesOf(text: string): Tables {
  const tables = readTables(text);
  if (!tables) throw new Error('The recipe has a syntax error. Mend it in the JSON first.');
  return tables;
}

function namesIn({ recipe }: Tables): Set<string> {
  return new Set([recipe.objects, recipe.composition].flatMap((section) => Object.keys(fieldsOf(section))));
}

function freeName(wanted: string, tables: Tables): string {
  const taken = namesIn(tables);
  let name = wanted;
  for (let number = 2; taken.has(name); number++) name = `${wanted}_${number}`;
  return name;
}

/** Keeps to the spelling of a region that is there. */
function listAt(text: string, { compartment, region }: Place): JSONPath {
  const regions = ['composition', compartment, 'regions'];
  const hyphenated = [...regions, region.replace('_', '-')];
  return nodeAt(text, hyphenated) ? hyphenated : [...regions, region];
}

function listInBox(text: string, tables: Tables, item: unknown): string {
  const compartment = tables.root ?? freeName(ROOT, tables);
  return appendSource(text, listAt(text, { compartment, region: 'interior' }), inline(item));
}

export function addIngredient(text: string, wanted: string, fields: JsonObject, count: number): string {
  const tables = tablesOf(text);
  const name = freeName(wanted, tables);
  const color = COLOURS[tables.rows.filter(({ isCompartment }) => !isCompartment).length % COLOURS.length];
  return listInBox(setValue(text, ['objects', name], { ...fields, color }), tables, { object: name, count });
}

export function addCompartment(text: string, wanted: string, fields: JsonObject): string {
  const tables = tablesOf(text);
  const name = freeName(wanted, tables);
  const listed = listInBox(
    setValue(text, ['objects', name], { ...fields, color: MEMBRANE_COLOUR }),
    tables,
    name,
  );
  return setValue(listed, ['composition', name], { object: name, regions: { interior: [] } });
}

/** The item goes over as it is written. */
export function moveRow(text: string, row: Row, place: Place): string {
  const source = sourceOf(text, nodeAt(text, row.path) as Node);
  return appendSource(setValue(text, row.path, undefined), listAt(text, place), source);
}

/** An inline row goes by its object's name. Another renames its object too, if that is its namesake and its own. */
export function renameRow(text: string, row: Row, name: string): string {
  if (name === '') throw new Error('A name cannot be empty.');
  if (namesIn(tablesOf(text)).has(name)) throw new Error(`The recipe already has a "${name}".`);
  if (row.key === undefined) return renamed(text, 'objects', row.name, name);
  const edited = renamed(text, 'composition', row.key, name);
  return row.ownsObject && row.layers[0].fields.object === row.key
    ? renamed(edited, 'objects', row.key, name)
    : edited;
}

/** Its entry and its object go too, unless something else needs them. A compartment's contents stay, where it was. */
export function removeRow(text: string, row: Row): string {
  const { key, layers } = row;
  let edited = setValue(text, row.path, undefined);
  if (key !== undefined) {
    const { rows } = tablesOf(edited);
    if (rows.some((other) => other.key === key)) return edited;
    for (const { path } of rows.filter(({ compartment }) => compartment === key))
      edited = appendSource(edited, row.path.slice(0, -1), sourceOf(edited, nodeAt(edited, path) as Node));
    edited = setValue(
      setValue(edited, layers[0].path, undefined),
      ['options', 'compartments', key],
      undefined,
    );
  }
  const { object } = layers[0].fields;
  const isNeeded = mentionsIn(edited).some(
    ({ name, of, isDefinition }) => name === object && of === 'objects' && !isDefinition,
  );
  return isNeeded || !layers[1] ? edited : setValue(edited, layers[1].path, undefined);
}

/** The config without its settings for a removed row's entry, unless the recipe lists that elsewhere too. */
export function removeFromConfig(config: string, { key }: Row, recipe: string): string {
  const isGone = key !== undefined && !nodeAt(recipe, ['composition', key]);
  return isGone ? setValue(config, ['compartments', key], undefined) : config;
}

/** A compartment goes only in an interior, and not within itself. */
export function placesFor(row: Row, { root, rows }: Tables, regions: string[]): Place[] {
  const barred = new Set([row.key]);
  for (const outer of barred)
    for (const { compartment, key } of rows) if (compartment === outer && key) barred.add(key);
  const keys = new Set(
    rows.flatMap(({ key, isCompartment }) => (isCompartment && key && !barred.has(key) ? key : [])),
  );
  return [
    ...(root === undefined ? [] : [{ compartment: root, region: 'interior' }]),
    ...[...keys].flatMap((compartment) =>
      (row.isCompartment ? ['interior'] : regions).map((region) => ({ compartment, region })),
    ),
  ];
}

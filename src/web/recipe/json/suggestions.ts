/** What may be written at a place in a recipe or a config, by its JSON Schema and by the names that it defines. */
import { findNodeAtLocation, getLocation, type JSONPath, parse, parseTree } from 'jsonc-parser';
import type { SchemaNode } from '../../../input/conform.js';
import { isObject } from '../../../input/json.js';
import { NAME_PLACES, placeOf } from '../table/references.js';

export interface Suggestion {
  label: string;
  description?: string;
  /** What takes the place of the word. The cursor goes between `before` and `after`. */
  before: string;
  after: string;
}

export interface Vocabulary {
  schema: SchemaNode;
  /** The text of the recipe, whose names a config uses too. */
  recipe: string;
  assets: string[];
}

const FILE_PLACE = /\/representations\/\w+\/name$|\/compartments\/[^/]+\/mesh$/;
const BRACKETS: Record<string, string> = { object: '{}', array: '[]', string: '""' };

/** `from` and `to` span the word at the cursor, with its quotes. */
export function suggestionsAt(
  text: string,
  cursor: number,
  vocabulary: Vocabulary,
): { from: number; to: number; suggestions: Suggestion[] } {
  const line = text.slice(text.lastIndexOf('\n', cursor - 1) + 1, cursor);
  const word = /"(?:[^"\\]|\\.)*$|\w*$/.exec(line.replace(/"(?:[^"\\]|\\.)*"/g, ' '))?.[0] ?? '';
  const rest = (word.startsWith('"') ? /^[^"\n,:{}[\]]*"|^\w*/ : /^\w*/).exec(text.slice(cursor))?.[0] ?? '';
  const [from, to] = [cursor - word.length, cursor + rest.length];
  // A half-typed word would hide the structure around it.
  const mended = `${text.slice(0, from)}""${text.slice(to)}`;
  const { path, isAtPropertyKey, previousNode } = getLocation(mended, from + 1);
  if (previousNode?.offset !== from) return { from, to, suggestions: [] };
  const suggestions = isAtPropertyKey
    ? keysAt(path.slice(0, -1), mended, /^\s*:/.test(text.slice(to)), vocabulary)
    : valuesAt(path, vocabulary);
  return { from, to, suggestions };
}

function keysAt(path: JSONPath, text: string, hasColon: boolean, vocabulary: Vocabulary): Suggestion[] {
  const root = parseTree(text);
  const present = (root && findNodeAtLocation(root, path))?.children?.map(
    ({ children }) => children?.[0].value,
  );
  const known = Object.entries(schemaAt(vocabulary.schema, path)?.properties ?? {});
  const named = namesAt([...path, ''], 'key', vocabulary).map((name): [string, SchemaNode] => [name, {}]);
  return [...known, ...named]
    .filter(([key, { description }]) => !present?.includes(key) && !description?.startsWith('No effect'))
    .map(([label, { description, type }]) => {
      const types = [type].flat().filter((name) => name !== 'null');
      const [opening = '', closing = ''] = (!hasColon && types.length === 1 && BRACKETS[`${types[0]}`]) || '';
      return {
        label,
        description,
        before: JSON.stringify(label) + (hasColon ? '' : `: ${opening}`),
        after: closing,
      };
    });
}

function valuesAt(path: JSONPath, vocabulary: Vocabulary): Suggestion[] {
  const schema = schemaAt(vocabulary.schema, path);
  if (!schema) return [];
  const choices = schema.enum ?? ([schema.type].flat().includes('boolean') ? [true, false] : []);
  const files = FILE_PLACE.test(placeOf(path)) ? vocabulary.assets : [];
  return [...choices, ...files, ...namesAt(path, 'value', vocabulary)]
    .filter((value) => value !== null)
    .map((value) => ({ label: String(value), before: JSON.stringify(value), after: '' }));
}

function namesAt(path: JSONPath, as: 'key' | 'value', { recipe }: Vocabulary): string[] {
  const place = NAME_PLACES.find((place) => place.as === as && place.pattern.test(placeOf(path)));
  const defined = place && parse(recipe)?.[place.of];
  // Nothing inherits from itself, or lies within itself.
  return isObject(defined)
    ? Object.keys(defined).filter((name) => path[0] !== place?.of || name !== path[1])
    : [];
}

function schemaAt(root: SchemaNode, path: JSONPath): SchemaNode | undefined {
  return path.reduce<SchemaNode | undefined>((node, step) => node && childOf(node, step), root);
}

function childOf(node: SchemaNode, step: string | number): SchemaNode | undefined {
  const { items, properties = {}, additionalProperties: others } = node;
  if (typeof step === 'number') return items;
  if (Object.hasOwn(properties, step)) return properties[step];
  return typeof others === 'object' ? others : undefined;
}

/**
 * Edits of JSON text that leave every other character as it was. jsonc-parser's `modify` would lay out
 * the lines beside an insertion again, and take comments along with a removal.
 */
import { applyEdits, type Edit, findNodeAtLocation, type JSONPath, type Node, parseTree } from 'jsonc-parser';
import { isObject } from '../../../input/json.js';

/** Blanks and comments. */
const GAP = /(?:\s|\/\/.*|\/\*[\s\S]*?\*\/)*/y;
const REST_OF_LINE = /(?:[ \t]|\/\/.*|\/\*.*?\*\/)*(?=\n)/y;

export function nodeAt(text: string, path: JSONPath): Node | undefined {
  const root = parseTree(text);
  return root && findNodeAtLocation(root, path);
}

export const sourceOf = (text: string, { offset, length }: Node): string =>
  text.slice(offset, offset + length);

/** On one line, spaced as people write it. */
export function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const pairs = Object.entries(value).map(([key, child]) => `${JSON.stringify(key)}: ${inline(child)}`);
  return pairs.length > 0 ? `{ ${pairs.join(', ')} }` : '{}';
}

/** Makes the objects on the way. `undefined` removes the value. */
export function setValue(text: string, path: JSONPath, value: unknown): string {
  return value === undefined ? remove(text, path) : setSource(text, path, inline(value));
}

/** Makes the list if there is none. */
export function appendSource(text: string, path: JSONPath, source: string): string {
  const list = nodeAt(text, path);
  return list?.type === 'array' ? append(text, list, source) : setSource(text, path, `[${source}]`);
}

function setSource(text: string, path: JSONPath, source: string): string {
  const node = nodeAt(text, path);
  if (node) return applyEdits(text, [{ offset: node.offset, length: node.length, content: source }]);
  if (path.length === 0) return text + source;
  const parent = nodeAt(text, path.slice(0, -1));
  const pair = `${JSON.stringify(path.at(-1))}: ${source}`;
  return parent?.type === 'object'
    ? append(text, parent, pair)
    : setSource(text, path.slice(0, -1), `{ ${pair} }`);
}

/** On a line of its own if the last child has one. */
function append(text: string, parent: Node, source: string): string {
  const insert = (offset: number, content: string): Edit => ({ offset, length: 0, content });
  const last = parent.children?.at(-1);
  if (!last) {
    const isBare = parent.type === 'object' && parent.length === 2;
    return applyEdits(text, [insert(parent.offset + 1, isBare ? ` ${source} ` : source)]);
  }
  const end = last.offset + last.length;
  const indent = indentBefore(text, last.offset);
  if (indent === undefined) return applyEdits(text, [insert(end, `, ${source}`)]);
  const comma = commaAfter(text, last);
  // A remark at the end of a line stays with that line.
  const after = comma === undefined ? end : comma + 1;
  const remark = matchAt(REST_OF_LINE, text, after);
  const line = `\n${indent}${source}`;
  const content = comma === undefined ? `,${remark}${line}` : `${remark}${line},`;
  return applyEdits(text, [{ offset: after, length: remark.length, content }]);
}

function remove(text: string, path: JSONPath): string {
  const value = nodeAt(text, path);
  const node = value?.parent?.type === 'property' ? value.parent : value;
  const siblings = node?.parent?.children;
  if (!node || !siblings) return text;
  const previous = siblings[siblings.indexOf(node) - 1];
  const comma = commaAfter(text, node) ?? (previous && commaAfter(text, previous));
  let [from, to] = [node.offset, node.offset + node.length];
  const edits: Edit[] = [];
  if (comma === to) to++;
  else if (comma !== undefined) edits.push({ offset: comma, length: 1, content: '' });
  const indent = indentBefore(text, from);
  const blanks = matchAt(/[ \t]*/y, text, to).length;
  if (indent !== undefined && text[to + blanks] === '\n')
    [from, to] = [from - indent.length, to + blanks + 1];
  else if (indent === undefined && text[from - 1] === ' ') from--;
  else to += blanks;
  return applyEdits(text, [...edits, { offset: from, length: to - from, content: '' }]);
}

function commaAfter(text: string, { offset, length }: Node): number | undefined {
  const next = offset + length + matchAt(GAP, text, offset + length).length;
  return text[next] === ',' ? next : undefined;
}

/** Nothing unless the offset starts its line. */
function indentBefore(text: string, offset: number): string | undefined {
  const before = text.slice(text.lastIndexOf('\n', offset - 1) + 1, offset);
  return before.trim() === '' ? before : undefined;
}

function matchAt(sticky: RegExp, text: string, offset: number): string {
  sticky.lastIndex = offset;
  return sticky.exec(text)?.[0] ?? '';
}

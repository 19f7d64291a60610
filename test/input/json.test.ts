import { readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { getNodePath, parseTree } from 'jsonc-parser';
import { expect, test } from 'vitest';
import { pointer } from '../../src/input/fault.js';
import { JsonDocument } from '../../src/input/json.js';

const read = (text) => new JsonDocument(Buffer.from(text));

test.each([
  ['utf-8', false],
  ['utf-8', true],
  ['utf-16le', false],
  ['utf-16le', true],
  ['utf-16be', false],
  ['utf-16be', true],
  ['windows-1252', false],
])('text in %s (BOM: %s) reads the same', (encoding, addBOM) => {
  const bytes = iconv.encode('{"name": "5 Å – “cell”"}', encoding, { addBOM });
  expect(new JsonDocument(bytes).value).toEqual({ name: '5 Å – “cell”' });
});

test('comments and trailing commas are allowed', () => {
  expect(read('// note\r\n{"a": [1, 2,], /* why */ }').value).toEqual({ a: [1, 2] });
});

test('a syntax error gives its line and column', () => {
  expect(() => read('{\r\n  "a": 1\r\n  "b": 2\r\n}')).toThrow('line 3, column 3: Expected a comma');
});

test('a pointer finds its line, or that of its nearest ancestor', () => {
  const document = read('{\n "a/b": [\n  1,\n  {"c": 2}\n ]\n}');
  expect(document.fault('/a~1b/1/c', '')).toMatchObject({ line: 4, column: 4 });
  expect(document.fault('/a~1b/7', '')).toMatchObject({ line: 2, column: 2 });
});

test('every value of an example is read and located as the syntax tree has it', () => {
  const text = readFileSync('examples/carboxysome.json', 'utf8');
  const document = read(text);
  expect(document.value).toEqual(JSON.parse(text));
  let checked = 0;
  const check = (node) => {
    const start = node.parent?.type === 'property' ? node.parent.offset : node.offset;
    const lines = text.slice(0, start).split('\n');
    expect(document.fault(pointer('', ...getNodePath(node)), '')).toMatchObject({
      line: lines.length,
      column: lines.at(-1).length + 1,
    });
    checked++;
    for (const child of node.children ?? []) check(child.type === 'property' ? child.children[1] : child);
  };
  check(parseTree(text));
  expect(checked).toBeGreaterThan(50);
});

test('a key that is repeated inside lists is named by its whole path, and points at its last value', () => {
  const document = read('{"a": [0, [{}, {"": [1], "": [\n2]}]]}');
  expect(document.conflicts).toMatchObject([{ path: '/a/1/1/', line: 1, column: 26 }]);
  expect(document.fault('/a/1/1//0', '')).toMatchObject({ line: 2, column: 1 });
});

test('a repeated key is a conflict only when its values differ', () => {
  const document = read('{"a": 1, "a": 1, "b": {"c": 1,\n"c": 2}}');
  expect(document.repeats).toMatchObject([{ path: '/a' }]);
  expect(document.conflicts).toMatchObject([{ path: '/b/c', line: 2 }]);
});

test('nesting deep enough to overflow the stack is refused', () => {
  expect(() => read('['.repeat(100_000))).toThrow('at most 64 levels');
  expect(() => read('[},'.repeat(100_000))).toThrow('at most 64 levels');
});

test('"__proto__" is a key like any other', () => {
  expect(Object.keys(read('{"__proto__": {"a": 1}}').value)).toEqual(['__proto__']);
});

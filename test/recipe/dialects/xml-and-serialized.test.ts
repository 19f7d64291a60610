import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { parseLiteral } from '../../../src/recipe/dialects/xml/literal.js';
import { findingsOf, packed, planOf, readerOf } from '../../support/recipes.js';
import { mean } from '../../support/statistics.js';
import { ASSETS, SERIALIZED, XML } from './support.js';

const assets = { 'pod.dae': ASSETS['pod.dae'] };
const tally = ({ ingredients }) =>
  ingredients.map(({ name, compartment, region, placed }) => [name, compartment, region, placed]);

test("autoPACK's XML packs without a warning, with its mesh's transform applied", async () => {
  const result = await packed(XML, { assets });
  expect(tally(result)).toEqual([
    ['bead', 'space', 'interior', 20],
    ['stud', 'pod', 'surface', 9],
  ]);
  expect(Math.min(...result.named.stud.positions.map(([x]) => x))).toBeGreaterThan(4.999);
  expect(mean(result.named.bead.positions.map(([, , z]) => z))).toBeGreaterThan(10);
  expect(findingsOf(XML, { assets })).toEqual({ errors: [], warnings: [] });
  expect((await packed(readerOf(XML).migrated(), { assets })).text).toBe(result.text);
});

test.each([
  ['(1., -.5e1, [True, None], )', [1, -5, [true, null]]],
  ['[u\'a\', "b"]', ['a', 'b']],
  ['1 + 1', '1 + 1'],
  ["__import__('os')", "__import__('os')"],
  ['[1, 2', '[1, 2'],
])('the literal %s is parsed, and never evaluated', (text, value) =>
  expect(parseLiteral(text)).toEqual(value),
);

test.each([
  ['nbMol="9"', 'nbMol="-9"', 11, 'at least 0'],
  ['radii="[[2.5]]"', 'radii="[[2.5]"', 7, 'Expected a list'],
  ['</surface>', '</surfaces>', 11, 'not well-formed'],
  ['name="bead"', 'name="&bead;"', 7, 'not well-formed'],
  ['<AutoFillSetup', '<!DOCTYPE a [<!ENTITY b "pod">]><AutoFillSetup', 2, 'never expanded'],
  ['<AutoFillSetup', '<!DOCTYPE a [<!ENTITY b SYSTEM "b.txt">]><AutoFillSetup', 2, 'never expanded'],
  [/AutoFillSetup/g, 'COLLADA', 2, 'a mesh, not a recipe'],
])('XML with %s as %s is refused at its line', (from, to, line, words) => {
  const { errors } = findingsOf(XML.replace(from, to), { assets });
  expect(errors).toMatchObject([{ message: expect.stringContaining(words) }]);
  expect(Math.abs(errors[0].line - line)).toBeLessThanOrEqual(words === 'not well-formed' ? 1 : 0);
});

test('a region includes XML and JSON files by their names, and an unknown element is reported', () => {
  const xml = XML.replace(
    '<interior/>',
    '<interior include="http://gone.invalid/a.xml, b.json"><ingredient include="b.json" name="c" nbMol="3"/><protein/></interior>',
  );
  const files = {
    ...assets,
    'a.xml': '<ingredient name="alpha" radii="[[1]]" nbMol="1"/>',
    'b.json': { radii: [[1]], nbMol: 2 },
  };
  expect(planOf(xml, { assets: files }).members.slice(-3)).toMatchObject([
    { name: 'alpha', count: 1 },
    { name: 'b', count: 2 },
    { name: 'c', count: 3 },
  ]);
  expect(findingsOf(xml, { assets: files }).warnings).toMatchObject([{ code: 'left-out', line: 13 }]);
});

test('XML is read in the encoding that it declares', () => {
  const bytes = iconv.encode(
    XML.replace(' ?>', ' encoding="windows-1251"?>').replace('"pod"', '"клетка"'),
    'windows-1251',
  );
  expect([planOf(bytes, { assets }).name, findingsOf(bytes, { assets }).warnings]).toEqual(['клетка', []]);
});

test("Mesoscope's serialized tree keeps its nesting, regions and places", async () => {
  const result = await packed(SERIALIZED);
  expect(tally(result)).toEqual([
    ['serum', 'space', 'interior', 4],
    ['pump', 'cell', 'surface', 6],
    ['enzyme', 'cell', 'interior', 9],
    ['enzyme_2', 'core', 'interior', 2],
  ]);
  expect(result.named.core).toMatchObject({ parent: 'cell', radius: 40, positions: [[10, 0, 0]] });
  expect(findingsOf(SERIALIZED).warnings).toMatchObject([{ code: 'box-assumed' }]);
  expect((await packed(readerOf(SERIALIZED).migrated())).text).toBe(result.text);
});

test('a fault in a serialized ingredient points into the tree', () => {
  const text = JSON.stringify(SERIALIZED, null, 1).replace('"3"', '"wide"');
  expect(findingsOf(text).errors).toMatchObject([
    {
      path: '/IngredientGroups/0/Ingredients/0/radii_lod/0/radii/0',
      line: text.split('"wide"')[0].split('\n').length,
    },
  ]);
});

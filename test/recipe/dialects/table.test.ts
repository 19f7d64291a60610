import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { migrate, validate } from '../../../src/index.js';
import { findingsOf, packed, planOf, readerOf } from '../../support/recipes.js';
import { size } from '../../support/solids.js';
import { codesOf, PAIR, ROD, TABLE, WORKBOOK, workbookOf } from './support.js';

const assets = { 'rod.pdb': ROD };
const clean = readerOf(TABLE, { assets }).migrated();
const withSeparator = (separator) =>
  TABLE.replace(/"[^"]*"|,/g, (found) => (found === ',' ? separator : found));
const memberOf = (table, options) => planOf(table, options).members.at(-1);

test('a table packs, in a sphere and a box that hold it all', async () => {
  const { named, boundingBox, warnings } = await packed(TABLE, { assets });
  expect([named.porin, named['Glu-Lösung'], named.salt]).toMatchObject([
    { placed: 12, type: 'structure', compartment: 'vesicle', region: 'surface' },
    { placed: 1200, radius: 7.5, compartment: 'vesicle', region: 'interior' },
    { compartment: 'space' },
  ]);
  expect(warnings).toEqual([]);
  expect(boundingBox[1][0]).toBeGreaterThan(
    Math.max(...named.porin.positions.map(size)) + named.porin.radius,
  );
  expect(findingsOf(TABLE, { assets }).warnings).toMatchObject([
    {
      code: 'compartment-assumed',
      line: 2,
      message: expect.stringContaining(`--compartment vesicle=${named.vesicle.radius}`),
    },
    { code: 'box-assumed' },
  ]);
});

test.each([
  ['a byte-order mark and CRLF', `\ufeff${TABLE.replaceAll('\n', '\r\n')}`],
  ['UTF-16 and tabs', iconv.encode(withSeparator('\t'), 'utf-16le', { addBOM: true })],
  ['Windows-1252', iconv.encode(TABLE, 'windows-1252')],
  [
    'semicolons and decimal commas',
    withSeparator(';')
      .replace('"0,0,1.5"', '0 0 1,5')
      .replace(/(\d)\.(\d)/g, '$1,$2')
      .replace('1200', '1.200'),
  ],
  ['a thousands separator', TABLE.replace('1200', '"1,200"')],
  ['a title and empty rows', `sep=,\nProteins, by name,,\n\n${TABLE.replaceAll('\n', '\n,,,\n\n')}`],
  [
    'capitals and stray spaces',
    TABLE.replace(/.*/, (header) => header.toUpperCase()).replace(/"[^"]*"|,/g, (found) =>
      found === ',' ? ' , ' : found,
    ),
  ],
  ['each line in one cell', TABLE.replace(/.+/g, (line) => `"${line.replaceAll('"', '""')}"`)],
  [
    'units',
    TABLE.replace('radius', 'Radius (nm)')
      .replace('7.5', '0.75')
      .replace(',3,', ',3 Å,')
      .replace('0.0025', '2.5 mM'),
  ],
  [
    "Mesoscope's headings",
    TABLE.replace('structure', ' pdb')
      .replace('count', 'protein copy number')
      .replace('12,', '12.0,')
      .replace('yes', 'TRUE')
      .replaceAll('vesicle', 'root.vesicle'),
  ],
  [
    'a row of units',
    TABLE.replace('\n', '\n,,(nm),-,mM,,,\n')
      .replace('7.5', '0.75')
      .replace(',3,', ',0.3,')
      .replace('0.0025', '2.5'),
  ],
  [
    'a code fence, full-width digits and mixed case',
    `\`\`\`csv\n${TABLE.replace('1200,,vesicle', '１２００,,VESICLE')}\`\`\`\n`,
  ],
  ['a workbook', WORKBOOK],
])('a table with %s is the same recipe', async (_form, table) => {
  expect(await migrate(table, { assets })).toEqual(clean);
});

test('guessed and unused columns are reported, on the line of the header', () => {
  expect(findingsOf('Title\nProtein,MW (kDa),Copies per cell,function\na,66,3,none').warnings).toEqual(
    expect.arrayContaining([
      expect.objectContaining({
        code: 'columns-guessed',
        line: 2,
        message: expect.stringContaining('"Copies per cell" as count'),
      }),
      expect.objectContaining({ code: 'unused-columns', message: expect.stringContaining('"function"') }),
      expect.objectContaining({
        code: 'shape-assumed',
        line: 3,
        message: expect.stringContaining('radius 26.7 Å'),
      }),
    ]),
  );
});

test.each([
  ['name,radius,copies WT,copies KO\na,1,2,3', 1, 'Which column is the count: "copies WT" or "copies KO"?'],
  ['name,radius\na,1', 1, 'Which column says how many'],
  ['name,radius,concentration\na,1,5', 2, 'In which unit?'],
  ['name,radius (pm),count\na,1,5', 1, 'The unit in "radius (pm)"'],
  ['name;radius;count\na;1;1.200', 2, 'Write 1200 or 1.2000'],
  ['name,radius,count\n\na,1,many', 3, 'Expected a number; found "many"'],
  ['name,radius,count\na,1,-2', 2, 'at least 0'],
  ['name,radius,count\na, b,1,2', 2, 'in double quotes'],
  ['name,radius,count\n"a,1,2', 2, 'never closed'],
  ['name,radius,count,surface\na,1,2,maybe', 2, 'yes or no'],
  ['name,radius,count,surface\na,1,2,yes', 2, 'names no "compartment"'],
  ['name,count\na,2', 2, 'needs a structure'],
  ['name,pdb,count\na,a.pdb,2', 2, '"a.pdb" is missing'],
  ['name,count', 1, 'no rows'],
  ['a,1,2\nb,3,4\n', 1, 'no header'],
  ['index,picked,recipe_steps,timespans,rates\n', undefined, 'reaction CSV'],
])('%j is refused', (table, line, words) => {
  const { errors } = findingsOf(table);
  expect(errors.map((error) => [error.line, error.message])).toEqual([
    [line, expect.stringContaining(words)],
  ]);
});

test('a fault in a workbook has its row, and two tables in one are asked about', async () => {
  const rows = [['Title'], [], ['name', 'radius', 'count'], ['a', 1.125, 'few']];
  expect((await validate(workbookOf({ A: rows }))).errors).toMatchObject([{ line: 4, path: '/count' }]);
  await expect(validate(workbookOf({ A: rows, B: rows }))).rejects.toThrow(
    'Which sheet is the recipe: "A", "B"?',
  );
});

test('a workbook with a value in a far corner is refused before it is laid out', async () => {
  const rows = Object.assign([], { 0: ['name', 'count'], 999999: Object.assign([], { 25: 1 }) });
  await expect(validate(workbookOf({ A: rows }))).rejects.toThrow('far-off cells');
});

test('many missing structures are one error that names them', () => {
  const ids = ['a.pdb', 'b.pdb', 'c.pdb', 'd.pdb', 'e.pdb', 'f.pdb'];
  const { errors } = findingsOf(`structure,count\n${ids.map((id) => `${id},1\n`).join('')}unwanted.pdb,0`);
  expect(errors).toMatchObject([{ count: 6, line: 2, message: expect.stringMatching(ids.join('.*')) }]);
});

test('rows that change the model are never silent', () => {
  const table = 'name,radius,count\na,1,2.6\na,1,1\nb,1,\nTotal,,4';
  expect(planOf(table).members.map(({ name, count }) => [name, count])).toEqual([
    ['a', 3],
    ['a_2', 1],
    ['b', 0],
  ]);
  expect(codesOf(table).sort()).toEqual([
    'amounts-added',
    'box-assumed',
    'left-out',
    'no-copies',
    'value-assumed',
  ]);
});

test('chains, assembly and mass concentration reach the structure', () => {
  const options = {
    assets: { 'pair.pdb': PAIR },
    config: {
      bounding_box: [
        [0, 0, 0],
        [100, 100, 100],
      ],
    },
  };
  expect(memberOf('pdb,count,bu\npair,1,', options).molecule.atoms).toBe(3);
  expect(memberOf('pdb,count,bu,selection\npair.pdb,1,AU, or :B', options).molecule.atoms).toBe(1);
  const { count, molecule } = memberOf('pdb,concentration (mg/mL)\npair.pdb,10', options);
  expect(Math.abs(count - (10 / molecule.mass) * 602.2)).toBeLessThan(1);
});

test('dotted paths nest, and sibling compartments get room of their own', async () => {
  const rows = ['root', 'root.cell', 'root.cell.left', 'right', 'root.cell.right.surface', 'virus'];
  const { compartments, ingredients, warnings } = await packed(
    `name,radius,count,compartment\n${rows.map((path, at) => `p${at},10,150,${path}`).join('\n')}`,
  );
  expect(compartments.map(({ name, parent }) => `${parent}.${name}`)).toEqual([
    'space.cell',
    'cell.left',
    'cell.right',
    'space.virus',
  ]);
  expect(ingredients.map(({ placed }) => placed)).toEqual(rows.map(() => 150));
  expect(warnings).toEqual([]);
});

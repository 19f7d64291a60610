import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { analyse, reactionOf, selectReactions } from '../../src/reactions/analysis.js';
import { decodeCsv } from '../../src/reactions/csv/decode.js';
import { ANALYSIS_FORMATS } from '../../src/reactions/formats.js';
import { RecipeCollection } from '../../src/reactions/index.js';
import { expectCountsToFollow } from '../support/statistics.js';
import { csvOf, example, faultsOf } from './support.js';

const read = (content) => RecipeCollection.fromCsv(content);
const inOneColumn = (csv) => csv.replace(/^.+$/gm, (line) => `"${line.replaceAll('"', '""')}"`);
const svgOf = async (csv) => (await ANALYSIS_FORMATS.svg.write(analyse(csv).analysis, {})).join('');

const REPEATED = csvOf(
  ['Break(0, 4)', '[[80, 82]]', '[0.005]'],
  ['Break(1, 2)', '[[0, 1], [1, 2]]', '[0.001, 0.001]'],
  ['Break(0, 4)', '[[2, 4]]', '[0.004]', 'True'],
);

test('the picked reaction has the spans of its row, and any other those of all its rows', () => {
  const { analysis } = analyse(REPEATED);
  expect(reactionOf(analysis)).toMatchObject({ index: 0, recipe: { timespans: [[2, 4]], rates: [0.004] } });
  expect(reactionOf({ ...analysis, pickedRow: 1 }, 0).recipe.rates).toEqual([0.005, 0.004]);
  expect(reactionOf({ ...analysis, spansOfRow: undefined }).recipe.rates).toEqual([0.005, 0.004]);
});

test('rfkmc draws among rows', () => {
  const { analysis } = analyse(REPEATED);
  const draws = Array.from({ length: 4000 }, (_, seed) => selectReactions(analysis, { seed }));
  const seen = draws.map(({ reactions, timeStart }) => `${reactions} at ${timeStart}`);
  const counts = ['0 at 82', '1 at 1', '0 at 4'].map(
    (outcome) => seen.filter((own) => own === outcome).length,
  );
  expect(counts[0] + counts[1] + counts[2]).toBe(4000);
  expectCountsToFollow(counts, [5, 1, 4]);
});

test('lines that a spreadsheet saved as one cell each are read, with one warning', () => {
  const csv = example('ethanol.csv');
  const { collection, picked, warnings } = read(inOneColumn(csv));
  expect(collection.toCsv(picked)).toBe(csv.replace(/\r?\n/g, '\r\n'));
  expect(warnings).toMatchObject([{ line: 1, message: expect.stringContaining('one quoted cell') }]);
  expect(faultsOf(() => read(inOneColumn(csvOf(['Fly()']))))).toMatchObject([{ line: 2, column: 12 }]);
});

test('a gzipped CSV is read, unless it is cut short or unpacks to too much', () => {
  const packed = gzipSync(REPEATED);
  expect(read(packed)).toEqual(read(REPEATED));
  expect(() => read(packed.subarray(0, -12))).toThrow(/gzip file cannot be read/);
  expect(() => decodeCsv(packed, 100)).toThrow(/at most 100 bytes/);
});

test('a plot highlights the picked reaction, however unlikely', async () => {
  const rows = (count) =>
    Array.from({ length: count }, (_, row) => [`Break(${row}, 900)`, '[(0, 10)]', `[${row + 1}]`, row === 0]);
  expect(await svgOf(csvOf(...rows(12)))).toMatch(
    /stroke-dasharray="9,3,2,3".*#0 +\(1-based top IDs\) 1⚡901 +\(1.28%\)/s,
  );

  const overview = await svgOf(csvOf(...rows(400)));
  const labels = Array.from(overview.matchAll(/>([^<]+)<\/text>/g), ([, text]) => text);
  expect(
    labels.filter((label) => label.startsWith('#')).map((label) => Number.parseInt(label.slice(1), 10)),
  ).toEqual([...Array.from({ length: 20 }, (_, rank) => 399 - rank), 0]);
  expect(labels).toEqual(
    expect.arrayContaining(['0.499%', '0.00125%  ◀', '379 more  (90.3%)', 'total rate [1/ps]', '8e+4']),
  );
});

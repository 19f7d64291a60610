import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { pack } from '../../src/index.js';
import { SEVERITIES } from '../../src/input/warning-codes.js';
import { boxOf, cellOf, findingsOf, packed } from '../support/recipes.js';
import { cubeObj, meshObject } from '../support/solids.js';
import { codesOf } from './dialects/support.js';

const ball = { radius: 1 };
const many = (count, fields) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`p${at}`, fields]));

test('repeats of one kind are one warning, and those that change the model come first', () => {
  const recipe = boxOf(50, {
    odd: { ...ball, zzz: 1 },
    ...many(1200, { ...ball, shade: 1 }),
    rare: { ...ball, molarity: 1e-12 },
  });
  const { warnings } = findingsOf(recipe);
  expect(warnings).toMatchObject([
    { code: 'no-copies', severity: 'high' },
    { code: 'unknown-key', severity: 'low', path: '/objects/odd/zzz' },
    { code: 'unknown-key', count: 1200, message: expect.stringMatching(/And 1199 more like it: line \d+/) },
  ]);
  expect(warnings[2].places.map(({ path }) => path)).toEqual(
    [0, 1, 2, 3, 4].map((at) => `/objects/p${at}/shade`),
  );
});

test('many shortfalls are one warning, which replaces the forecast and comes before any note', async () => {
  const recipe = boxOf(20, many(8, { radius: 5, count: 50, shade: 1 }));
  expect(codesOf(recipe)).toEqual(['overfull', 'unknown-key']);
  expect((await pack(recipe, { seed: 1, config: { number_of_packings: 7 } })).warnings).toMatchObject([
    { code: 'shortfall', count: 56 },
    { code: 'unknown-key' },
  ]);
});

test.each([
  [
    'a compartment that is too small',
    cellOf(99, { radius: 10 }, { interior: { it: { ...ball, count: 800 } } }),
    ['overfull'],
  ],
  ['one that is only crowded', cellOf(99, { radius: 10 }, { interior: { it: { ...ball, count: 500 } } }), []],
  [
    'a membrane that is too small',
    cellOf(99, { radius: 10 }, { surface: { it: { ...ball, count: 500 } } }),
    ['overfull'],
  ],
  ['no copies at all', boxOf(9, { it: { ...ball, count: 0 } }), ['nothing-requested']],
  [
    'a compartment outside the box',
    cellOf(99, { radius: 9, position: [200, 0, 0] }, {}),
    ['box-misses-compartment'],
  ],
  [
    'one across a periodic wall',
    cellOf(99, { radius: 9, position: [95, 50, 50] }, {}, { options: { use_periodicity: true } }),
    ['compartment-crosses-wall'],
  ],
  [
    'a slice of one',
    cellOf(
      [
        [0, 0, 0],
        [99, 99, 1],
      ],
      { radius: 40 },
      { interior: { ball } },
    ),
    [],
  ],
])('%s gives %j', (_case, recipe, codes) => expect(codesOf(recipe)).toEqual(codes));

test.each([
  ['sphere', { radius: 70 }],
  ['mesh', meshObject('a.obj')],
])('the box that is advised for a cut %s holds it', (_shape, cell) => {
  const options = { assets: cell.radius ? {} : { 'a.obj': cubeObj(30.5) } };
  const recipe = cellOf(100, cell, { surface: { ball } });
  const box = JSON.parse(/\[\[.*\]\]/.exec(findingsOf(recipe, options).warnings[0].message)[0]);
  expect(codesOf({ ...recipe, bounding_box: box }, options)).toEqual([]);
});

test('a shortfall in a cut compartment advises enlarging the box, not the compartment', async () => {
  const { warnings } = await packed(
    cellOf(20, { radius: 14 }, { interior: { it: { radius: 4, count: 99 } } }),
  );
  expect(warnings[0].message).toContain('enlarge the box, which cuts "cell"');
  expect(warnings[0].message).not.toContain('enlarge "cell"');
});

test('the manual explains every code, under its severity', () => {
  const [, high, low] = readFileSync('docs/warnings.md', 'utf8').split(/^## (?:High|Low) .*/m);
  const listed = (text, severity) =>
    Array.from(text.matchAll(/(?<=^\| (?:`[\w-]+`, )?)`([\w-]+)`/gm), ([, code]) => [code, severity]);
  expect(Object.fromEntries([...listed(high, 'high'), ...listed(low, 'low')])).toEqual(SEVERITIES);
});

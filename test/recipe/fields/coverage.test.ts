/** Every key of every schema either changes the result as the docs say, or is on their list of keys with no effect. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  RENAMED_INGREDIENT_KEYS,
  RENAMED_OPTION_KEYS,
  V1RecipeSchema,
} from '../../../src/recipe/dialects/v1/schema.js';
import { ConfigSchema } from '../../../src/recipe/schema/config.js';
import { RecipeSchema } from '../../../src/recipe/schema/recipe.js';
import { dataPath, describeWithData } from '../../support/data.js';
import { readerOf } from '../../support/recipes.js';
import { EFFECTS } from './effects/index.js';
import { box, gradient, old, oldBall, oldTop, resultOf, top } from './settings.js';

const docs = readFileSync('docs/recipes.md', 'utf8');
const manual = docs + readFileSync('docs/dialects.md', 'utf8');
const inertRows = docs
  .split('## Fields with no effect')[1]
  .split('\n')
  .filter((row) => row.includes('`'))
  .map((row) => row.split('|'));
const inertIn = (where) =>
  inertRows.filter((row) => where.test(row[1])).flatMap((row) => row[2].match(/(?<=`)[\w$]+(?=`)/g));

function keysOf(schema) {
  const children = [
    ...Object.values(schema.properties ?? {}),
    schema.items,
    schema.additionalProperties,
  ].filter((child) => typeof child === 'object');
  return [...Object.keys(schema.properties ?? {}), ...children.flatMap(keysOf)];
}

const RENAMED = { ...RENAMED_INGREDIENT_KEYS, ...RENAMED_OPTION_KEYS };
const KNOWN = new Set([RecipeSchema, V1RecipeSchema].flatMap(keysOf));

test('every key is shown to work, is a 1.0 name for one that is, or is listed as having no effect', () => {
  // The tests of the ome-tiff format show these.
  const ofImages = keysOf({
    properties: { image_export_options: ConfigSchema.properties.image_export_options },
  });
  const covered = new Set([
    ...Object.values(EFFECTS)
      .flat()
      .flatMap(([keys]) => keys.split(' ')),
    ...inertIn(/./),
    ...ofImages,
  ]);
  expect([...KNOWN].filter((key) => !covered.has(RENAMED[key] ?? key))).toEqual([]);
  expect(
    [...KNOWN].filter((key) => !ofImages.includes(key) && !manual.includes(key.replace('-', '_'))),
  ).toEqual([]);
});

test.each(Object.entries(RENAMED))('the 1.0 name %s becomes %s', (from, to) => {
  const isOption = from in RENAMED_OPTION_KEYS;
  const probes = [3, true, 'close', [0, 1, 0]];
  const migrate = (key) =>
    probes.map((value) => {
      const { recipe } = isOption
        ? oldTop({ options: { [key]: value } })
        : old({ ...oldBall, nbMol: undefined })({ [key]: value });
      try {
        return readerOf(recipe).migrated();
      } catch {
        return 'refused';
      }
    });
  expect(migrate(from)).toEqual(migrate(to));
  expect(JSON.stringify(migrate(from))).toContain(`"${to}"`);
});

describe('the keys listed as having no effect change nothing', () => {
  const valueFor = (key) => (key === 'compMask' ? [1] : 'jitter');
  const allOf = (keys) => Object.fromEntries(keys.map((key) => [key, valueFor(key)]));

  test.each([
    ['objects', old({ Type: 'Grow', radii: [[1]], nbMol: 2 }), inertIn(/Objects/)],
    ['gradients', gradient({}), inertIn(/Gradients/)],
    ['the recipe', top, inertIn(/Recipe/)],
    ['the config', (fields) => oldTop({ options: { boundingBox: box, ...fields } }), inertIn(/onfig/)],
  ])('in %s', async (_where, setting, keys) => {
    expect(keys.length).toBeGreaterThan(1);
    expect((await resultOf(setting(allOf(keys)))).text).toBe((await resultOf(setting({}))).text);
  });
});

describeWithData('the upstream documents', () => {
  test.each([
    ['v1', /^([\w]+)\n\n(?=\*?(?:Required|Optional|number)|\[number)/gm, 55],
    ['v2', /^([a-z_.-]+)\n\n(?=string|array|number|boolean)/gm, 38],
  ])('name no %s field that is unknown here', (version, field, least) => {
    const text = readFileSync(dataPath(`../reference/cellpack-schema-${version}.txt`), 'utf8');
    const names = Array.from(text.matchAll(field), ([, name]) => name);
    expect(names.length).toBeGreaterThan(least);
    expect(names.flatMap((name) => name.split('.')).filter((key) => !KNOWN.has(key))).toEqual([]);
  });
});

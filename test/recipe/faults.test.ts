import { describe, expect, test } from 'vitest';
import { boxOf, cellOf, findingsOf } from '../support/recipes.js';

/** A sound recipe, changed by `change`. */
function spoilt(change) {
  const recipe = {
    format_version: '2.1',
    name: 'test',
    objects: { base: { type: 'single_sphere' }, ball: { inherit: 'base', radius: 1 }, shell: { radius: 9 } },
    gradients: { slope: {} },
    composition: {
      space: { regions: { interior: ['cell'] } },
      cell: { object: 'shell', regions: { interior: ['filling'] } },
      filling: { object: 'ball' },
    },
  };
  change(recipe);
  return findingsOf(recipe);
}
const set =
  (fields, name = 'ball') =>
  (recipe) =>
    Object.assign(recipe.objects[name], fields);
const entry = (name, fields) => (recipe) => Object.assign(recipe.composition[name], fields);
const listing = (item) => (recipe) => recipe.composition.cell.regions.interior.push(item);
const top = (fields) => (recipe) => Object.assign(recipe, fields);
const withGradient = (slope) => (recipe) => {
  recipe.gradients = { slope };
  set({ packing_mode: 'gradient', gradient: 'slope' })(recipe);
};

test('the sound recipe has no finding', () => {
  expect(spoilt(() => {})).toEqual({ errors: [], warnings: [] });
});

describe('one slip gives one error, where it was written', () => {
  test.each([
    ['/objects/ball/radius', 'greater than 0; found -1', set({ radius: -1 })],
    ['/objects/ball/radius', 'needs a "radius"', set({ radius: null })],
    ['/objects/ball/radius', 'Expected a number; found "1,5"', set({ radius: '1,5' })],
    ['/objects/ball/count', 'a whole number', set({ count: 1.5 })],
    ['/objects/ball/color/1', 'Expected a number', set({ color: [1, 'red', 0] })],
    ['/objects/ball/max_jitter', 'at least 3 items', set({ max_jitter: [1, 1] })],
    ['/objects/ball/type', 'Did you mean "single_sphere"?', set({ type: 'SingleSphere' })],
    ['/objects/ball/packing_mode', 'Did you mean "closePartner"?', set({ packing_mode: 'close_partner' })],
    ['/objects/ball/inherit', 'Did you mean "base"?', set({ inherit: 'bass', radius: null })],
    ['/objects/ball/inherit', 'circle: ball → ball', set({ inherit: 'ball' })],
    ['/objects/ball/inherit', 'no object "constructor"', set({ inherit: 'constructor' })],
    ['/objects/ball/gradient', 'Did you mean "slope"?', set({ packing_mode: 'gradient', gradient: 'slop' })],
    [
      '/objects/ball/gradient_weights',
      'one weight for each',
      set({ packing_mode: 'gradient', gradient: ['slope'], gradient_weights: [1, 2] }),
    ],
    [
      '/objects/ball/partners/0/name',
      'Did you mean "filling"?',
      set({ packing_mode: 'closePartner', partners: [{ name: 'filing' }] }),
    ],
    [
      '/objects/ball/partners/names/0',
      'no ingredient "x"',
      set({ packing_mode: 'closePartner', partners: { names: ['x'] } }),
    ],
    [
      '/objects/ball/size_options/max',
      '"min" and "max"',
      set({ size_options: { distribution: 'uniform', min: 1 } }),
    ],
    ['/objects/ball/bounds', 'needs "bounds"', set({ type: 'single_cube' })],
    [
      '/objects/base/radius',
      'greater than 0',
      ({ objects }) => Object.assign(objects, { base: { radius: 0 }, ball: { inherit: 'base' } }),
    ],
    ['/objects/shell/type', 'is a compartment, so it must be one of', set({ type: 'grow' }, 'shell')],
    [
      '/gradients/slope/mode_settings/direction',
      'not zero',
      withGradient({ mode: 'vector', mode_settings: { direction: [0, 0, 0] } }),
    ],
    ['/gradients/slope/object', 'Did you mean "cell"?', withGradient({ mode: 'surface', object: 'cel' })],
    ['/gradients/slope/weight_mode_settings/power', 'needs "power"', withGradient({ weight_mode: 'power' })],
    [
      '/bounding_box',
      'inverted in y',
      top({
        bounding_box: [
          [0, 5, 0],
          [9, 4, 9],
        ],
      }),
    ],
    ['/format_version', '"1.0", "2.0" or "2.1"', top({ format_version: '2.2' })],
    [
      '/objects/base',
      'Expected an object',
      ({ objects }) => Object.assign(objects, { base: 5, unused: null }),
    ],
    ['/name', 'is required', top({ name: null })],
    ['/composition/filling/object', 'Did you mean "ball"?', entry('filling', { object: 'bal' })],
    ['/composition/filling/radius', 'greater than 0', entry('filling', { radius: -2 })],
    ['/composition/filling/id', 'already names another', entry('filling', { id: 'cell' })],
    ['/composition/cell/regions/interior/1', 'write {"object": "ball"}', listing('ball')],
    ['/composition/cell/regions/interior/1', 'Did you mean "filling"?', listing('Filling')],
    ['/composition/cell/regions/interior/1', 'cell → cell', listing('cell')],
    ['/composition/cell/regions/interior/1', 'text or an object', listing(5)],
    [
      '/composition/cell/regions/surfase',
      'Did you mean "surface"?',
      entry('cell', { regions: { surfase: ['filling'] } }),
    ],
    [
      '/composition',
      'no region lists "space", "spare"',
      ({ composition }) => Object.assign(composition, { spare: { object: 'ball' } }),
    ],
    ['/composition', 'no root', top({ composition: {} })],
  ])('%s: %s', (path, words, change) => {
    expect(spoilt(change).errors).toMatchObject([
      { path, message: expect.stringContaining(words), line: expect.any(Number) },
    ]);
  });
});

test('a circle through the root is reported with the missing root', () => {
  const { errors } = spoilt((recipe) => {
    entry('space', { object: 'shell' })(recipe);
    listing('space')(recipe);
  });
  expect(errors.map(({ message }) => message)).toEqual([
    expect.stringContaining('space → cell → space'),
    expect.stringContaining('no root'),
  ]);
});

test('faults of every stage are listed together', () => {
  const { errors } = spoilt((recipe) => {
    recipe.bounding_box = [
      [9, 0, 0],
      [0, 9, 9],
    ];
    Object.assign(recipe.objects, { a: { inherit: 'b' }, b: { inherit: 'a' } });
    set({ radius: -1, packing_mode: 'gradient', gradient: 'none' })(recipe);
    recipe.composition.cell.regions.surface = ['nothing'];
    recipe.composition.filling.count = -1;
  });
  expect(errors.map(({ path }) => path).sort()).toEqual([
    '/bounding_box',
    '/composition/cell/regions/surface/0',
    '/composition/filling/count',
    '/objects/a/inherit',
    '/objects/b/inherit',
    '/objects/ball/gradient',
    '/objects/ball/radius',
  ]);
});

describe('what has no effect is a warning', () => {
  test.each([
    ['/objects/ball/raduis', 'Did you mean "radius"?', set({ raduis: 2 })],
    ['/objects/ball/place_method', 'Did you mean "jitter"?', set({ place_method: 'jiter' })],
    ['/objects/ball/gradient', 'unless "packing_mode" is "gradient"', set({ gradient: 'slope' })],
    ['/objects/ball/partners', 'unless "packing_mode"', set({ partners: [{ name: 'ball' }] })],
    ['/objects/ball/length', 'No effect on a single_sphere', set({ length: 5 })],
    ['/objects/ball/distance_expression', 'never evaluated', set({ distance_expression: 'x * 2' })],
    [
      '/objects/ball/representations/mesh/name',
      'only for display',
      set({ representations: { mesh: { name: 'look.dae' } } }),
    ],
    ['/composition/filling', '"available_regions"', set({ available_regions: ['surface'] })],
    ['/composition/space/count', 'the root stands for the box', entry('space', { count: 2 })],
    ['/format_version', 'read as "2.1"', top({ format_version: undefined })],
    ['/randomness_seed', 'seeds count up from the first', top({ randomness_seed: [1, 2] })],
  ])('%s: %s', (path, words, change) => {
    expect(spoilt(change)).toMatchObject({
      errors: [],
      warnings: [{ path, message: expect.stringContaining(words) }],
    });
  });
});

test('a key given twice is an error when its values differ', () => {
  const text = JSON.stringify(boxOf(9, { ball: { radius: 1 } })).replace(
    '"radius":1',
    '"radius":1,\n"radius":2',
  );
  expect(findingsOf(text).errors).toMatchObject([{ path: '/objects/ball/radius', line: 2, column: 1 }]);
});

test('a fault in a config file names that file', () => {
  const { errors, warnings } = findingsOf(boxOf(9, { ball: { radius: 1 } }), {
    config: { box_containment: 'hole', use_periodicty: true },
  });
  expect(errors).toMatchObject([
    { file: 'config', path: '/box_containment', message: expect.stringContaining('Did you mean "whole"?') },
  ]);
  expect(warnings).toMatchObject([{ file: 'config', path: '/use_periodicty' }]);
});

test('references that multiply out, and too many bodies, are refused as too large', () => {
  const bomb = cellOf(99, { radius: 1 }, {});
  bomb.composition.cell.regions.interior = ['level0'];
  for (let level = 0; level < 40; level++) {
    bomb.composition[`level${level}`] = {
      object: 'cell',
      regions: { interior: level < 39 ? [`level${level + 1}`, `level${level + 1}`] : [] },
    };
  }
  expect(findingsOf(bomb)).toMatchObject({
    refusal: 'too-large',
    errors: [{ message: expect.stringContaining('multiplied out') }],
  });
  expect(findingsOf(boxOf(1e6, { ball: { radius: 1, count: 1e12 } })).refusal).toBe('too-large');
});

/** What a recipe asks for and will not get is said at reading time. */
import { describe, expect, test } from 'vitest';
import { boxOf, cellOf, findingsOf, packed } from '../support/recipes.js';
import { boxObj, meshObject } from '../support/solids.js';

const ball = { radius: 1 };
const notesOf = (recipe, options) => {
  const { errors, warnings } = findingsOf(recipe, options);
  return [...errors, ...warnings].map(({ path, message }) => `${path} ${message}`);
};
const noEffectAt = (...paths) => paths.map((path) => expect.stringContaining(`${path} No effect`));

describe('a field with no effect', () => {
  const inRegion = (region, fields) =>
    cellOf(99, { radius: 20 }, { [region]: { it: { ...ball, ...fields } } });
  const drawn = { count_options: { distribution: 'list', list_values: [3] } };

  test.each([
    ['surface', 'max_jitter', [1, 1, 0]],
    ['surface', 'rotation_axis', [0, 0, 1]],
    ['inner_leaflet', 'rotation_range', 1],
    ['surface', 'use_orient_bias', true, { gradient: 'g' }],
    ['interior', 'offset', [1, 0, 0]],
    ['interior', 'rotation_range', 1],
    ['interior', 'marge', 5],
    ['interior', 'walkingMode', 'lattice'],
    ['interior', 'count', 9, drawn],
    ['interior', 'molarity', 0.1, drawn],
  ])('is reported in the %s: %s', (region, field, value, rest = {}) => {
    const recipe = { ...inRegion(region, { [field]: value, ...rest }), gradients: { g: {} } };
    expect(notesOf(recipe)).toEqual(noEffectAt(`/objects/it/${field}`));
  });

  test('is not reported at its default, nor when another listing uses it', () => {
    const defaults = { max_jitter: [1, 1, 1], rotation_axis: [0, 0, 0], rotation_range: 6.2831, marge: 20 };
    expect(notesOf(inRegion('surface', defaults))).toEqual([]);
    const it = { ...ball, offset: [1, 0, 0], max_jitter: [0, 1, 1] };
    expect(notesOf(cellOf(99, { radius: 20 }, { surface: { it }, interior: { it } }))).toEqual([]);
  });

  test('is reported on a compartment with a given place, but not on a packed one', () => {
    const cell = { radius: 20, packing_mode: 'gradient', gradient: 'g', cutoff_boundary: 5 };
    const notes = (count) => notesOf(cellOf(99, { ...cell, count }, {}, { gradients: { g: {} } }));
    expect(notes(1)).toEqual(noEffectAt('/objects/cell/gradient', '/objects/cell/cutoff_boundary'));
    expect(notes(2)).toEqual([]);
  });

  test.each([
    [
      { mode_settings: { direction: [0, 1, 0], object: 'nothing' } },
      ['mode_settings/direction', 'mode_settings/object'],
    ],
    [{ mode: 'vector', direction: [0, 1, 0], center: [1, 1, 1], radius: 5 }, ['radius']],
    [{ mode: 'radial', center: [1, 1, 1], radius: 5, scale_to_next_surface: false }, []],
  ])('is reported in the gradient %j', (g, keys) => {
    const recipe = boxOf(
      99,
      { it: { ...ball, packing_mode: 'gradient', gradient: 'g' } },
      { gradients: { g } },
    );
    expect(notesOf(recipe)).toEqual(noEffectAt(...keys.map((key) => `/gradients/g/${key}`)));
  });
});

test('a compartment with a given place that cannot be whole in the box is reported', () => {
  const notes = (radius, box_containment) =>
    notesOf(cellOf(200, { radius }, {}), { config: { box_containment } });
  expect(notes(150, 'whole')).toEqual([
    expect.stringMatching(/^\/composition\/cell .*reaches out of the box/),
  ]);
  expect(notes(150, 'whole')[0]).toContain('"box_containment" has no effect');
  expect(notes(150, 'center')).toEqual([expect.not.stringContaining('box_containment')]);
  expect(notes(100, 'whole')).toEqual([]);
});

function withCore(cell, core, rest) {
  const recipe = cellOf(1000, cell, {}, rest);
  recipe.objects.core = core;
  recipe.composition.core = { object: 'core', regions: { interior: [] } };
  recipe.composition.cell.regions.interior.push('core');
  return recipe;
}

describe.each([
  ['sphere', { radius: 300 }, {}],
  ['mesh', meshObject('cell.obj'), { 'cell.obj': boxObj([300, 300, 300], [700, 700, 700]) }],
])('a mesh in a %s', (_kind, cell, assets) => {
  test.each([
    [-50, 50, [expect.stringMatching(/^\/composition\/core .* lies outside "cell".*file's coordinates/)]],
    [450, 750, [expect.stringContaining('lies partly outside "cell"')]],
    [450, 550, []],
  ])('from %d to %d is reported if it reaches out', (low, high, notes) => {
    const files = { ...assets, 'core.obj': boxObj([low, low, low], [high, high, high]) };
    expect(notesOf(withCore(cell, meshObject('core.obj')), { assets: files })).toEqual(notes);
  });
});

test.each([
  ['that the box may cut', { count: 3 }, {}, ['Set "box_containment" to "whole"']],
  ['kept whole', { count: 3 }, { box_containment: 'whole' }, []],
  ['kept off the walls', { count: 3, cutoff_boundary: 20 }, {}, []],
  ['that wrap', { count: 3 }, { use_periodicity: true }, []],
  ['with a given place', {}, {}, []],
  [
    'of many sizes',
    { count: 3, size_options: { distribution: 'list', list_values: [9, 20] } },
    { box_containment: 'whole' },
    ['varies in size'],
  ],
])('molarity in compartments %s is reported if it cannot hold', (_which, cell, config, words) => {
  const recipe = cellOf(200, { radius: 20, ...cell }, { interior: { it: { ...ball, molarity: 0.1 } } });
  expect(notesOf(recipe, { config })).toEqual(
    words.map((text) => expect.stringMatching(`^/objects/it/molarity .*${text}`)),
  );
});

test.each([
  ['cell', 'its own membrane'],
  ['core', '"core", which is inside it'],
])('a compartment cannot follow a gradient from the %s', (object, words) => {
  const cell = { radius: 50, count: 3, packing_mode: 'gradient', gradient: 'g' };
  const recipe = withCore(cell, { radius: 9 }, { gradients: { g: { mode: 'surface', object } } });
  expect(findingsOf(recipe).errors).toMatchObject([
    { path: '/objects/cell/gradient', message: expect.stringContaining(words) },
  ]);
});

test('a compartment with a given place may inherit the gradient that its contents follow', async () => {
  const it = { radius: 1, packing_mode: 'gradient', gradient: 'g' };
  const gradients = { g: { mode: 'surface', object: 'cell' } };
  const recipe = cellOf(99, { inherit: 'it', radius: 20 }, { interior: { it } }, { gradients });
  expect(notesOf(recipe)).toEqual([]);
  expect((await packed(recipe)).named.it.placed).toBe(5);
});

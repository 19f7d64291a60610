/** Every key of every schema either changes the result as the docs say, or is on their list of keys with no effect. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  RENAMED_INGREDIENT_KEYS,
  RENAMED_OPTION_KEYS,
  V1RecipeSchema,
} from '../../src/recipe/dialects/v1/schema.js';
import { ConfigSchema } from '../../src/recipe/schema/config.js';
import { RecipeSchema } from '../../src/recipe/schema/recipe.js';
import { dataPath, describeWithData } from '../support/data.js';
import { boxOf, cellOf, packed, readerOf } from '../support/recipes.js';
import { apart, cubeObj, degreesBetween, meshObject, size, turned } from '../support/solids.js';
import { mean } from '../support/statistics.js';

const box = [
  [-50, -50, -50],
  [50, 50, 50],
];
const assets = {
  'a.sph': '0 0\n1\n1\n0 0 0 3\n',
  'a.obj': cubeObj(20),
  'a.txt': cubeObj(2),
  'b/c.obj': cubeObj(1),
  'd/c.obj': cubeObj(2),
  'two.obj': `o one\n${cubeObj(1)}o other\n${cubeObj(2).replace(/^f .*/gm, (face) => face.replace(/\d/g, (corner) => corner - 9))}`,
  'a.json': { radii: [[3]] },
  'more.json': { compartments: { cell: { geom: 'a.obj', interior: {} } } },
};

// Each setting puts fields into a recipe whose ingredient "it" is then measured.
const ball = { radius: 1, count: 40 };
const brick = {
  type: 'single_cube',
  bounds: [
    [-1, -1, -1],
    [1, 1, 1],
  ],
  count: 40,
};
const fibre = { type: 'grow', radius: 0.5, length: 20, uLength: 2, count: 3 };
const hubs = { hub: { radius: 5, count: 9 }, other: { radius: 4, count: 9 } };
const guest = { ...ball, packing_mode: 'closePartner' };
const sloped = { ...ball, count: 400, packing_mode: 'gradient', gradient: 'g' };
const gradients = { g: { weight_mode: 'cube' }, up: { reversed: true, weight_mode: 'cube' } };

const object = (base, others) => (fields) => ({
  recipe: boxOf(box, { it: { ...base, ...fields }, ...others }, { gradients }),
});
const inRegion = (region, base) => (fields) => ({
  recipe: cellOf(box, { radius: 20 }, { [region]: { it: { ...base, ...fields } } }),
});
const top = (fields) => ({ recipe: { ...boxOf(box, { it: ball }), ...fields } });
const config = (setting) => (fields) => ({ ...setting({}), config: fields });
const gradient = (base, fields) => (changes) => ({
  recipe: boxOf(box, { it: { ...sloped, ...fields } }, { gradients: { g: { ...base, ...changes } } }),
});
const entries = (fields) =>
  top({
    objects: { a: ball, b: { ...ball, radius: 2 } },
    composition: { s: { regions: { interior: ['x'] } }, it: { id: 'x', object: 'a', ...fields } },
  });
const old = (base) => (fields) =>
  oldTop({
    cytoplasme: {
      ingredients: {
        it: { nbMol: 40, ...base, ...fields },
        hub: { radii: [[5]], nbMol: 9 },
        other: { radii: [[4]], nbMol: 9 },
      },
    },
  });
const oldTop = (fields) => ({
  recipe: {
    recipe: { name: 'old' },
    options: { boundingBox: box },
    gradients,
    cytoplasme: { ingredients: { it: { radii: [[1]] } } },
    ...fields,
  },
});
const oldBall = { radii: [[1]] };
const oldGuest = { ...oldBall, packingMode: 'closePartner', partners_name: ['hub'], proba_binding: 1 };

function nested(settings) {
  const recipe = cellOf(
    box,
    meshObject('a.obj'),
    { interior: { it: sloped } },
    {
      gradients: {
        g: { mode: 'surface', weight_mode: 'cube', mode_settings: { object: 'core', ...settings } },
      },
    },
  );
  Object.assign(recipe.objects, { core: { radius: 2 } });
  recipe.composition.core = { object: 'core', regions: { interior: [] } };
  recipe.composition.cell.regions.interior.push('core');
  return { recipe };
}

// Measures of a result.
const placed = ({ named }) => named.it.placed;
const radius = ({ named }) => named.it.radius;
const meanX = ({ named }) => mean(named.it.positions.map(([x]) => x));
const spread = ({ named }) => mean(named.it.positions.map(size));
const outermost = ({ named }) => Math.max(...named.it.positions.flat().map(Math.abs));
const meanRadius = ({ named }) => mean(named.it.radii ?? [named.it.radius]);
const tilt =
  (direction, towards) =>
  ({ named: { it } }) =>
    Math.max(
      ...it.rotations.map((turn, copy) =>
        degreesBetween(turned(turn, direction), towards ?? it.positions[copy]),
      ),
    );
const near =
  (name, gap = 1e-6) =>
  ({ named }) =>
    named.it.positions.filter((at) =>
      named[name].positions.some((other) => apart(at, other) < named[name].radius + named.it.radius + gap),
    ).length;
const joints = ({ named }) => named.it.paths[0].length;
const bend = ({ named }) =>
  Math.max(...named.it.paths.map((path) => apart(path[0], path[2])).map((chord) => -chord));
const member =
  (read) =>
  ({ plan }) =>
    read(plan.members.find(({ name }) => name === 'it'));
const compartments = (result) => result.compartments.length;

/** [keys shown, setting, fields before, fields after, a measure that the change must raise] */
const EFFECTS = [
  [
    'type',
    object({
      radius: 1,
      bounds: [
        [0, 0, 0],
        [3, 3, 3],
      ],
    }),
    {},
    { type: 'single_cube' },
    radius,
  ],
  ['inherit', object({ count: 1 }, hubs), { inherit: 'other' }, { inherit: 'hub' }, radius],
  ['color', object(ball), { color: [0, 0, 0] }, { color: [255, 0, 0] }, ({ named }) => named.it.color[0]],
  ['radius', object(ball), {}, { radius: 2 }, radius],
  ['encapsulating_radius', object({}), { encapsulating_radius: 1 }, { encapsulating_radius: 2 }, radius],
  [
    'bounds',
    object(brick),
    {},
    {
      bounds: [
        [0, 0, 0],
        [3, 3, 3],
      ],
    },
    radius,
  ],
  [
    'multi_bounds',
    object({ type: 'multi_cylinder', radii: [1] }),
    { multi_bounds: [box.map((at) => at.map((x) => x / 50))] },
    {
      multi_bounds: [
        [
          [0, 0, 0],
          [9, 0, 0],
        ],
      ],
    },
    radius,
  ],
  [
    'representations packing positions radii coords',
    object({ type: 'multi_sphere' }),
    { representations: { packing: { name: 'a.sph' } } },
    { representations: { packing: { positions: [{ coords: [2, 0, 0] }], radii: [[2]] } } },
    radius,
  ],
  [
    'mesh path',
    object({ type: 'mesh' }),
    { representations: { mesh: { path: 'b', name: 'c.obj' } } },
    { representations: { mesh: { path: 'd', name: 'c.obj' } } },
    radius,
  ],
  [
    'format',
    object({ type: 'mesh' }),
    meshObject('b/c.obj'),
    { representations: { mesh: { name: 'a.txt', format: '.obj' } } },
    radius,
  ],
  ['meshName', object(meshObject('two.obj')), {}, { meshName: 'other' }, radius],
  [
    'atomic',
    object(ball),
    {},
    { representations: { atomic: { id: '1abc' } } },
    member(({ display }) => Number(display.structure === '1abc')),
  ],
  ['count', object(ball), {}, { count: 41 }, placed],
  ['molarity', object(ball), {}, { molarity: 0.01 }, placed],
  [
    'count_options distribution min max',
    object(ball),
    {},
    { count_options: { distribution: 'uniform', min: 50, max: 60 } },
    placed,
  ],
  [
    'size_options mean std',
    object(ball),
    {},
    { size_options: { distribution: 'normal', mean: 2, std: 0.1 } },
    meanRadius,
  ],
  ['list_values', object(ball), {}, { size_options: { distribution: 'list', list_values: [2] } }, meanRadius],
  [
    'priority',
    object({ radius: 20, count: 50 }, { large: { radius: 21, count: 50 } }),
    {},
    { priority: -1 },
    placed,
  ],
  ['packing_mode', object(ball, hubs), {}, { packing_mode: 'close' }, near('hub')],
  ['jitter_attempts', object(ball), {}, { jitter_attempts: 9 }, member(({ patience }) => patience)],
  [
    'rejection_threshold',
    object({ ...brick, bounds: box.map((at) => at.map((x) => x / 4)), count: 99 }),
    {},
    { rejection_threshold: 40_000 },
    placed,
  ],
  [
    'max_jitter',
    object(ball),
    { max_jitter: [0, 1, 1] },
    {},
    ({ named }) => mean(named.it.positions.map(([x]) => Math.abs(Math.abs(x % 1) - 0.5))),
  ],
  ['cutoff_boundary', object(ball), { cutoff_boundary: 20 }, {}, outermost],
  ['cutoff_surface', inRegion('interior', ball), { cutoff_surface: 10 }, {}, outermost],
  [
    'available_regions',
    object(ball),
    {},
    { available_regions: ['surface'] },
    ({ notes }) => notes.filter(({ path }) => path).length,
  ],
  ['principal_vector', inRegion('surface', brick), {}, { principal_vector: [0, 1, 0] }, tilt([1, 0, 0])],
  [
    'perturb_axis_amplitude',
    inRegion('surface', brick),
    {},
    { perturb_axis_amplitude: 0.5 },
    tilt([1, 0, 0]),
  ],
  ['offset', inRegion('surface', brick), {}, { offset: [3, 0, 0] }, spread],
  [
    'use_rotation_axis',
    object({ ...brick, rotation_axis: [0, 0, 1] }),
    {},
    { use_rotation_axis: false },
    tilt([0, 0, 1], [0, 0, 1]),
  ],
  [
    'rotation_axis',
    object(brick),
    { rotation_axis: [0, 0, 1] },
    { rotation_axis: [1, 0, 0] },
    tilt([0, 0, 1], [0, 0, 1]),
  ],
  [
    'rotation_range',
    object({ ...brick, rotation_axis: [0, 0, 1] }),
    { rotation_range: 0.1 },
    {},
    tilt([1, 0, 0], [1, 0, 0]),
  ],
  [
    'use_orient_bias',
    object({ ...brick, gradient: 'g' }),
    { use_orient_bias: true },
    {},
    tilt([1, 0, 0], [1, 0, 0]),
  ],
  [
    'orient_bias_range',
    object({ ...brick, gradient: 'g', use_orient_bias: true, rotation_axis: [0, 0, 1] }),
    { orient_bias_range: [0, 0.1] },
    {},
    tilt([1, 0, 0], [1, 0, 0]),
  ],
  ['gradient gradients', object(sloped), {}, { gradient: 'up' }, meanX],
  ['gradient_weights', object({ ...sloped, gradient: ['g', 'up'] }), {}, { gradient_weights: [1, 9] }, meanX],
  [
    'partners name',
    object(guest, { hub: { ...hubs.hub, name: 'alias' } }),
    {},
    { partners: [{ name: 'alias' }] },
    near('hub'),
  ],
  [
    'binding_probability',
    object(guest, hubs),
    { partners: [{ name: 'hub', binding_probability: 0.2 }] },
    { partners: [{ name: 'hub' }] },
    near('hub'),
  ],
  [
    'weight',
    object(guest, hubs),
    { partners: { names: ['hub', 'other'] } },
    { partners: { names: ['hub', 'other'], weight: [99, 1] } },
    near('hub'),
  ],
  [
    'position',
    object(guest, hubs),
    { partners: [{ name: 'hub', position: [1, 0, 0] }] },
    { partners: [{ name: 'hub' }] },
    placed,
  ],
  [
    'names probability_binding',
    object(guest, hubs),
    { partners: { names: ['hub'] } },
    { partners: { names: ['hub'], probability_binding: 1 } },
    near('hub'),
  ],
  [
    'excluded_partners',
    object({ radius: 3, count: 300 }, hubs),
    { excluded_partners: ['hub'] },
    {},
    near('hub', 6),
  ],
  [
    'excluded_names probability_repelled',
    object({ radius: 3, count: 300 }, hubs),
    { partners: { excluded_names: ['hub'] } },
    { partners: { excluded_names: ['hub'], probability_repelled: 0.1 } },
    near('hub', 6),
  ],
  [
    'is_attractor',
    (fields) => object(guest, { hub: { ...hubs.hub, ...fields } })({}),
    {},
    { is_attractor: true },
    near('hub'),
  ],
  [
    'attractor_probability',
    object(guest, { hub: { ...hubs.hub, is_attractor: true } }),
    { attractor_probability: 0.2 },
    {},
    near('hub'),
  ],
  [
    'force_random',
    object({ ...guest, partners: [{ name: 'hub' }] }, hubs),
    { force_random: true },
    {},
    near('hub'),
  ],
  ['length', object(fibre), {}, { length: 40 }, joints],
  ['uLength', object(fibre), {}, { uLength: 1 }, joints],
  ['marge', object(fibre), {}, { marge: 120 }, bend],
  [
    'constraintMarge',
    inRegion('interior', { ...fibre, marge: 1, length: 60, count: 1 }),
    { constraintMarge: true },
    {},
    placed,
  ],
  ['walkingMode', object(fibre), {}, { walkingMode: 'lattice' }, bend],
  [
    'orientation',
    object(fibre),
    {},
    { orientation: [0, 0, 1] },
    ({ named }) => Math.min(...named.it.paths.map((path) => path[1][2] - path[0][2])),
  ],
  [
    'closed',
    object(fibre),
    { closed: true },
    {},
    ({ named }) => apart(named.it.paths[0][0], named.it.paths[0].at(-1)),
  ],

  ['mode', gradient({}), {}, { mode: 'uniform' }, meanX],
  ['weight_mode', gradient({}), { weight_mode: 'cube' }, {}, meanX],
  [
    'pick_mode',
    (fields) => ({ ...gradient({})(fields), config: { spacing: 9 } }),
    { pick_mode: 'max' },
    { pick_mode: 'min' },
    meanX,
  ],
  ['reversed', gradient({}), {}, { reversed: true }, meanX],
  ['invert', gradient({}), {}, { invert: true }, meanX],
  [
    'weight_mode_settings power',
    gradient({ weight_mode: 'power' }),
    { weight_mode_settings: { power: 9 } },
    { weight_mode_settings: { power: 1 } },
    meanX,
  ],
  [
    'decay_length',
    gradient({ weight_mode: 'exponential' }),
    { weight_mode_settings: { decay_length: 0.1 } },
    { weight_mode_settings: { decay_length: 1 } },
    meanX,
  ],
  [
    'mode_settings center',
    gradient({ mode: 'radial', weight_mode: 'cube' }),
    {},
    { mode_settings: { center: [50, 0, 0] } },
    meanX,
  ],
  [
    'direction',
    gradient({ mode: 'vector', center: [50, 50, 50] }),
    { direction: [0, 1, 0] },
    { direction: [1, 0, 0] },
    meanX,
  ],
  ['object', nested, {}, { object: 'cell' }, spread],
  ['scale_to_next_surface', nested, { scale_to_next_surface: true }, {}, spread],

  ['id objects composition', entries, {}, { object: 'b' }, radius],
  [
    'regions interior inner_leaflet',
    ({ region }) => inRegion(region, ball)({}),
    { region: 'interior' },
    { region: 'inner_leaflet' },
    spread,
  ],
  [
    'inner-leaflet surface',
    ({ region }) => inRegion(region, ball)({}),
    { region: 'inner-leaflet' },
    { region: 'surface' },
    spread,
  ],
  [
    'outer_leaflet',
    ({ region }) => inRegion(region, ball)({}),
    { region: 'surface' },
    { region: 'outer_leaflet' },
    spread,
  ],
  [
    'outer-leaflet',
    ({ region }) => inRegion(region, ball)({}),
    { region: 'surface' },
    { region: 'outer-leaflet' },
    spread,
  ],
  ['version', top, { version: '1' }, { version: '2' }, ({ packing }) => Number(packing.version)],
  [
    'format_version',
    top,
    {},
    { format_version: undefined },
    ({ notes }) => notes.filter(({ path }) => path).length,
  ],
  [
    'bounding_box',
    top,
    {},
    {
      bounding_box: [
        [0, 0, 0],
        [900, 9, 9],
      ],
    },
    meanX,
  ],
  ['randomness_seed', top, { randomness_seed: 5 }, { randomness_seed: 6 }, ({ seeds }) => seeds[0]],
  [
    'options number_of_packings',
    top,
    {},
    { options: { number_of_packings: 2 } },
    ({ seeds }) => seeds.length,
  ],

  ['spacing', config(object({ ...ball, max_jitter: [0, 0, 0] })), { spacing: 50 }, {}, placed],
  ['use_periodicity', config(object({ radius: 20, count: 99 })), { use_periodicity: true }, {}, placed],
  ['ordered_packing', config(object(ball)), { ordered_packing: true }, {}, meanX],
  ['box_containment', config(object({ radius: 20 })), { box_containment: 'whole' }, {}, outermost],
  [
    'membrane_containment',
    config(inRegion('interior', { radius: 9, count: 40 })),
    {},
    { membrane_containment: 'center' },
    placed,
  ],
  ['densify', config(object({ radius: 20, count: 25 })), {}, { densify: true }, placed],
  [
    'pickWeightedIngr',
    config(object({ radius: 20, count: 50 }, { large: { radius: 21, count: 50 } })),
    {},
    { pickWeightedIngr: false },
    placed,
  ],
  ['use_gradient', config(object(sloped)), {}, { use_gradient: false }, meanX],
  ['EnviroOnly', config(inRegion('exterior', ball)), { EnviroOnly: true }, {}, compartments],
  [
    'ingrLookForNeighbours',
    config(object({ ...ball, partners: [{ name: 'hub' }] }, hubs)),
    {},
    { ingrLookForNeighbours: true },
    near('hub'),
  ],

  ['recipe cytoplasme ingredients Type', old({ radii: [[2, 2, 2]] }), { Type: 'SingleCube' }, {}, radius],
  ['include', old({}), oldBall, { include: 'a.json' }, radius],
  [
    'positions2',
    old({ Type: 'SingleCylinder', radii: [[1]], positions: [[[0, 0, 0]]] }),
    { positions2: [[[1, 0, 0]]] },
    { positions2: [[[5, 0, 0]]] },
    radius,
  ],
  [
    'sphereFile',
    old({ Type: 'MultiSphere', radii: [[1]], positions: [[[0, 0, 0]]] }),
    {},
    { sphereFile: 'a.sph' },
    radius,
  ],
  ['meshFile', old({ Type: 'Mesh' }), { meshFile: 'b/c.obj' }, { meshFile: 'd/c.obj' }, radius],
  [
    'paths',
    (recipe) =>
      oldTop({ recipe, cytoplasme: { ingredients: { it: { Type: 'Mesh', meshFile: 'b/c.obj' } } } }),
    { name: 'a' },
    { name: 'a', paths: [['b', 'd']] },
    radius,
  ],
  [
    'pdb source',
    old(oldBall),
    {},
    { source: { pdb: '1abc' } },
    member(({ display }) => Number(display.structure === '1abc')),
  ],
  [
    'orientBiasRotRangeMin orientBiasRotRangeMax',
    old({ Type: 'SingleCube', radii: [[1, 1, 1]], gradient: 'g', useOrientBias: true, rotAxis: [0, 0, 1] }),
    { orientBiasRotRangeMin: 0, orientBiasRotRangeMax: 0.1 },
    {},
    tilt([1, 0, 0], [1, 0, 0]),
  ],
  ['partners_name proba_binding', old(oldGuest), { proba_binding: 0.2 }, {}, near('hub')],
  ['partners_position', old(oldGuest), { partners_position: [[1, 0, 0]] }, {}, placed],
  [
    'partners_weight',
    old({ ...oldGuest, partners_name: ['hub', 'other'] }),
    {},
    { partners_weight: [99, 1] },
    near('hub'),
  ],
  [
    'excluded_partners_name proba_not_binding',
    old({ radii: [[3]], nbMol: 300, excluded_partners_name: ['hub'] }),
    {},
    { proba_not_binding: 0.1 },
    near('hub', 6),
  ],
  [
    'boundingBox',
    oldTop,
    {},
    {
      options: {
        boundingBox: [
          [0, 0, 0],
          [900, 9, 9],
        ],
      },
    },
    meanX,
  ],
  ['pickRandPt', oldTop, { options: { boundingBox: box, pickRandPt: false } }, {}, meanX],
  ['compartments geom', oldTop, {}, { compartments: { cell: { geom: 'a.obj' } } }, compartments],
  ['rep_file', oldTop, {}, { compartments: { cell: { rep_file: 'a.obj' } } }, compartments],
  ['from', oldTop, {}, { compartments: { include: [{ from: 'more.json' }] } }, compartments],
];

async function resultOf({ recipe, config }) {
  const reader = readerOf(recipe, { config, assets });
  const { seeds } = reader.plan(1);
  return { ...(await packed(recipe, { config, assets })), seeds, notes: reader.warnings };
}

test.each(EFFECTS)('%s', async (_keys, setting, before, after, measure) => {
  expect(measure(await resultOf(setting(after)))).toBeGreaterThan(measure(await resultOf(setting(before))));
});

const docs = readFileSync('docs/recipes.md', 'utf8');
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
  const covered = new Set([...EFFECTS.flatMap(([keys]) => keys.split(' ')), ...inertIn(/./), ...ofImages]);
  expect([...KNOWN].filter((key) => !covered.has(RENAMED[key] ?? key))).toEqual([]);
  expect(
    [...KNOWN].filter((key) => !ofImages.includes(key) && !docs.includes(key.replace('-', '_'))),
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

import { expect, test } from 'vitest';
import { boxOf, findingsOf, packed, planOf, readerOf } from '../support/recipes.js';
import { cubeObj, elbowObj } from '../support/solids.js';

const ingredients = {
  hub: {
    Type: 'SingleSphere',
    radii: [[3]],
    nbMol: 4,
    molarity: 0.05,
    color: [255, 51, 0],
    packingPriority: -1,
    cutoff_boundary: 4,
  },
  guest: {
    radii: [[1]],
    nbMol: 20,
    packingMode: 'closePartner',
    partners_name: ['hub'],
    proba_binding: 0.8,
    excluded_partners_name: ['brick'],
    proba_not_binding: 0.5,
  },
  brick: {
    Type: 'SingleCube',
    radii: [[1, 2, 3]],
    nbMol: 5,
    useRotAxis: true,
    rotAxis: [0, 0, 1],
    rotRange: 1,
    packingMode: 'gradient',
    gradient: 'centre',
  },
  rod: {
    Type: 'SingleCylinder',
    radii: [[1]],
    positions: [[[0, 0, 0]]],
    positions2: [[[0, 4, 0]]],
    nbMol: 3,
    jitterMax: [1, 1, 0],
  },
  rods: {
    type: 'MultiCylinder',
    radii: [[1, 0.5]],
    positions: [
      [
        [0, 0, 0],
        [0, 2, 0],
      ],
    ],
    positions2: [
      [
        [0, 2, 0],
        [2, 2, 0],
      ],
    ],
    count: 3,
  },
  dimer: {
    Type: 'MultiSphere',
    radii: [{ radii: [1, 1] }],
    positions: [{ coords: [0, 0, 0, 1, 0, 0] }],
    nbMol: 3,
    sphereFile: null,
  },
  elbow: { Type: 'Mesh', meshFile: 'shapes/elbow.obj', nbMol: 3 },
  snake: { include: 'snake.json', name: 'snake' },
};
const old = {
  recipe: { name: 'old', version: '1.2', paths: [['shapes', 'geometry/meshes']] },
  options: {
    boundingBox: [
      [-20, -20, -20],
      [20, 20, 20],
    ],
    use_periodicity: true,
    smallestProteinSize: 2,
    cancelDialog: false,
  },
  gradients: { centre: { mode: 'radial', radius: 18, weight_mode: 'square', gblob: 4 } },
  cytoplasme: { ingredients },
  compartments: {
    space: {
      geom: 'cell.obj',
      surface: { ingredients: { hub: { radii: [[0.5]], nbMol: 6, offset: [1, 0, 0] } } },
    },
    include: [{ from: 'more.json' }],
  },
};
const assets = {
  'elbow.obj': elbowObj(),
  'cell.obj': cubeObj(6),
  'core.obj': cubeObj(3),
  'snake.json': { Type: 'Grow', radii: [[0.5]], uLength: 2, length: 20, marge: 40, nbMol: 2 },
  'more.json': {
    compartments: {
      core: { rep_file: 'core.obj', interior: { ingredients: { ion: { radii: [[0.3]], nbMol: 9 } } } },
    },
  },
};

test('format 1.0 keeps every shape, amount, partner, gradient and option', () => {
  const { members, space } = planOf(old, { assets });
  const named = Object.fromEntries(members.map((member) => [member.name, member]));
  expect(space).toMatchObject({ spacing: 2, periods: [40, 40, 40] });
  expect([5, 6]).toContain(named.hub.count);
  expect(named).toMatchObject({
    hub: { color: [1, 0.2, 0], priority: -1, wallGap: 4 },
    guest: { mode: { partners: [{ probability: 0.8 }] }, exclusion: { members: [2], probability: 0.5 } },
    brick: {
      shape: {
        bounds: [
          [-0.5, -1, -1.5],
          [0.5, 1, 1.5],
        ],
      },
      orientation: { rule: { range: [0, 1] } },
      gradients: [{ from: { radius: 18 } }],
    },
    rod: {
      shape: {
        cylinders: [
          {
            radius: 1,
            ends: [
              [0, 0, 0],
              [0, 4, 0],
            ],
          },
        ],
      },
      jitter: [1, 1, 0],
    },
    rods: { count: 3, shape: { cylinders: [{ radius: 1 }, { radius: 0.5 }] } },
    dimer: { shape: { kind: 'beads' } },
    elbow: { shape: { kind: 'mesh' } },
    snake: { count: 2, shape: { segments: 10 } },
    hub_2: { region: 'surface', shape: { radius: 0.5 }, orientation: { offset: Float64Array.of(1, 0, 0) } },
    ion: { count: 9 },
  });
  expect(findingsOf(old, { assets })).toMatchObject({ errors: [], warnings: [{ code: 'amounts-added' }] });
});

test('a recipe and its migrated form give the same packing, and migrating again changes nothing', async () => {
  const config = { membrane_containment: 'center' };
  const migrated = readerOf(old, { assets, config }).migrated();
  expect(migrated.objects.elbow.representations.mesh).toEqual({
    path: 'geometry/meshes',
    name: 'elbow.obj',
    format: '.obj',
  });
  expect((await packed(migrated, { assets })).text).toBe((await packed(old, { assets, config })).text);
  expect(readerOf(migrated).migrated()).toEqual(migrated);
});

test('an inherited partner table is merged before it becomes a list, and a null still overrides', () => {
  const recipe = boxOf(
    99,
    {
      hub: { radius: 1 },
      base: {
        radius: 1,
        cutoff_boundary: 3,
        packing_mode: 'closePartner',
        partners: { names: ['hub'], positions: [[0, 2, 0]] },
      },
      child: { inherit: 'base', cutoff_boundary: null, partners: { probability_binding: 0.9 } },
    },
    { format_version: '2.0' },
  );
  const { objects } = readerOf(recipe).migrated();
  expect(objects.base.partners).toEqual([{ name: 'hub', binding_probability: 0.5, position: [0, 2, 0] }]);
  expect(objects.child).toEqual({
    inherit: 'base',
    cutoff_boundary: null,
    partners: [{ name: 'hub', binding_probability: 0.9, position: [0, 2, 0] }],
  });
});

test.each([
  [{ nbMol: -1 }, '/nbMol', 'at least 0'],
  [{ jitterMax: [1, 'x', 1] }, '/jitterMax/1', 'Expected a number'],
  [{ radii: [[-3]] }, '/radii/0/0', 'greater than 0'],
  [{ radii: null }, '/radii', 'needs a "radius"'],
  [{ Type: 'SingleSpere' }, '/Type', 'Did you mean "SingleSphere"?'],
  [{ count: 5 }, '/nbMol', 'their values differ'],
  [{ packingMode: 'closePartner', partners_name: ['hubb'] }, '/partners_name/0', 'Did you mean "hub"?'],
  [{ Type: 'MultiSphere', sphereFile: 'autoPACKserver/trees/a.sph' }, '/sphereFile', '"a.sph"'],
  [{ include: 'none.json' }, '/include', '"none.json" is missing'],
])('the fault in %j points into the original', (fields, key, words) => {
  const recipe = {
    recipe: { name: 'old' },
    cytoplasme: { ingredients: { hub: { ...ingredients.hub, ...fields } } },
  };
  expect(findingsOf(recipe).errors).toMatchObject([
    { path: `/cytoplasme/ingredients/hub${key}`, message: expect.stringContaining(words) },
  ]);
});

test('a fault in an included file names that file, and a circle of includes is one', () => {
  const including = (content) =>
    findingsOf(
      { recipe: { name: 'old' }, cytoplasme: { ingredients: { a: { include: 'a.json' } } } },
      { assets: { 'a.json': content } },
    );
  expect(including({ radii: [[1]], nbJitter: 0 }).errors).toMatchObject([
    { file: 'a.json', path: '/nbJitter', line: 7 },
  ]);
  expect(including('{"radii": }').errors).toMatchObject([{ file: 'a.json', line: 1, column: 11 }]);
  expect(including({ include: 'a.json' }).errors).toMatchObject([
    { message: expect.stringContaining('circle') },
  ]);
  expect(including({ radii: [[1]], nbMoll: 3 }).warnings).toMatchObject([
    { file: 'a.json', message: expect.stringContaining('Did you mean "nbMol"?') },
    { code: 'box-assumed' },
  ]);
});

/** Format 1.0 and its kin, as Mesoscope, autoPACK and cellPACK Studio write them. */
import { describe, expect, test } from 'vitest';
import { pdbOf } from '../../support/molecules.js';
import { boxOf, findingsOf, packed, planOf, readerOf } from '../../support/recipes.js';
import { apart, cubeObj } from '../../support/solids.js';
import { centredBox, codesOf, cubeDae, oldOf, PAIR, ROD } from './support.js';

const ball = { radii: [[1]], nbMol: 5 };
const inCell = (cell, regions = { interior: { ingredients: { it: ball } } }) =>
  oldOf({}, { compartments: { cell: { ...cell, ...regions } } });
const memberOf = (recipe, options, name = 'it') =>
  planOf(recipe, options).members.find((member) => member.name === name);

test('a fault in an overwritten key points to the overwrite, and the 2.1 name replaces the old', () => {
  const including = (overwrite) => [
    oldOf({ it: { include: 'a.json', overwrite } }),
    { assets: { 'a.json': ball } },
  ];
  expect(memberOf(...including({ count: 8 })).count).toBe(8);
  expect(findingsOf(...including({ nbMol: -1 })).errors).toMatchObject([
    { path: '/cytoplasme/ingredients/it/overwrite/nbMol' },
  ]);
});

test.each([
  [{ mode: '-X' }, (t) => t],
  [{ mode: 'X', weight_mode: 'gauss' }, (t) => Math.exp(-((4 * (t - 0.5)) ** 2))],
  [{ mode: 'X', weight_mode: 'half-gauss', gblob: 3 }, (t) => Math.exp(-(((3 * t) / 2) ** 2))],
  [{ mode: 'direction', direction: [1, 0, 0] }, (t) => 1 - Math.abs(2 * t - 1)],
])('the gradient %j follows its formula', async (g, weight) => {
  const it = { radii: [[0.1]], nbMol: 8000, packingMode: 'gradient', gradient: 'g' };
  const { named } = await packed(oldOf({ it }, { gradients: { g } }));
  const weights = Array.from({ length: 500 }, (_, step) => weight((step + 0.5) / 500));
  const total = (values) => values.reduce((sum, value) => sum + value, 0);
  for (const fifth of [0, 1, 2, 3, 4]) {
    const share = named.it.positions.filter(([x]) => Math.floor((x + 100) / 40) === fifth).length / 8000;
    expect(
      Math.abs(share - total(weights.slice(100 * fifth, 100 * fifth + 100)) / total(weights)),
    ).toBeLessThan(0.02);
  }
});

test.each(['linear', 'gauss', 'half-gauss'])(
  'a radial %s gradient ends at its radius',
  async (weight_mode) => {
    const gradients = { g: { mode: 'radial', direction: [50, 0, 0], radius: 30, weight_mode } };
    const { named } = await packed(
      oldOf({ it: { ...ball, nbMol: 300, packingMode: 'gradient', gradient: 'g' } }, { gradients }),
    );
    expect(named.it.positions.filter((at) => apart(at, [50, 0, 0]) < 30)).toHaveLength(300);
  },
);

describe('an ingredient without beads', () => {
  const bare = { Type: 'MultiSphere', nbMol: 2, positions: [], radii: [], source: { pdb: '9abc', bu: '' } };
  const it = { ...bare, molecularweight: 1000, encapsulatingRadius: 25 };

  test('is its structure, else a sphere of its weight, else of its encapsulating radius', () => {
    const options = { assets: { '9ABC.pdb': ROD } };
    expect([memberOf(oldOf({ it }), options).type, codesOf(oldOf({ it }), options)]).toEqual([
      'structure',
      [],
    ]);
    expect((4 / 3) * Math.PI * memberOf(oldOf({ it })).shape.radius ** 3).toBeCloseTo(1210, 1);
    expect(memberOf(oldOf({ it: { ...it, molecularweight: 0 } })).shape.radius).toBe(25);
    expect(codesOf(oldOf({ it }))).toEqual(['shape-assumed']);
  });

  test('needs no shape if it has no copies, and a density map is no structure', () => {
    expect(findingsOf(oldOf({ ball, it: { ...bare, nbMol: 0 } }))).toEqual({ errors: [], warnings: [] });
    const reader = readerOf(oldOf({ it: { ...it, source: { pdb: 'EMD-5239' } } }));
    reader.plan(1);
    expect(reader.wanted).toEqual([]);
  });

  test('is taken as it stands without a warning when it asks for that', () => {
    const asking = (source) =>
      codesOf(oldOf({ it: { ...bare, source: { pdb: 'a.pdb', ...source } } }), { assets: { 'a.pdb': PAIR } });
    expect([asking({ bu: 'AU' }), asking({})]).toEqual([[], ['assembly-differs']]);
  });

  test('says so when its selection is more than chains', () => {
    const recipe = oldOf({ it: { ...bare, source: { pdb: 'a.pdb', bu: 'BU1', selection: '10-20 and :A' } } });
    expect(codesOf(recipe, { assets: { 'a.pdb': PAIR } })).toEqual(['value-assumed']);
  });
});

test("the source's offset is preferred, and counts from the mean of the atoms even in an OPM file", () => {
  const dummy = (name, z) => ({ name, residueName: 'DUM', at: [0, 0, z] });
  const assets = {
    'a.pdb': pdbOf([{ name: 'C1', element: 'C', at: [0, 0, 30] }, dummy('N', -15), dummy('O', 15)]),
  };
  const standing = (offset) =>
    inCell(
      { radius: 50 },
      {
        surface: {
          ingredients: {
            it: { radii: [], offset: [9, 9, 9], source: { pdb: 'a.pdb', transform: { offset } } },
          },
        },
      },
    );
  const { orientation, molecule } = memberOf(standing([0, 0, 30]), { assets });
  expect([[...orientation.offset], molecule.origin]).toEqual([
    [0, 0, 30],
    [0, 0, 30],
  ]);
  expect(memberOf(standing([0, 0, 0]), { assets }).molecule.origin).toEqual([0, 0, 0]);
  expect(codesOf(standing([0, 0, 30]), { assets })).toEqual(['transform-ignored']);
});

test('inline spheres serve when their file is missing, and Actine is a fibre', () => {
  const it = { Type: 'MultiSphere', sphereFile: 'gone.sph', positions: [[[0, 0, 0]]], radii: [[2]] };
  expect([...memberOf(oldOf({ it })).shape.beads]).toEqual([0, 0, 0, 2]);
  expect(memberOf(oldOf({ it: { ...ball, Type: 'Actine', length: 30 } })).type).toBe('grow');
});

test('a matrix of partners_position gives the side, and its rotation is reported', () => {
  const turned = [
    [0, -1, 0, 0],
    [1, 0, 0, 7],
    [0, 0, 1, 0],
    [0, 0, 0, 1],
  ];
  const it = {
    ...ball,
    packingMode: 'closePartner',
    partners_name: ['hub'],
    partners_weight: 0,
    partners_position: [[turned]],
  };
  expect([...memberOf(oldOf({ hub: ball, it })).mode.partners[0].side]).toEqual([0, 1, 0]);
  expect(codesOf(oldOf({ hub: ball, it }))).toEqual(['transform-ignored']);
});

test("metaballs keep their coordinates, and those within a sibling's are nested in it", async () => {
  const metaball = (x, radius, it) => ({
    geom_type: 'mb',
    geom: 'mb',
    mb: { positions: [x, 0, 0], radii: [radius] },
    interior: { ingredients: it },
  });
  const { named } = await packed(
    oldOf({}, { compartments: { core: metaball(30, 20, { it: ball }), cell: metaball(10, 80, {}) } }),
  );
  expect(named.core).toMatchObject({ parent: 'cell', positions: [[30, 0, 0]] });
  expect(named.it.placed).toBe(5);
});

test('several metaballs are the union of their balls', async () => {
  const cell = { geom_type: 'mb', mb: { positions: [-30, 0, 0, 50, 0, 0], radii: [45, '45'] } };
  const { positions } = (
    await packed(inCell(cell, { interior: { ingredients: { it: { ...ball, nbMol: 200 } } } }))
  ).named.it;
  const [left, right] = [-30, 50].map((x) => positions.filter((at) => apart(at, [x, 0, 0]) < 45));
  expect(new Set([...left, ...right]).size).toBe(200);
  expect(Math.min(left.length, right.length)).toBeGreaterThan(70);
});

test('COLLADA transforms compose from the innermost node outwards', async () => {
  const inner = '<matrix>1 0 0 20 0 1 0 0 0 0 1 0 0 0 0 1</matrix><scale>2 1 1</scale>';
  const assets = { 'a.dae': cubeDae(5, '<translate>0 0 50</translate><rotate>0 0 1 90</rotate>', inner) };
  const { shape } = memberOf(
    inCell({ geom: 'a.dae' }),
    { assets, config: { mesh_transforms: true } },
    'cell',
  );
  expect(apart(shape.mesh.centre, [0, 20, 50])).toBeLessThan(1e-9);
  expect(shape.mesh.radius).toBeCloseTo(Math.hypot(5, 10, 5));
});

describe("the config's compartments", () => {
  const recipe = inCell({ geom_type: 'file', geom: 'gone.dae' });
  const setting = (cell) => ({ config: { compartments: { cell } }, assets: { 'a.obj': cubeObj(30) } });

  test('give a shape, in place of any other, and travel through migration', () => {
    expect(memberOf(recipe, setting({ radius: 40 }), 'cell').shape).toEqual({ kind: 'sphere', radius: 40 });
    expect(memberOf(recipe, setting({ mesh: 'a.obj' }), 'cell').measures.volume).toBeCloseTo(60 ** 3);
    expect(memberOf(readerOf(recipe, setting({ radius: 40 })).migrated(), {}, 'cell').shape.radius).toBe(40);
  });

  test("give lipids a bilayer's thickness, in place of the editor's default", () => {
    const thin = inCell({ radius: 60, thickness: 7.5 });
    expect(memberOf(thin, {}, 'cell').membrane.thickness).toBe(7.5);
    expect(memberOf(thin, setting({ lipids: true }), 'cell').membrane).toMatchObject({
      thickness: 40,
      bilayer: {},
    });
  });

  test.each([
    [{ cel: { radius: 9 } }, '/compartments/cel', 'Did you mean "cell"?'],
    [{ cell: { mesh: 'b.obj' } }, '/compartments/cell/mesh', '"b.obj" is missing'],
    [{ cell: { radius: 9, mesh: 'a.obj' } }, '/compartments/cell/mesh', 'not both'],
  ])('refuse %j', (compartments, path, words) => {
    expect(findingsOf(inCell({}), { config: { compartments } }).errors).toMatchObject([
      { file: 'config', path, message: expect.stringContaining(words) },
    ]);
  });
});

test("cellPACK Studio's spellings are read without a warning", () => {
  const collision = { positions: [[[0, 0, 0]]], radii: [[2]], name: '', format: '' };
  const recipe = boxOf(centredBox(50), {
    hub: {
      type: 'multi_sphere',
      representations: { collision, mesh: null, active: 'collision' },
      partners: { all_partners: [] },
    },
    it: { radius: 1, packing_mode: 'closePartner', partners: { all_partners: [{ name: 'hub' }] } },
  });
  recipe.composition.space.name = 'space';
  expect(findingsOf(recipe)).toEqual({ errors: [], warnings: [] });
  expect(memberOf(recipe).mode.partners).toMatchObject([{ members: [0] }]);
});

import { describe, expect, test } from 'vitest';
import { pack } from '../../src/index.js';
import { beadObject, exported } from '../export/support.js';
import { coil, pdbOf, structure } from '../support/molecules.js';
import { boxOf, cellOf, findingsOf, packed, planOf, readerOf } from '../support/recipes.js';
import { cubeObj, meshObject } from '../support/solids.js';

const BALL = (4 / 3) * Math.PI;
const countOf = (recipe, options) => planOf(recipe, options).members.at(-1).count;
const glycines = Array.from({ length: 40 }, (_, at) => ({
  name: ['N', 'CA', 'C', 'O'][at % 4],
  residueName: 'GLY',
  residue: at >> 2,
  at: [1.4 * at, 0, 0],
}));
const assets = { 'gly.pdb': pdbOf(glycines), 'coil.pdb': pdbOf(coil(60, 1)) };

test.each([
  ['a sphere', { radius: 2 }, 8 * BALL],
  [
    'a cube',
    {
      type: 'single_cube',
      bounds: [
        [0, 0, 0],
        [2, 3, 4],
      ],
    },
    24,
  ],
  [
    'beads, which count once where they overlap',
    beadObject([
      [0, 0, 0, 2],
      [0.5, 0, 0, 1],
    ]),
    8 * BALL,
  ],
  ['spheres that vary', { size_options: { distribution: 'uniform', min: 1, max: 3 } }, 10 * BALL],
])('volume_fraction of %s', (_name, object, volume) => {
  expect(countOf(boxOf(100, { it: { ...object, volume_fraction: 0.1 } })) / (1e5 / volume)).toBeCloseTo(1, 2);
});

test("volume_fraction is of the region's own volume", () => {
  expect(
    countOf(cellOf(100, { radius: 40 }, { interior: { it: { radius: 2, volume_fraction: 0.2 } } })),
  ).toBeCloseTo(1600, -0.5);
});

test('mass_concentration counts a residue whole, with the hydrogens that its file lacks', () => {
  const count = countOf(boxOf(300, { it: structure('gly.pdb', {}, { mass_concentration: 100 }) }), {
    assets,
  });
  expect(count).toBeCloseTo((100 / 570.5) * 6.022e-4 * 300 ** 3, -0.5);
});

test.each([
  [boxOf(50, { it: { radius: 1, mass_concentration: 5 } }), /has no atoms, so its mass is unknown/],
  [
    cellOf(50, { radius: 20 }, { surface: { it: { radius: 1, volume_fraction: 0.1 } } }),
    /A membrane has no volume/,
  ],
  [boxOf(50, { it: { radius: 1, volume_fraction: 30 } }), /Must be at most 1/],
  [boxOf(50, { it: { radius: 1, color: 'reddish' } }), /"#rrggbb"/],
])('what cannot be meant is an error: %#', (recipe, message) => {
  expect(findingsOf(recipe).errors.map((fault) => fault.message)).toEqual([expect.stringMatching(message)]);
});

test('a colour may be hexadecimal', () => {
  expect(
    planOf(boxOf(9, { a: { radius: 1, color: '#FF3300' }, b: { radius: 1, color: '#f30' } })).members.map(
      ({ color }) => color,
    ),
  ).toEqual(Array(2).fill([1, 0.2, 0]));
});

describe.each([
  ['nm', 10],
  ['um', 1e4],
])('a recipe in %s', (unit, angstroms) => {
  function inUnits(scale, top) {
    const l = (length) => (Array.isArray(length) ? length.map(l) : length / scale);
    const regions = {
      interior: {
        protein: structure(
          'coil.pdb',
          { transform: { translate: l([2, 0, 0]) } },
          { molarity: 0.02, atom_radius: l(2), cutoff_surface: l(15) },
        ),
      },
      surface: {
        pump: beadObject(
          l([
            [0, 0, 0, 4],
            [6, 0, 0, 2],
          ]),
          { count: 5, offset: l([0, 0, 3]) },
        ),
      },
      exterior: {
        post: {
          type: 'single_cylinder',
          radius: l(3),
          bounds: l([
            [0, 0, 0],
            [0, 0, 8],
          ]),
          position: l([70, 70, 70]),
        },
        drop: {
          size_options: { distribution: 'normal', mean: l(4), std: l(1) },
          count: 9,
          packing_mode: 'gradient',
          gradient: 'g',
        },
        fibre: { type: 'grow', radius: l(2), uLength: l(5), length: l(40), count: 2 },
      },
    };
    const gradients = { g: { mode: 'radial', mode_settings: { center: l([80, 0, 0]), radius: l(60) } } };
    return [
      cellOf(
        l([
          [-80, -80, -80],
          [80, 80, 80],
        ]),
        meshObject('cell.obj'),
        regions,
        { gradients, ...top },
      ),
      { assets: { ...assets, 'cell.obj': cubeObj(l(50)) } },
    ];
  }

  test('packs as its twin in ångström does, with json and csv in its unit and the rest converted', async () => {
    const [scaled, plain] = [await exported(...inUnits(angstroms, { unit })), await exported(...inUnits(1))];
    expect([scaled.unit, plain.unit, scaled.boundingBox[1][0]]).toEqual([unit, undefined, 80 / angstroms]);
    const lengths = ({ ingredients }, scale) =>
      ingredients
        .flatMap(({ positions, radii = [], paths = [], radius }) => [positions, radii, paths, radius].flat(3))
        .map((value) => (value * scale).toFixed(6));
    expect(lengths(scaled, angstroms)).toEqual(lengths(plain, 1));
    expect(scaled.named.protein).toMatchObject({ placed: 12, origin: plain.named.protein.origin });
    expect((await scaled.write('csv')).toString()).toContain(`,${scaled.named.drop.positions[0]},`);
    for (const format of ['cif', 'simularium'])
      expect((await scaled.write(format)).toString()).toBe((await plain.write(format)).toString());
  });

  test('keeps its numbers when it is migrated, and the library gives them too', async () => {
    const recipe = boxOf(7, { it: { radius: 0.3, position: [1.1, 2, 3] } }, { unit });
    expect(readerOf(recipe).migrated()).toEqual(recipe);
    const [{ ingredients }] = (await pack(recipe)).replicates;
    expect([ingredients[0].radius, ...ingredients[0].positions]).toEqual([0.3, 1.1, 2, 3]);
    expect((await packed(recipe)).plan.members[0].shape.radius).toBe(0.3 * angstroms);
  });
});

import { describe, expect, test } from 'vitest';
import { pack } from '../../src/index.js';
import { Scene } from '../../src/packing/verify/scene.js';
import { findViolation } from '../../src/packing/verify/verify.js';
import { ballsOf } from '../support/brute-force.js';
import { describeWithData } from '../support/data.js';
import {
  coil,
  dataFiles,
  leastGap,
  leastGapAmong,
  pdbOf,
  placedAtoms,
  shell,
  structure,
} from '../support/molecules.js';
import { boxOf, cellOf, packed } from '../support/recipes.js';
import { add, apart, cubeObj, degreesBetween, meshObject, size, turned } from '../support/solids.js';
import { mean } from '../support/statistics.js';

const ATOMS = { big: coil(120, 1), small: coil(30, 2) };
const assets = { 'big.pdb': pdbOf(ATOMS.big), 'small.pdb': pdbOf(ATOMS.small), 'cube.obj': cubeObj(25) };
const big = (rest) => structure('big.pdb', {}, rest);
const small = (rest) => structure('small.pdb', {}, rest);
const CENTRED = [
  [-40, -40, -40],
  [40, 40, 40],
];

const bodiesOf = ({ ingredients }, radius) =>
  ingredients.flatMap((entry) =>
    entry.origin ? placedAtoms(entry, ATOMS[entry.name], radius) : ballsOf([entry]).map((ball) => [ball]),
  );

function expectJustApart(result, radius) {
  const gap = leastGapAmong(result, bodiesOf(result, radius));
  expect(gap).toBeGreaterThan(-1e-8);
  expect(gap).toBeLessThan(0.1);
}

test.each([false, true])(
  'no two atoms overlap in a full box, and some all but touch (periodic: %s)',
  async (periodic) => {
    const objects = {
      big: big({ count: 25 }),
      small: small({ count: 60 }),
      ion: { radius: 1.5, count: 100 },
    };
    const result = await packed(boxOf(50, objects, { options: { use_periodicity: periodic } }), { assets });
    expect(result.ingredients.map(({ placed, atoms }) => [placed, atoms])).toEqual([
      [25, 120],
      [60, 30],
      [100, undefined],
    ]);
    expect(
      result.named.big.origin.map((value, axis) => value - mean(ATOMS.big.map(({ at }) => at[axis]))),
    ).toEqual(Array(3).fill(expect.closeTo(0, 9)));
    expectJustApart(result);
  },
);

test('a structure that is longer than a periodic box keeps clear of its own image', async () => {
  const atoms = Array.from({ length: 30 }, (_, step) => ({
    name: 'C',
    element: 'C',
    at: [1.5 * step, 0, 0],
  }));
  for (let seed = 0; seed < 10; seed++) {
    const recipe = boxOf(
      [
        [0, 0, 0],
        [12, 12, 12],
      ],
      { rod: structure('rod.pdb', {}, { count: 1 }) },
      { options: { use_periodicity: true } },
    );
    const { named } = await packed(recipe, { assets: { 'rod.pdb': pdbOf(atoms) }, seed });
    const [own] = placedAtoms(named.rod, atoms);
    const result = { boundingBox: recipe.bounding_box, periodic: true };
    for (const [index, atom] of own.entries())
      expect(leastGap(result, [atom], own.slice(index + 4))).toBeGreaterThan(0);
  }
});

test("atom_radius keeps centres twice that far apart, and an object's overrides the config's", async () => {
  const recipe = boxOf(
    50,
    { small: small({ count: 70, atom_radius: 2.5 }) },
    { options: { atom_radius: 0.5 } },
  );
  expectJustApart(await packed(recipe, { assets }), 2.5);
});

test.each([
  ['sphere', { radius: 30 }, (point) => 30 - size(point)],
  ['mesh', meshObject('cube.obj'), (point) => 25 - Math.max(...point.map(Math.abs))],
])('every atom keeps to its side of a %s', async (_name, cell, depth) => {
  const result = await packed(
    cellOf(CENTRED, cell, {
      interior: { big: big({ count: 15 }) },
      exterior: { small: small({ count: 150 }) },
    }),
    { assets },
  );
  const depths = (name) =>
    placedAtoms(result.named[name], ATOMS[name])
      .flat()
      .map(({ centre, radius }) => depth(centre) - radius);
  expect([result.named.big.placed, result.named.small.placed]).toEqual([15, 150]);
  expect(Math.min(...depths('big'))).toBeGreaterThan(-1e-8);
  expect(Math.min(...depths('big'))).toBeLessThan(1);
  expect(Math.max(...depths('small'))).toBeLessThan(-1.2);
});

test('on a membrane its z follows the normal, and in a leaflet an atom rests against it', async () => {
  const regions = {
    surface: { big: big({ count: 8, perturb_axis_amplitude: 0 }) },
    outer_leaflet: { small: small({ count: 12 }) },
  };
  const result = await packed(cellOf(CENTRED, { radius: 25 }, regions), { assets });
  const { positions, rotations } = result.named.big;
  expect(positions.map((at, copy) => degreesBetween(at, turned(rotations[copy], [0, 0, 1])))).toEqual(
    Array(8).fill(expect.closeTo(0, 3)),
  );
  const heights = placedAtoms(result.named.small, ATOMS.small).map((atoms) =>
    Math.min(...atoms.map(({ centre, radius }) => size(centre) - radius - 25)),
  );
  expect(heights).toEqual(Array(12).fill(expect.closeTo(0, 3)));
  expect(leastGapAmong(result, bodiesOf(result))).toBeGreaterThan(0);
});

test('a partner touches its structure, atom to atom', async () => {
  const objects = {
    big: big({ count: 3 }),
    small: small({ count: 9, packing_mode: 'closePartner', partners: [{ name: 'big' }] }),
  };
  const result = await packed(boxOf(100, objects), { assets });
  const hubs = placedAtoms(result.named.big, ATOMS.big).flat();
  expect(placedAtoms(result.named.small, ATOMS.small).map((atoms) => leastGap(result, atoms, hubs))).toEqual(
    Array(9).fill(expect.closeTo(0, 4)),
  );
});

test('structures follow a gradient, and "whole" keeps every atom in the box', async () => {
  const rest = {
    gradients: { g: { mode: 'X', weight_mode: 'cube' } },
    options: { box_containment: 'whole' },
  };
  const { named } = await packed(
    boxOf(200, { small: small({ count: 300, packing_mode: 'gradient', gradient: 'g' }) }, rest),
    { assets },
  );
  expect(mean(named.small.positions.map(([x]) => x))).toBeLessThan(60);
  const margins = placedAtoms(named.small, ATOMS.small)
    .flat()
    .flatMap(({ centre, radius }) => centre.map((value) => Math.min(value, 200 - value) - radius));
  expect(margins.reduce((least, margin) => Math.min(least, margin))).toBeGreaterThan(-1e-8);
});

describe('densify', () => {
  const crowded = (count, densify) =>
    boxOf(36, { small: small({ count }) }, { options: { use_periodicity: true, densify } });

  test('places more structures than insertion can, none overlapping', async () => {
    const inserted = (await packed(crowded(98, false), { assets })).named.small.placed;
    const result = await packed(crowded(98, true), { assets });
    expect(result.named.small.placed).toBeGreaterThan(1.15 * inserted);
    expectJustApart(result);
  });

  test('works among spheres and within a membrane', async () => {
    const regions = { interior: { big: big({ count: 12 }), ball: { radius: 5, count: 14 } } };
    const result = await packed(cellOf(CENTRED, { radius: 24 }, regions, { options: { densify: true } }), {
      assets,
    });
    expect([result.named.big.placed, result.named.ball.placed]).toEqual([12, 14]);
    expect(leastGapAmong(result, bodiesOf(result))).toBeGreaterThan(-1e-8);
  });
});

test.each([false, true])('the bytes do not depend on the threads (densify: %s)', async (densify) => {
  const recipe = boxOf(
    170,
    { small: small({ count: 2500 }) },
    { options: { use_periodicity: true, densify } },
  );
  const [alone, shared] = await Promise.all(
    [1, 2].map(async (threads) =>
      Buffer.from(
        await (
          await pack(recipe, { assets: { 'small.pdb': assets['small.pdb'] }, seed: 3, threads })
        ).toBytes('csv'),
      ),
    ),
  );
  expect(alone.toString().split('\n')).toHaveLength(2502);
  expect(alone.equals(shared)).toBe(true);
});

test('the verifier finds two atoms that overlap by a hair, across a periodic wall', async () => {
  const objects = {
    big: big({ count: 1 }),
    small: small({ count: 1, packing_mode: 'closePartner', partners: [{ name: 'big' }] }),
  };
  const result = await packed(boxOf(80, objects, { options: { use_periodicity: true } }), { assets });
  const { plan, packing } = result;
  const [ours, theirs] = bodiesOf(result);
  const [[a, b]] = ours
    .flatMap((one) => theirs.map((other) => [one, other]))
    .filter(([one, other]) => leastGap(result, [one], [other]) < 1e-4);
  const towards = add(a.centre, b.centre, -1).map((value) => value - 80 * Math.round(value / 80));
  // The point of contact goes onto a corner of the box.
  const shift = (member, by) =>
    packing.members[member].positions.set(
      add([...packing.members[member].positions], by).map((value) => (value + 160) % 80),
    );
  for (const member of [0, 1]) shift(member, add([0, 0, 0], a.centre, -1));
  expect(findViolation(new Scene(plan, packing))).toBeUndefined();
  shift(
    1,
    towards.map((value) => value * 1e-5),
  );
  expect(findViolation(new Scene(plan, packing))).toMatch(/copy 0 of "\w+" overlaps copy 0/);
});

describe('a cage', () => {
  const inside = async (window) => {
    const objects = {
      cage: structure('cage.pdb', {}, { count: 1 }),
      ball: { radius: 2, count: 300 },
      small: small({ count: 30 }),
    };
    const { named } = await packed(boxOf(160, objects, { options: { box_containment: 'whole' } }), {
      assets: { ...assets, 'cage.pdb': pdbOf(shell(45, window)) },
    });
    const count = [...named.ball.positions, ...named.small.positions].filter(
      (at) => apart(at, named.cage.positions[0]) < 42,
    ).length;
    return { count, cages: named.cage.placed };
  };

  test.each([0, 9])('is solid if its windows, of radius %d, keep out a ball of radius 10', async (window) => {
    expect(await inside(window)).toEqual({ count: 0, cages: 1 });
  });

  test('is filled if its windows let that ball in', async () => {
    expect((await inside(16)).count).toBeGreaterThan(10);
  });

  test('is not laid over what was packed before it', async () => {
    const objects = {
      cage: structure('cage.pdb', {}, { count: 30 }),
      ball: { radius: 0.5, count: 12, priority: -1 },
    };
    const { named } = await packed(boxOf(120, objects), { assets: { 'cage.pdb': pdbOf(shell(20)) } });
    expect(named.cage.placed).toBeGreaterThan(15);
    expect(
      named.ball.positions.filter((at) => named.cage.positions.some((centre) => apart(at, centre) < 20)),
    ).toEqual([]);
  });
});

test('a large sphere tree is packed as one solid, with the same guarantees', async () => {
  const beads = coil(300, 7).map(({ at }, index) => ({
    centre: add(at, [40, -25, 60], -1),
    radius: 0.5 + (index % 3),
  }));
  const packing = {
    positions: [beads.map(({ centre }) => centre)],
    radii: [beads.map(({ radius }) => radius)],
  };
  const result = await packed(
    boxOf(60, { tree: { type: 'multi_sphere', count: 20, representations: { packing } } }),
  );
  const { positions, rotations } = result.named.tree;
  const bodies = positions.map((at, copy) =>
    beads.map(({ centre, radius }) => ({ centre: add(at, turned(rotations[copy], centre)), radius })),
  );
  expect([
    bodies.length,
    result.plan.members[0].shape.union !== undefined,
    result.packing.members[0].shape.beads.length,
  ]).toEqual([20, true, 1200]);
  expect(leastGapAmong(result, bodies)).toBeGreaterThan(-1e-8);
});

describeWithData('real structures', () => {
  test('the 16 million atoms of 1m4x pack without being written out', async () => {
    const objects = {
      capsid: structure('1m4x.cif.gz', { assembly: 1 }, { count: 2 }),
      protein: structure('1crn.pdb', {}, { count: 400 }),
    };
    const { named, plan } = await packed(boxOf(3000, objects), {
      assets: dataFiles('structures/1m4x.cif.gz', 'structures/1crn.pdb'),
    });
    expect([named.capsid.atoms, named.capsid.placed, named.protein.placed]).toEqual([1680 * 9693, 2, 400]);
    expect(plan.members[0].shape.union.clusters.map(({ cluster }) => cluster.balls.length / 4)).toEqual([
      9693,
    ]);
  });

  test.each([
    ['2buk.pdb.gz', 55],
    ['1ihm.pdb.gz', 100],
  ])('nothing is packed within the capsid of %s', async (name, hollow) => {
    const objects = {
      capsid: structure(name, { assembly: 1 }, { position: [0, 0, 0] }),
      ball: { radius: 3, count: 2000 },
    };
    const { named } = await packed(
      boxOf(
        [-2, 2].map((side) => Array(3).fill(side * hollow)),
        objects,
      ),
      { assets: dataFiles(`structures/${name}`) },
    );
    expect([named.ball.placed, named.ball.positions.filter((at) => size(at) < hollow)]).toEqual([2000, []]);
  });
});

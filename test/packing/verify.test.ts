import { expect, test } from 'vitest';
import { Scene } from '../../src/packing/verify/scene.js';
import { findViolation } from '../../src/packing/verify/verify.js';
import { boxOf, cellOf, equalSpheres, packed } from '../support/recipes.js';
import { ASSETS, cubeObj, meshObject, SHAPES } from '../support/solids.js';

/** What the verifier says, in three shares, once `spoil` has had the members by name. */
async function verdict(recipe, options, spoil) {
  const { plan, packing } = await packed(recipe, {
    assets: { ...ASSETS, 'cube.obj': cubeObj(8) },
    ...options,
  });
  function inShares() {
    const scene = new Scene(plan, packing);
    return [0, 1, 2].map((index) => findViolation(scene, { index, of: 3 })).filter(Boolean);
  }
  expect(inShares()).toEqual([]);
  spoil(Object.fromEntries(packing.members.map((member) => [member.name, member])));
  return inShares().join();
}

test.each(Object.keys(SHAPES))('a sphere moved into a %s is found', async (name) => {
  const recipe = boxOf(30, {
    body: { ...SHAPES[name].object, count: 20 },
    speck: { radius: 0.01, count: 20 },
  });
  expect(
    await verdict(recipe, {}, ({ body, speck }) => speck.positions.set(body.positions.subarray(9, 12))),
  ).toContain('overlaps');
});

test('an overlap of a millionth is found among many spheres', async () => {
  const { plan, packing } = await packed(equalSpheres(60_000, 0.01));
  const { positions } = packing.members[0];
  positions.set([positions[3000] + 0.999999, positions[3001], positions[3002]]);
  expect(findViolation(new Scene(plan, packing))).toMatch(/copy (0|1000) .* overlaps copy (0|1000) /);
});

test('two rods that cross near their tips are found in a crowd of rods', async () => {
  const bounds = [-10, 10].map((z) => [0, 0, z]);
  const recipe = boxOf(70, { rod: { type: 'single_cylinder', radius: 1, bounds, count: 600 } });
  const cross = ({ rod }) => {
    rod.positions.set([35, 35, 35, 44.5, 36.99999, 44.5]);
    rod.rotations.set([0, 0, 0, 1, 0, Math.SQRT1_2, 0, Math.SQRT1_2]);
    // The others keep out of the way, still dense enough to share their cells.
    for (let copy = 2; copy < 600; copy++) {
      rod.positions.set([(copy % 25) * 2.5, Math.floor(copy / 25) * 2.5, 12], 3 * copy);
      rod.rotations.set([0, 0, 0, 1], 4 * copy);
    }
  };
  expect(await verdict(recipe, {}, cross)).toMatch(/^copy [01] of "rod" overlaps copy [01] of "rod"/);
});

const two = boxOf(30, { ball: { radius: 1, count: 2 } });
const cell = cellOf(
  [
    [-20, -20, -20],
    [20, 20, 20],
  ],
  { radius: 8 },
  {
    exterior: { outer: { radius: 1, count: 1 } },
    interior: { inner: { radius: 1, count: 1 } },
    surface: { spike: { radius: 1, count: 1 } },
    outer_leaflet: { coat: { radius: 1, count: 1 } },
  },
);
const meshCell = { ...cell, objects: { ...cell.objects, cell: meshObject('cube.obj') } };
const vesicles = { ...cell, objects: { ...cell.objects, cell: { radius: 5, count: 2 } } };
/** Its last bead stands out, and the ball around it is wide. */
const hook = {
  type: 'multi_sphere',
  count: 1,
  representations: {
    packing: {
      positions: [
        [
          [0, 0, 0],
          [0, 1, 0],
          [0, 2, 0],
          [3, 0, 0],
        ],
      ],
      radii: [[0.5, 0.5, 0.5, 0.5]],
    },
  },
};
const withHooks = (recipe) => ({ ...recipe, objects: { ...recipe.objects, inner: hook, outer: hook } });
const unturned = ({ positions, rotations }, x) => {
  positions.set([x, 0, 0]);
  rotations.set([0, 0, 0, 1]);
};
const fibre = boxOf(60, { fibre: { type: 'grow', radius: 0.4, uLength: 1, length: 30, count: 1 } });

test.each([
  [
    'an overlap across a periodic wall',
    two,
    { use_periodicity: true },
    ({ ball }) => ball.positions.set([0.5, 0.5, 9, 29.9, 29.9, 9]),
    'overlaps',
  ],
  ['a centre outside the box', two, {}, ({ ball }) => ball.positions.set([-0.1]), 'outside the box'],
  [
    'a position that is no number',
    two,
    {},
    ({ ball }) => ball.positions.set([Number.NaN]),
    'outside the box',
  ],
  [
    'a body through a wall',
    two,
    { box_containment: 'whole' },
    ({ ball }) => ball.positions.set([0.9]),
    'out of the box',
  ],
  [
    'a body through its membrane',
    cell,
    {},
    ({ inner }) => inner.positions.set([7.1, 0, 0]),
    'crosses a membrane',
  ],
  [
    'a body through its mesh',
    meshCell,
    {},
    ({ inner }) => inner.positions.set([7.1, 0, 0]),
    'crosses a membrane',
  ],
  [
    'an exterior body inside',
    meshCell,
    {},
    ({ outer }) => outer.positions.set([3, 3, 3]),
    'crosses a membrane',
  ],
  [
    'a centre on the wrong side',
    cell,
    { membrane_containment: 'center' },
    ({ inner }) => inner.positions.set([8.1, 0, 0]),
    'beyond a membrane',
  ],
  [
    'one bead through its membrane',
    withHooks(cell),
    {},
    ({ inner }) => unturned(inner, 4.501),
    'crosses a membrane',
  ],
  [
    'one bead through its mesh',
    withHooks(meshCell),
    {},
    ({ inner }) => unturned(inner, 4.501),
    'crosses a membrane',
  ],
  [
    'one bead through from outside',
    withHooks(cell),
    {},
    ({ outer }) => unturned(outer, -11.499),
    'crosses a membrane',
  ],
  ...[
    [0, 0, 1.5, 0],
    [Number.NaN, 0, 0, 1],
  ].map((turn) => [
    `a body thrown out by the quaternion ${turn}`,
    withHooks(cell),
    {},
    ({ inner }) => {
      inner.positions.fill(0);
      inner.rotations.set(turn);
    },
    'crosses a membrane',
  ]),
  ['a surface body adrift', cell, {}, ({ spike }) => spike.positions.set([8.01, 0, 0]), 'not anchored'],
  ['a leaflet body sunk in', cell, {}, ({ coat }) => coat.positions.set([8.9, 0, 0]), 'should rest against'],
  ['a body in the wrong copy', vesicles, {}, ({ inner }) => inner.hosts.set([1]), 'crosses a membrane'],
  [
    'an exterior body in a vesicle',
    vesicles,
    {},
    ({ outer, cell }) => outer.positions.set(cell.positions.subarray(0, 3)),
    'overlaps',
  ],
  ['a torn fibre', fibre, {}, ({ fibre }) => fibre.paths.copyWithin(90, 0, 3), 'wrong length'],
  [
    'a fibre that doubles back',
    fibre,
    {},
    ({ fibre }) => fibre.paths.copyWithin(87, 81, 84).copyWithin(90, 78, 81),
    'overlaps',
  ],
])('%s is found', async (_what, recipe, config, spoil, words) => {
  expect(await verdict(recipe, { config }, spoil)).toContain(words);
});

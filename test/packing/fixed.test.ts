import { expect, test } from 'vitest';
import { overlappingPairs } from '../support/brute-force.js';
import { coil, leastGap, pdbOf, placedAtoms, shell, structure } from '../support/molecules.js';
import { boxOf, cellOf, findingsOf, packed } from '../support/recipes.js';
import { add, apart, boxObj, meshObject, turned } from '../support/solids.js';

const QUARTER_ABOUT_Z = [0, 0, Math.SQRT1_2, Math.SQRT1_2];
const close = (values) => values.map((value) => expect.closeTo(value, 9));
const errorsOf = (recipe) => findingsOf(recipe).errors.map(({ path, message }) => `${path}: ${message}`);

test.each([false, true])(
  'a fixed body stays where it is put, and all others keep clear (densify: %s)',
  async (densify) => {
    const objects = {
      ball: { radius: 4, count: 75, priority: -9 },
      core: { radius: 9, position: [1, 20, 38] },
    };
    const result = await packed(boxOf(40, objects, { options: { use_periodicity: true, densify } }));
    expect(result.named.core).toMatchObject({ requested: 1, positions: [[1, 20, 38]] });
    expect(overlappingPairs(result)).toBe(0);
    expect(result.named.ball.placed).toBeGreaterThan(60);
  },
);

test("a structure keeps its file's coordinates, or turns as it is told", async () => {
  const atoms = coil(50, 1);
  const objects = {
    asGiven: structure('a.pdb', { transform: { center: false } }, { position: [0, 0, 0] }),
    turned: structure(
      'a.pdb',
      { transform: { translate: [5, 0, 0] } },
      { position: [80, 80, 80], rotation: [0, 0, 2, 2] },
    ),
  };
  const { named } = await packed(
    boxOf(
      [
        [10, -50, 10],
        [100, 100, 100],
      ],
      objects,
    ),
    { assets: { 'a.pdb': pdbOf(atoms) } },
  );
  expect(placedAtoms(named.asGiven, atoms)[0].map(({ centre }) => centre)).toEqual(
    atoms.map(({ at }) => close(at)),
  );
  expect(named.turned.rotations).toEqual([close(QUARTER_ABOUT_Z)]);
  const middle = placedAtoms(named.turned, atoms)[0].reduce(
    (sum, { centre }) => add(sum, centre, 1 / 50),
    [0, 0, 0],
  );
  expect(middle).toEqual(close([80, 85, 80]));
});

test('a fixed structure may cross a periodic wall, and even meet its own image', async () => {
  const sheet = Array.from({ length: 400 }, (_, at) => ({
    name: 'C',
    element: 'C',
    at: [2 * (at % 20) - 3, 2 * Math.floor(at / 20), 1],
  }));
  const objects = {
    sheet: structure('s.pdb', { transform: { center: false } }, { position: [0, 0, 0], atom_radius: 1.7 }),
    ball: { radius: 2, count: 400 },
  };
  const result = await packed(boxOf(40, objects, { options: { use_periodicity: true } }), {
    assets: { 's.pdb': pdbOf(sheet) },
  });
  const balls = result.named.ball.positions.map((centre) => ({ centre, radius: 2 }));
  expect(balls).toHaveLength(400);
  expect(leastGap(result, placedAtoms(result.named.sheet, sheet)[0], balls)).toBeCloseTo(0.05, 1);
});

test('packed compartments keep clear of a fixed body', async () => {
  const recipe = cellOf(
    60,
    { radius: 8, count: 25 },
    {
      exterior: { core: { radius: 20, position: [30, 30, 30] } },
      interior: { cargo: { radius: 1, count: 3 } },
    },
  );
  const { named } = await packed(recipe);
  expect(named.cell.placed).toBe(25);
  expect(Math.min(...named.cell.positions.map((at) => apart(at, [30, 30, 30])))).toBeGreaterThanOrEqual(28);
});

test('a fixed mesh is moved and turned, with its contents and the mesh inside it', async () => {
  const cell = { ...meshObject('long.obj'), position: [50, 60, 50], rotation: QUARTER_ABOUT_Z };
  const recipe = cellOf(100, cell, { interior: { cargo: { radius: 1, molarity: 20 } } });
  recipe.objects.nucleus = meshObject('inner.obj');
  recipe.composition.nucleus = {
    object: 'nucleus',
    regions: { interior: [{ object: 'cargo', count: 5, molarity: 0 }] },
  };
  recipe.composition.cell.regions.interior.push('nucleus');
  const assets = {
    'long.obj': boxObj([-30, -5, -5], [60, 5, 5]),
    'inner.obj': boxObj([10, -4, -4], [18, 4, 4]),
  };
  const { compartments, ingredients } = await packed(recipe, { assets });
  expect(compartments.map(({ positions, rotations }) => [positions, rotations])).toEqual(
    Array(2).fill([[[50, 60, 50]], [close(QUARTER_ABOUT_Z)]]),
  );
  const local = (at) => turned([0, 0, -Math.SQRT1_2, Math.SQRT1_2], add(at, [50, 60, 50], -1));
  const [outer, inner] = ingredients.map(({ positions }) => positions.map(local));
  expect(outer.every(([x, y, z]) => x > -30 && Math.abs(y) <= 4 && Math.abs(z) <= 4)).toBe(true);
  expect(inner.map(([x]) => x >= 11 && x <= 17)).toEqual(Array(5).fill(true));
  // The box cuts it 40 along its length.
  expect(outer.length).toBeCloseTo(20 * 6.022e-4 * (70 * 100 - 512), -0.5);
});

test('a body may be fixed in the cavity of another', async () => {
  const objects = {
    cage: structure('cage.pdb', {}, { position: [50, 50, 50] }),
    cargo: { radius: 5, position: [50, 50, 50] },
  };
  const { ingredients } = await packed(boxOf(100, objects), { assets: { 'cage.pdb': pdbOf(shell(20)) } });
  expect(ingredients.map(({ placed }) => placed)).toEqual([1, 1]);
});

const ball = (position, rest) => ({ radius: 5, position, ...rest });

test.each([
  [
    'two that overlap',
    boxOf(50, { a: ball([20, 20, 20]), b: ball([29, 20, 20]) }),
    /b\/position: "b" overlaps "a"/,
  ],
  [
    'two that overlap across a wall',
    boxOf(50, { a: ball([1, 20, 20]), b: ball([46, 20, 20]) }, { options: { use_periodicity: true } }),
    /"b" overlaps "a"/,
  ],
  ['one outside the box', boxOf(50, { a: ball([20, 20, 51]) }), /"a" lies outside the box/],
  ['several copies', boxOf(50, { a: ball([20, 20, 20], { count: 2 }) }), /count: "position" fixes one copy/],
  [
    'no rotation at all',
    boxOf(50, { a: ball([20, 20, 20], { rotation: [0, 0, 0, 0] }) }),
    /rotation: .*quaternion/,
  ],
  ['a fibre', boxOf(50, { a: ball([20, 20, 20], { type: 'grow' }) }), /A fibre is grown/],
  [
    'one across its membrane',
    cellOf(50, { radius: 20 }, { interior: { a: ball([25, 25, 42]) } }),
    /not wholly inside "cell"/,
  ],
  [
    'one in a compartment that does not list it',
    cellOf(50, { radius: 20 }, { exterior: { a: ball([25, 25, 25]) } }),
    /"a" overlaps "cell"/,
  ],
  [
    'one off its membrane',
    cellOf(50, { radius: 20 }, { surface: { a: ball([25, 25, 40]) } }),
    /lies 5.00 Å from its membrane/,
  ],
  [
    'one in a packed compartment',
    cellOf(50, { radius: 9, count: 2 }, { interior: { a: ball([25, 25, 25]) } }),
    /"cell", whose place is not known/,
  ],
])('%s is an error', (_name, recipe, message) => {
  expect(errorsOf(recipe)).toEqual([expect.stringMatching(message)]);
});

test('what a position makes idle is a warning', () => {
  const { warnings } = findingsOf(
    boxOf(50, { a: ball([9, 9, 9], { molarity: 1 }), b: { radius: 1, rotation: [0, 1, 0, 0] } }),
  );
  expect(warnings.map(({ path }) => path)).toEqual(['/objects/a/molarity', '/objects/b/rotation']);
});

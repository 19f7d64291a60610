import { describe, expect, test } from 'vitest';
import { pack } from '../../src/index.js';
import { overlappingPairs, separation } from '../support/brute-force.js';
import { depthIn, enclosures } from '../support/enclosures.js';
import { pdbOf, structure } from '../support/molecules.js';
import { cellOf, findingsOf, packed } from '../support/recipes.js';
import { add, apart, degreesBetween, size, turned } from '../support/solids.js';
import { expectCountsToFollow, histogram, mean } from '../support/statistics.js';

const box = [
  [-150, -150, -150],
  [150, 150, 150],
];
const BEADS = [-7, 0, 7].map((z) => [0, 0, z]);
const rod = (radius = 3) => ({
  type: 'multi_sphere',
  principal_vector: [0, 0, 1],
  representations: { packing: { positions: [BEADS], radii: [[3, 3, radius]] } },
});

function membraneOf(cell, lipids = { outer: { a: 1 } }, regions = {}, space = box) {
  const recipe = cellOf(space, { ...cell, lipids }, regions);
  return { ...recipe, objects: { a: rod(), b: rod(), ...recipe.objects } };
}

const leaflet = ({ ingredients }, side) => ingredients.filter(({ region }) => region === `${side}_leaflet`);
const pointsOf = ({ positions, rotations }, local) =>
  positions.map((at, copy) => add(at, turned(rotations[copy], local)));
const beadsOf = (entries) =>
  entries.flatMap((entry, kind) =>
    BEADS.flatMap((bead) =>
      pointsOf(entry, bead).map((centre, copy) => ({ centre, radius: 3, body: `${kind} ${copy}` })),
    ),
  );
const nearestGaps = (result, points, others = points) =>
  points.map((at) =>
    Math.min(...others.map((other) => (other === at ? Infinity : separation(result, at, other)))),
  );

test("a vesicle's leaflets have their area's count, heads out and tails at the middle", async () => {
  const result = await packed(membraneOf({ radius: 90 }));
  expect(result.warnings).toEqual([]);
  for (const [side, sign] of [
    ['outer', 1],
    ['inner', -1],
  ]) {
    const [lipids] = leaflet(result, side);
    const count = Math.round((4 * Math.PI * (90 + 10 * sign) ** 2) / 64);
    expect(Math.abs(lipids.placed - count)).toBeLessThan(0.002 * count);
    expect(mean(pointsOf(lipids, [0, 0, -10]).map((tail) => Math.abs(size(tail) - 90)))).toBeLessThan(0.1);
    const tilts = lipids.positions.map((at, copy) =>
      degreesBetween(turned(lipids.rotations[copy], [0, 0, sign]), at),
    );
    expect(Math.max(...tilts)).toBeLessThan(3);
  }
  expect(overlappingPairs(result, beadsOf(result.ingredients))).toBe(0);
});

test('lipids stand evenly, at random spins and well mixed, with no pole', async () => {
  const result = await packed(membraneOf({ radius: 100 }, { outer: { a: 7, b: 3 }, inner: { a: 1 } }));
  const [a, b] = leaflet(result, 'outer');
  const all = [...a.positions, ...b.positions];
  expect(b.placed / all.length).toBeCloseTo(0.3, 2);
  expect(leaflet(result, 'inner').map(({ name }) => name)).toEqual(['a']);
  for (const axis of [0, 1, 2]) {
    const bands = histogram(
      all.map((at) => at[axis] / size(at)),
      10,
      -1,
      1,
    );
    for (const count of bands) expect(Math.abs((10 * count) / all.length - 1)).toBeLessThan(0.06);
  }
  expect(Math.max(...nearestGaps(result, all))).toBeLessThan(11);
  const neighbours = b.positions.flatMap((at) =>
    all.flatMap((other, index) => (other !== at && apart(at, other) < 14 ? [index] : [])),
  );
  expect(neighbours.filter((index) => index >= a.placed).length / neighbours.length).toBeCloseTo(0.3, 1);
  expect(
    size([0, 1, 2].map((axis) => mean(a.rotations.map((turn) => turned(turn, [1, 0, 0])[axis])))),
  ).toBeLessThan(0.06);
});

test.each(Object.entries(enclosures(70)).slice(1))(
  'lipids cover a %s',
  async (_name, { object, assets, depth, area }) => {
    const result = await packed(membraneOf(object), { assets });
    for (const [side, sign] of [
      ['outer', 1],
      ['inner', -1],
    ]) {
      const [lipids] = leaflet(result, side);
      const depths = (local) => pointsOf(lipids, local).map((at) => depthIn(result.named.cell, 0, depth, at));
      expect(lipids.requested / (area(10 * sign) / 64)).toBeCloseTo(1, 1);
      // At an edge, the lipids of one side or the other are in each other's way.
      expect(lipids.placed / lipids.requested).toBeGreaterThan(0.8);
      expect(Math.max(...depths([0, 0, -10]).map(Math.abs))).toBeLessThan(4);
      expect(mean(depths([0, 0, 10])) / -sign).toBeGreaterThan(15);
      const isWarned = result.warnings.some(({ message }) =>
        message.startsWith(`${lipids.placed} of ${lipids.requested} fit: the curvature`),
      );
      expect(isWarned).toBe(lipids.placed < lipids.requested);
    }
    expect(overlappingPairs(result, beadsOf(result.ingredients))).toBe(0);
  },
);

test('a periodic plane has no seam', async () => {
  const space = [
    [0, 0, 0],
    [200, 160, 100],
  ];
  const result = await packed(membraneOf({ type: 'plane' }, undefined, {}, space), {
    config: { use_periodicity: true },
  });
  expect(result.ingredients.map(({ placed }) => placed)).toEqual([500, 500]);
  expect(overlappingPairs(result, beadsOf(result.ingredients))).toBe(0);
  const { positions } = leaflet(result, 'outer')[0];
  const wall = Array.from({ length: 160 }, (_, y) => [0, y, 60]);
  expect(Math.max(...nearestGaps(result, wall, positions))).toBeLessThan(9);
  expectCountsToFollow(
    histogram(
      positions.map(([x]) => x),
      40,
      0,
      200,
    ),
  );
});

test('lipids too wide for random insertion still fill their leaflets, and wider ones as much as they can', async () => {
  const placedOf = async (radius) => {
    const recipe = membraneOf({ type: 'plane' }, undefined, {}, 200);
    recipe.objects.a = rod(radius);
    const result = await packed(recipe, { config: { use_periodicity: true } });
    return [leaflet(result, 'outer')[0].placed, result.warnings.map(({ message }) => message)];
  };
  expect(await placedOf(3.9)).toEqual([625, []]);
  const [placed, [warning]] = await placedOf(5);
  expect((placed * Math.PI * 25) / 200 ** 2).toBeGreaterThan(0.72);
  expect(warning).toMatch(/of 625 fit: .* Raise "area_per_lipid"\.$/);
});

test('proteins take their own area, which is no shortfall, and keep their pores empty', async () => {
  const barrel = Array.from({ length: 600 }, (_, atom) => ({
    name: 'C',
    element: 'C',
    residueName: 'ALA',
    residue: atom + 1,
    at: [
      20 * Math.cos((atom * Math.PI) / 20),
      20 * Math.sin((atom * Math.PI) / 20),
      3 * Math.floor(atom / 40),
    ],
  }));
  const surface = {
    ball: { radius: 25, count: 3 },
    pore: structure('pore.pdb', {}, { count: 4, perturb_axis_amplitude: 0 }),
  };
  const result = await packed(membraneOf({ type: 'plane' }, undefined, { surface }), {
    assets: { 'pore.pdb': pdbOf(barrel) },
    config: { use_periodicity: true },
  });
  const [lipids] = leaflet(result, 'outer');
  const taken = 300 ** 2 - 64 * lipids.placed;
  expect([lipids.requested, result.warnings]).toEqual([lipids.placed, []]);
  expect(taken / (Math.PI * (3 * 28 ** 2 + 4 * 24.5 ** 2))).toBeCloseTo(1, 0.8);
  expect(Math.min(...nearestGaps(result, result.named.pore.positions, lipids.positions))).toBeGreaterThan(22);
});

test('every copy of a packed compartment gets the lipids of its own size', async () => {
  const sizes = { count: 4, size_options: { distribution: 'list', list_values: [50, 70] } };
  const result = await packed(membraneOf(sizes, true, {}, 600), {
    config: { box_containment: 'whole' },
    seed: 2,
  });
  const { positions, radii } = result.named.cell;
  expect(new Set(radii).size).toBe(2);
  for (const [copy, centre] of positions.entries()) {
    const own = leaflet(result, 'outer')[0].positions.filter(
      (at) => Math.abs(apart(at, centre) - radii[copy] - 10) < 3,
    );
    expect(own.length / ((4 * Math.PI * (radii[copy] + 10) ** 2) / 64)).toBeCloseTo(1, 1.5);
  }
});

test('lipids that stand out of two membranes which almost touch keep clear of each other', async () => {
  const recipe = membraneOf({ radius: 50, thickness: 28 });
  const cell = (x) => ({ object: 'cell', position: [x, 0, 0], regions: {} });
  recipe.composition = {
    space: { regions: { interior: ['left', 'right'] } },
    left: cell(-65),
    right: cell(65),
  };
  const result = await packed(recipe);
  const [left, right] = leaflet(result, 'outer').map((lipids) => pointsOf(lipids, BEADS[2]));
  expect(Math.min(...nearestGaps(result, left, right))).toBeCloseTo(6.5, 0);
  expect(overlappingPairs(result, beadsOf(result.ingredients))).toBe(0);
});

test('a box that cuts a huge membrane holds the lipids of its part', async () => {
  const result = await packed(membraneOf({ radius: 100_000, position: [0, 0, -100_000] }, true));
  expect(leaflet(result, 'outer')[0].placed / (300 ** 2 / 64)).toBeCloseTo(1, 1.3);
  expect(result.warnings).toEqual([]);
});

test('the bytes do not depend on the threads, and lipids that lean across slabs pass the verifier', async () => {
  const recipe = membraneOf({ type: 'plane' }, { outer: { a: 1, b: 1 } }, {}, [
    [0, 0, 0],
    [3000, 1030, 100],
  ]);
  recipe.objects.b.perturb_axis_amplitude = 0.1;
  const [one, two] = await Promise.all(
    [1, 2].map(async (threads) =>
      Buffer.from(
        await (await pack(recipe, { config: { use_periodicity: true }, seed: 1, threads })).toBytes('csv'),
      ),
    ),
  );
  expect(one.toString().split('\n').length).toBeGreaterThan(96_440);
  expect(one.equals(two)).toBe(true);
});

describe('a slip is reported where it was written', () => {
  test.each([
    [{ outer: { a: -1, b: 2 } }, 'errors', '/outer/a', '0'],
    [{ outer: { a: 0, b: 0 } }, 'errors', '/outer', 'a share above 0'],
    [{ outer: { a: 1 }, inner: { dopc: 1 } }, 'errors', '/inner/dopc', 'There is no object "dopc"'],
    [{ outer: { a: 1, longg: 1 } }, 'errors', '/outer/longg', 'Did you mean "long"'],
    [{ inner: { a: 1 } }, 'errors', '/outer', '"outer"'],
    [{ outer: { thread: 1 } }, 'errors', '/outer/thread', 'one rigid shape'],
    [{ outer: { long: 1 } }, 'warnings', '/outer/long', 'is 60 Å long, and its leaflet is 20 Å thick'],
    [{ outer: { lying: 1 } }, 'warnings', '/outer/lying', '"principal_vector"'],
  ])('%j', (lipids, kind, path, words) => {
    const recipe = membraneOf({ radius: 100 }, lipids);
    recipe.objects.long = {
      type: 'single_cylinder',
      radius: 3,
      bounds: [
        [0, 0, 0],
        [0, 0, 60],
      ],
    };
    recipe.objects.lying = { ...rod(), principal_vector: null };
    recipe.objects.thread = { type: 'grow', radius: 1 };
    expect(findingsOf(recipe)[kind]).toMatchObject([
      { path: `/objects/cell/lipids${path}`, message: expect.stringContaining(words) },
    ]);
  });
});

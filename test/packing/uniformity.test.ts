import { describe, expect, test } from 'vitest';
import { Random } from '../../src/geometry/random.js';
import { boxOf, cellOf, equalSpheres, packed } from '../support/recipes.js';
import { boxObj, degreesBetween, meshObject, SHAPES, size, turned } from '../support/solids.js';
import { expectCountsToFollow, histogram, mean } from '../support/statistics.js';

const centred = (half) => [
  [-half, -half, -half],
  [half, half, half],
];
const speck = { radius: 0.001, count: 6000 };
const tinyBrick = {
  type: 'single_cube',
  bounds: [
    [0, 0, 0],
    [0.01, 0.01, 0.01],
  ],
  count: 6000,
};
const angleOf = ([x, y]) => Math.atan2(y, x);

/** A direction is uniform when each coordinate is. */
function expectUniformDirections(directions) {
  for (const axis of [0, 1, 2])
    expectCountsToFollow(
      histogram(
        directions.map((direction) => direction[axis] / size(direction)),
        20,
        -1,
        1,
      ),
    );
}

describe('positions are uniform', () => {
  test('in a box, shared rounds included', async () => {
    const { positions } = (await packed(boxOf(10, { speck: { ...speck, count: 100_000 } }))).named.speck;
    expectCountsToFollow(
      histogram(
        positions.map((at) => at.reduce((cell, value) => 10 * cell + Math.floor(value), 0)),
        1000,
        0,
        1000,
      ),
    );
  });

  test('in a sphere and on it', async () => {
    const { named } = await packed(
      cellOf(centred(10), { radius: 8 }, { interior: { speck }, surface: { spot: speck } }),
    );
    expectCountsToFollow(
      histogram(
        named.speck.positions.map((at) => (size(at) / 8) ** 3),
        20,
      ),
    );
    expectUniformDirections(named.speck.positions);
    expectUniformDirections(named.spot.positions);
  });

  test('on the ring that a flat box cuts from a sphere', async () => {
    const { named } = await packed(
      cellOf(
        [
          [-10, -10, 0],
          [10, 10, 0],
        ],
        { radius: 8 },
        { surface: { spot: { radius: 1e-4, count: 2000 } } },
      ),
    );
    expectCountsToFollow(histogram(named.spot.positions.map(angleOf), 20, -Math.PI, Math.PI));
    expect(named.spot.positions.every(([, , z]) => z === 0)).toBe(true);
  });

  test('by area on a mesh of unequal faces', async () => {
    const half = [1, 2, 6];
    const assets = { 'slab.obj': boxObj([-1, -2, -6], half) };
    const { positions } = (
      await packed(cellOf(centred(10), meshObject('slab.obj'), { surface: { speck } }), { assets })
    ).named.speck;
    const faceOf = (at) => at.findIndex((value, axis) => Math.abs(Math.abs(value) - half[axis]) < 1e-9);
    expectCountsToFollow(histogram(positions.map(faceOf), 3, 0, 3), [12, 6, 2]);
    expectCountsToFollow(
      histogram(
        positions.filter((at) => faceOf(at) === 0).map(([, y, z]) => 4 * Math.floor(z / 2 + 3) + y + 2),
        24,
        0,
        24,
      ),
    );
  });
});

describe('orientations', () => {
  const rotationsOf = async (fields, box = 100) =>
    (await packed(boxOf(box, { body: { ...tinyBrick, ...fields } }))).named.body.rotations;

  test('are uniform over all rotations by default', async () => {
    const rotations = await rotationsOf({});
    for (const direction of [
      [1, 0, 0],
      [0, 0, 1],
    ])
      expectUniformDirections(rotations.map((turn) => turned(turn, direction)));
    const angles = rotations.map(([, , , w]) => 2 * Math.acos(Math.abs(w)));
    expectCountsToFollow(
      histogram(
        angles.map((angle) => (angle - Math.sin(angle)) / Math.PI),
        20,
      ),
    );
  });

  test('keep to an axis and its range', async () => {
    const rotations = await rotationsOf({ rotation_axis: [0, 0, 2], rotation_range: 1.5 });
    const angles = rotations.map((turn) => angleOf(turned(turn, [1, 0, 0])));
    expect(
      Math.max(...rotations.map((turn) => degreesBetween(turned(turn, [0, 0, 1]), [0, 0, 1]))),
    ).toBeLessThan(1e-5);
    expect([Math.min(...angles) >= 0, Math.max(...angles) <= 1.5]).toEqual([true, true]);
    expectCountsToFollow(histogram(angles, 15, 0, 1.5));
  });

  test('turn about the normal of a flat box', async () => {
    const rotations = await rotationsOf({}, [
      [0, 0, 0],
      [100, 0, 100],
    ]);
    expect(
      Math.max(...rotations.map((turn) => degreesBetween(turned(turn, [0, 1, 0]), [0, 1, 0]))),
    ).toBeLessThan(1e-5);
    expectCountsToFollow(
      histogram(
        rotations.map((turn) => turned(turn, [1, 0, 0])).map(([x, , z]) => angleOf([x, z])),
        20,
        -Math.PI,
        Math.PI,
      ),
    );
  });

  test('on a membrane follow the normal, with a uniform spin and a tilt of the given amplitude', async () => {
    const onTop = async (perturb_axis_amplitude) => {
      const body = { ...tinyBrick, principal_vector: [0, 1, 0], perturb_axis_amplitude };
      const assets = { 'slab.obj': boxObj([-50, -50, -9], [50, 50, 0]) };
      const { named } = await packed(
        cellOf(
          [
            [-40, -40, -1],
            [40, 40, 1],
          ],
          meshObject('slab.obj'),
          { surface: { body } },
        ),
        { assets },
      );
      return named.body.rotations;
    };
    const upright = await onTop(0);
    expect(
      Math.max(...upright.map((turn) => degreesBetween(turned(turn, [0, 1, 0]), [0, 0, 1]))),
    ).toBeLessThan(1e-5);
    expectCountsToFollow(
      histogram(
        upright.map((turn) => angleOf(turned(turn, [1, 0, 0]))),
        20,
        -Math.PI,
        Math.PI,
      ),
    );
    // A normal distribution that is clamped at two deviations keeps 96% of its spread.
    const leans = (await onTop(0.1)).map((turn) => turned(turn, [0, 1, 0])[0]);
    expect(Math.sqrt(mean(leans.map((lean) => lean ** 2))) / 0.05).toBeCloseTo(0.96, 1);
  });

  test('do not bias where a body of several parts goes', async () => {
    const { named } = await packed(boxOf(60, { body: { ...SHAPES.beads.object, count: 30_000 } }), {
      config: { use_periodicity: true },
    });
    expectUniformDirections(named.body.rotations.map((turn) => turned(turn, [1, 0, 0])));
  });
});

describe('shared rounds do not bend the statistics', () => {
  const count = 150_000;
  const recipe = equalSpheres(count, 0.25);
  const side = recipe.bounding_box[1][0];
  const cells = Math.floor(side / 2);

  /** Calls `visit` with the distance to each point within `reach` of `at`, until it returns true. */
  function someNear(grid, [x, y, z], visit, reach = 2) {
    for (let near = 13; near < 40; near++) {
      const i = (near % 3) - 1;
      const j = (Math.floor(near / 3) % 3) - 1;
      const k = (Math.floor(near / 9) % 3) - 1;
      if (gapTo(x, i) ** 2 + gapTo(y, j) ** 2 + gapTo(z, k) ** 2 > reach ** 2) continue;
      const points = grid[cellOfPoint(x + i * width, y + j * width, z + k * width)];
      for (let at = 0; at < points.length; at += 3) {
        const squared =
          wrap(points[at] - x) ** 2 + wrap(points[at + 1] - y) ** 2 + wrap(points[at + 2] - z) ** 2;
        if (squared < 4 && visit(Math.sqrt(squared))) return true;
      }
    }
    return false;
  }
  const wrap = (offset) => Math.min(Math.abs(offset), side - Math.abs(offset));
  const width = side / cells;
  /** From a coordinate to the cell below its own, to its own, or to the one above. */
  const gapTo = (value, shift) => (shift === 0 ? 0 : shift < 0 ? value % width : width - (value % width));
  const step = (value) => Math.floor(value / width + cells) % cells;
  const cellOfPoint = (x, y, z) => step(x) + cells * (step(y) + cells * step(z));
  const emptyGrid = () => Array.from({ length: cells ** 3 }, () => []);
  const file = (grid, at) => grid[cellOfPoint(...at)].push(...at);

  function pairCounts(points) {
    const grid = emptyGrid();
    const counts = new Array(20).fill(0);
    for (const at of points) {
      someNear(grid, at, (gap) => void counts[Math.floor((gap - 1) * 20)]++);
      file(grid, at);
    }
    return counts;
  }

  function insertOneByOne() {
    const random = new Random(9);
    const grid = emptyGrid();
    const points = [];
    while (points.length < count) {
      const at = [0, 1, 2].map(() => random.between(0, side));
      if (someNear(grid, at, (gap) => gap < 1, 1)) continue;
      points.push(at);
      file(grid, at);
    }
    return points;
  }

  /** Along the axes, where planar seams would show, for wavelengths from the box down to four diameters. */
  const structureFactors = (points) =>
    [0, 1, 2].flatMap((axis) => {
      const phases = Float64Array.from(points, (at) => (2 * Math.PI * at[axis]) / side);
      return Array.from({ length: 16 }, (_, wave) => powerOf(phases, wave + 1));
    });

  function powerOf(phases, harmonic) {
    let [real, imaginary] = [0, 0];
    for (let point = 0; point < phases.length; point++) {
      real += Math.cos(harmonic * phases[point]);
      imaginary += Math.sin(harmonic * phases[point]);
    }
    return (real ** 2 + imaginary ** 2) / phases.length;
  }

  test('g(r) and the structure factor are those of plain sequential insertion', async () => {
    const plain = insertOneByOne();
    const { positions } = (await packed(recipe, { config: { use_periodicity: true } })).named.ball;
    const [ours, theirs] = [pairCounts(positions), pairCounts(plain)];
    for (const [bin, pairs] of theirs.entries())
      expect(Math.abs(ours[bin] - pairs), `bin ${bin}`).toBeLessThan(4 * Math.sqrt(2 * pairs));
    // Each of the 48 values is exponentially distributed about the true one.
    const [seams, noise] = [structureFactors(positions), mean(structureFactors(plain))];
    expect(Math.max(...seams)).toBeLessThan(9 * noise);
    expect(Math.abs(Math.log(mean(seams) / noise))).toBeLessThan(0.6);
  });
});

import { Quaternion, Triangle, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { PointIndex } from '../../src/analysis/point-index.js';
import { Random } from '../../src/geometry/random.js';
import { boxOf, cellOf, cube, equalSpheres } from '../support/recipes.js';
import { beadObject, expectClose, exported, gapBetween, HOOK, meshObject, objOf, zoo } from './support.js';

const ball = (radius) => (4 / 3) * Math.PI * radius ** 3;
const sum = (values) => values.reduce((total, value) => total + value, 0);
const mean = (values) => sum(values) / values.length;
const wrapped = (gap, side) => gap - (side && side * Math.round(gap / side));
const periodicGap = (a, b, side) =>
  Math.sqrt(
    wrapped(a[0] - b[0], side) ** 2 + wrapped(a[1] - b[1], side) ** 2 + wrapped(a[2] - b[2], side) ** 2,
  );
const nearestGaps = (points, among, side = 0) =>
  points.map((point) =>
    Math.min(...among.filter((other) => other !== point).map((other) => periodicGap(point, other, side))),
  );

async function analysed(recipe, options) {
  const packing = await exported(recipe, options);
  const analysis = await packing.json('analysis');
  return {
    ...packing,
    analysis,
    figures: Object.fromEntries(analysis.ingredients.map((entry) => [entry.name, entry])),
  };
}

test.each([0, 10])('the point index agrees with brute force (period %i)', (side) => {
  const random = new Random(side);
  // Whole numbers on one axis make many ties.
  const points = Array.from({ length: 400 }, () => [
    random.between(0, 10),
    random.between(0, 10),
    random.below(4),
  ]);
  const index = new PointIndex(points.flat(), { box: cube(10), periods: [side, side, side] });
  expectClose(
    points.map((point, id) => index.nearest(point, id).distance),
    nearestGaps(points, points, side),
    1e-12,
  );
  for (const point of points.slice(0, 40)) {
    const found = [];
    index.within(point, 3.3, (id) => found.push(id));
    expect(found.sort((a, b) => a - b)).toEqual(
      [...points.keys()].filter((id) => periodicGap(point, points[id], side) < 3.3),
    );
  }
});

test.each([0, 120])(
  'distances, their histogram and their spread match brute force (period %i)',
  async (side) => {
    const [recipe, options] = zoo({ use_periodicity: side > 0 });
    const { figures, results, analysis } = await analysed(recipe, { ...options, seeds: [1, 2, 3] });
    expect(analysis).toMatchObject({
      seeds: [1, 2, 3],
      compartments: [{ name: 'cell', placed: { mean: 3, sd: 0 } }],
    });
    for (const name of ['hook', 'cargo', 'drop']) {
      const expectations = [
        [
          figures[name].nearestNeighbour.same,
          ({ named }) => nearestGaps(named[name].positions, named[name].positions, side),
        ],
        [
          figures[name].nearestNeighbour.any,
          ({ named, ingredients }) =>
            nearestGaps(
              named[name].positions,
              ingredients.flatMap(({ positions }) => positions),
              side,
            ),
        ],
        [
          figures[name].membraneDistance,
          ({ named: { cell, [name]: entry } }) =>
            entry.positions.map((point) =>
              Math.min(
                ...cell.positions.map((centre, copy) =>
                  Math.abs(periodicGap(point, centre, side) - cell.radii[copy]),
                ),
              ),
            ),
        ],
      ];
      for (const [figure, bruteForce] of expectations) {
        const gaps = results.map(bruteForce);
        const means = gaps.map(mean);
        const sd = Math.sqrt(sum(means.map((value) => (value - mean(means)) ** 2)) / 2);
        expectClose(
          [figure.mean.mean, figure.mean.sd, figure.min, figure.max],
          [mean(means), sd, Math.min(...gaps.flat()), Math.max(...gaps.flat())],
          1e-9,
        );
        const { edges, mean: shares } = figure.histogram;
        const below = (edge) => mean(gaps.map((values) => mean(values.map((value) => Number(value < edge)))));
        expectClose(
          shares.slice(1).map((_, bin) => sum(shares.slice(0, bin + 1))),
          edges.slice(1, -1).map(below),
          1e-9,
        );
      }
    }
    expect(figures.absent).toMatchObject({
      placed: { mean: 0 },
      nearestNeighbour: { same: null, any: null },
      pairCorrelation: null,
    });
  },
);

test('volume fractions are those of each shape, in its own region', async () => {
  const { figures, named } = await analysed(...zoo({ box_containment: 'whole' }));
  const inside = sum(named.cell.radii.map(ball));
  const volumes = {
    hook: 5 * (ball(4) + ball(3) + ball(2)),
    brick: 4 * 14 * 8 * 5,
    rod: 4 * Math.PI * 2.5 ** 2 * 14,
    wedge: (4 * 14 * 10 * 7) / 6,
    drop: sum(named.drop.radii.map(ball)),
    fibre: 3 * (Math.PI * 2 ** 2 * 48 + ball(2)),
  };
  for (const [name, volume] of Object.entries(volumes)) {
    expect(figures[name].volumeFraction.mean, name).toBeCloseTo(volume / (120 ** 3 - inside), 9);
    expect(figures[name].boxFraction.mean, name).toBeCloseTo(volume / 120 ** 3, 9);
  }
  expect(figures.cargo.volumeFraction).toEqual({
    mean: expect.closeTo((18 * ball(3)) / inside, 9),
    sd: null,
  });
  expect(figures.pump.volumeFraction).toBeNull();
});

test('beads that overlap count once, and a compartment only as far as the box reaches', async () => {
  const dimer = beadObject(
    [
      [0, 0, 0, 2],
      [2, 0, 0, 2],
    ],
    { count: 10 },
  );
  const { figures } = await analysed(
    cellOf(
      [
        [0, 0, 0],
        [100, 100, 40],
      ],
      { radius: 40 },
      { interior: { dimer } },
    ),
  );
  const [lens, slab] = [(5 / 12) * Math.PI * 2 ** 3, Math.PI * (40 ** 2 * 40 - (2 * 20 ** 3) / 3)];
  expect(figures.dimer.volumeFraction.mean / ((10 * (2 * ball(2) - lens)) / slab)).toBeCloseTo(1, 2);
});

test('a flat box has area fractions', async () => {
  const disc = { radius: 5, count: 30, max_jitter: [1, 1, 0] };
  const { figures, analysis } = await analysed(
    boxOf(
      [
        [0, 0, 0],
        [200, 200, 1],
      ],
      { disc },
    ),
  );
  expect(analysis.flat).toBe(true);
  expect(figures.disc.volumeFraction.mean / ((30 * Math.PI * 25) / 200 ** 2)).toBeCloseTo(1, 1.5);
});

test('g(r) in a periodic box is the pair count over the volume of the shell', async () => {
  const { figures, named, boundingBox } = await analysed(equalSpheres(1000, 0.3), {
    config: { use_periodicity: true },
  });
  const { edges, mean: values } = figures.ball.pairCorrelation;
  const [[side], { positions }] = [boundingBox[1], named.ball];
  const counts = values.map(() => 0);
  for (const [at, a] of positions.entries()) {
    for (const b of positions.slice(0, at)) {
      const bin = Math.floor(periodicGap(a, b, side) / edges[1]);
      if (bin < counts.length) counts[bin]++;
    }
  }
  const expected = counts.map(
    (count, bin) => (count * side ** 3) / ((1000 * 999) / 2) / (ball(edges[bin + 1]) - ball(edges[bin])),
  );
  expectClose(values.slice(1), expected.slice(1), 0.08);
  expect(Math.max(...values)).toBeGreaterThan(1.5);
});

const speck = { radius: 0.01, count: 3000 };
const TENT = [
  [0, 0, 0],
  [100, 0, 0],
  [0, 80, 0],
  [0, 0, 60],
];
const tent = (regions) => [
  cellOf(100, meshObject('tent.obj'), regions),
  { assets: { 'tent.obj': objOf(TENT) } },
];

test.each([
  ['a box with walls', boxOf(100, { speck })],
  [
    'a flat box',
    boxOf(
      [
        [0, 0, 0],
        [100, 100, 0],
      ],
      { speck },
    ),
  ],
  [
    'many vesicles',
    cellOf(100, { radius: 10, count: 10 }, { interior: { speck: { ...speck, count: 300 } } }),
  ],
  ['the gaps between vesicles', cellOf(100, { radius: 12, count: 30 }, { exterior: { speck } })],
  ['a sphere', cellOf(100, { radius: 40 }, { surface: { speck } })],
  ['a mesh', ...tent({ interior: { speck } })],
  [
    'turned copies of a mesh',
    cellOf(400, meshObject('tent.obj', { count: 4 }), { interior: { speck: { ...speck, count: 800 } } }),
    tent({})[1],
  ],
  ['the surface of a mesh', ...tent({ surface: { speck } })],
])('g(r) of points spread over %s is 1', async (_, recipe, options) => {
  const { mean: values } = (await analysed(recipe, options)).figures.speck.pairCorrelation;
  expect(mean(values.slice(values.length / 2))).toBeCloseTo(1, 1.2);
  expect(mean(values.slice(4, values.length / 2))).toBeCloseTo(1, 0.9);
});

test('distances to a mesh are to its nearest triangle, and follow the uniform baseline', async () => {
  const { figures, named } = await analysed(
    ...tent({
      interior: { speck },
      surface: { hook: beadObject(HOOK, { count: 9, perturb_axis_amplitude: 0 }) },
    }),
  );
  const faces = TENT.map(
    (skipped) =>
      new Triangle(...TENT.filter((corner) => corner !== skipped).map((corner) => new Vector3(...corner))),
  );
  const gaps = named.speck.positions.map((point) =>
    Math.min(
      ...faces.map((face) =>
        gapBetween(face.closestPointToPoint(new Vector3(...point), new Vector3()).toArray(), point),
      ),
    ),
  );
  const { mean: spread, histogram, uniform } = figures.speck.membraneDistance;
  expect(spread.mean).toBeCloseTo(mean(gaps), 9);
  expectClose(histogram.mean, uniform.mean, 0.025);
  expect(figures.hook.orientation).toMatchObject({
    reference: 'normal',
    meanCosine: { mean: expect.closeTo(1, 6) },
  });
});

test('a leaflet lies one radius off its membrane', async () => {
  const lipid = { radius: 2, count: 20 };
  const { analysis } = await analysed(
    cellOf(100, { radius: 30 }, { inner_leaflet: { lipid }, outer_leaflet: { lipid } }),
  );
  const heights = Object.fromEntries(
    analysis.ingredients.map(({ region, membraneDistance }) => [region, membraneDistance.mean.mean]),
  );
  expect(heights).toEqual({ inner_leaflet: expect.closeTo(-2, 4), outer_leaflet: expect.closeTo(2, 4) });
});

const graded = { ...speck, count: 8000, packing_mode: 'gradient', gradient: 'slope' };

test('a linear gradient has a density of twice the weight', async () => {
  const { figures } = await analysed(boxOf(100, { graded }, { gradients: { slope: { mode: 'X' } } }));
  const { density, expected } = figures.graded.gradientProfile;
  const line = density.mean.map((_, bin) => (2 * bin + 1) / 10);
  expectClose(expected.mean, line, 0.03);
  expectClose(density.mean, line, 0.2);
});

test('a gradient from packed vesicles is measured from where they came to lie', async () => {
  const slope = { mode: 'surface', mode_settings: { object: 'cell' }, weight_mode: 'cube' };
  const { figures } = await analysed(
    cellOf(100, { radius: 10, count: 4 }, { exterior: { graded } }, { gradients: { slope } }),
  );
  const { density, expected } = figures.graded.gradientProfile;
  expectClose(
    density.mean.map((value, bin) => value / expected.mean[bin]),
    Array(10).fill(1),
    0.25,
  );
  expect(density.mean[9] / density.mean[0]).toBeGreaterThan(10);
});

test('orientation is that of the principal vector, or of the links of a fibre', async () => {
  const { figures, named } = await analysed(...zoo());
  const headings = {
    hook: named.hook.rotations.map((turn) => new Vector3(1, 0, 0).applyQuaternion(new Quaternion(...turn)).z),
    fibre: named.fibre.paths.flatMap((path) =>
      path.slice(1).map((joint, at) => (joint[2] - path[at][2]) / 8),
    ),
  };
  for (const [name, cosines] of Object.entries(headings)) {
    const { reference, meanCosine, order } = figures[name].orientation;
    expect(reference).toBe('z');
    expectClose(
      [meanCosine.mean, order.mean],
      [mean(cosines), mean(cosines.map((cosine) => (3 * cosine ** 2 - 1) / 2))],
      1e-6,
    );
  }
  expect(figures.pump.orientation.order.mean).toBeCloseTo(1, 6);
  expect(figures.drop.orientation).toBeNull();
});

test('a large packing is measured on a sample, among all its bodies', async () => {
  const { figures } = await analysed(boxOf(100, { speck: { radius: 0.001, count: 50_000 } }), {
    config: { use_periodicity: true },
  });
  expect(figures.speck.measured).toBe(20_000);
  // The mean nearest-neighbour distance of a Poisson process.
  expect(figures.speck.nearestNeighbour.same.mean.mean).toBeCloseTo(0.55396 / Math.cbrt(0.05), 1.5);
});

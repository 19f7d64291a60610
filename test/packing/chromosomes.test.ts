import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { dataPath, describeWithData } from '../support/data.js';
import { boxOf, cellOf, packed } from '../support/recipes.js';
import {
  add,
  apart,
  degreesBetween,
  gapBetween,
  globeObj,
  meshObject,
  placedPieces,
  size,
} from '../support/solids.js';
import { histogram } from '../support/statistics.js';

const box = [
  [-300, -300, -300],
  [300, 300, 300],
];
const dna = { type: 'grow', radius: 11, uLength: 50, marge: 30, constraintMarge: true, count: 1 };
const lengthAt = (share, radius = 280) => (share * (4 / 3) * radius ** 3) / dna.radius ** 2;

const linksOf = (path) => path.slice(1).map((to, link) => add(to, path[link], -1));
const bendsOf = (path) =>
  linksOf(path).map((link, index, links) => degreesBetween(link, links.at(index - 1)));

function leastGap({ paths, ...fibre }) {
  const links = placedPieces({ ...fibre, paths });
  const count = paths[0].length - 1;
  const gaps = links.flatMap((one, index) =>
    links
      .slice(0, index)
      .filter(
        (other) =>
          apart(one.at, other.at) < 125 &&
          !(one.fibre === other.fibre && [1, count - 1].includes(one.link - other.link)),
      )
      .map((other) => gapBetween(one.pieces, other.pieces, 60)),
  );
  return gaps.reduce((least, gap) => Math.min(least, gap));
}

test.each([
  [1, 0.14],
  [4, 0.025],
])('%d stiff rings, each of %d of a cell, close without touching', async (count, share) => {
  const recipe = cellOf(
    box,
    { radius: 280 },
    { interior: { dna: { ...dna, count, closed: true, length: lengthAt(share) } } },
  );
  const ring = (await packed(recipe)).named.dna;
  expect(ring.placed).toBe(count);
  for (const path of ring.paths) {
    expect(path.at(-1)).toEqual(path[0]);
    expect(Math.max(...bendsOf(path))).toBeLessThan(30 + 1e-6);
    expect(Math.max(...linksOf(path).map((link) => Math.abs(size(link) - 50)))).toBeLessThan(1e-5);
    expect(Math.max(...path.map(size))).toBeLessThan(280 - 11 + 1e-6);
  }
  expect(leastGap(ring)).toBeGreaterThan(1e-9);
});

test('a long, stiff fibre is no denser along the membrane of a mesh than within', async () => {
  const wide = [-700, 700].map((wall) => [wall, wall, wall]);
  const fibre = { ...dna, radius: 5, uLength: 60, marge: 25, cutoff_surface: 20, length: 300_000 };
  const recipe = cellOf(wide, meshObject('globe.obj'), { interior: { dna: fibre } });
  const [path] = (await packed(recipe, { assets: { 'globe.obj': globeObj(620, 24) } })).named.dna.paths;
  // Shells of equal volume, out to the cutoff.
  const shells = histogram(
    path.map((at) => (size(at) / 600) ** 3),
    5,
  );
  for (const count of shells) expect(Math.abs((5 * count) / path.length - 1)).toBeLessThan(0.15);
});

test('a dense fibre is untangled across periodic walls, and around bodies and a nucleus', async () => {
  const others = {
    ball: { radius: 25, count: 20, priority: -1 },
    brick: {
      type: 'single_cube',
      bounds: [
        [0, 0, 0],
        [40, 40, 40],
      ],
      count: 10,
      priority: -1,
    },
  };
  const recipe = cellOf(
    400,
    { radius: 70, thickness: 20 },
    { exterior: { dna: { ...dna, uLength: 80, marge: 15, length: 24_000 }, ...others } },
  );
  const { named, warnings } = await packed(recipe, { config: { use_periodicity: true } });
  expect(warnings).toEqual([]);
  expect(Math.max(...bendsOf(named.dna.paths[0]).slice(1))).toBeLessThan(15 + 1e-6);
});

test('a fibre that fails says whether growing or closing did', async () => {
  const failure = async (recipe) => (await packed(recipe)).warnings[0].message;
  for (const share of [0.5, 3])
    expect(
      await failure(
        cellOf(
          box,
          { radius: 150 },
          { interior: { dna: { ...dna, closed: true, length: lengthAt(share, 150) } } },
        ),
      ),
    ).toMatch(/^0 of 1 fit: growing failed/);
  // A tube has room for the fibre, but not for its turn.
  const ring = { ...dna, radius: 1, closed: true, length: 1500, orientation: [1, 0, 0], marge: 15 };
  expect(
    await failure(
      boxOf(
        [
          [0, 0, 0],
          [5000, 300, 300],
        ],
        { ring },
      ),
    ),
  ).toMatch(/^0 of 1 fit: closing failed/);
});

test('bodies bind all along a fibre, not only at the middles of its links', async () => {
  const clamp = { radius: 2, count: 300, packing_mode: 'randomPartner', partners: [{ name: 'dna' }] };
  const { named } = await packed(
    boxOf(5000, { dna: { ...dna, radius: 2, uLength: 200, length: 1000 }, clamp }),
  );
  const [path] = named.dna.paths;
  const links = placedPieces(named.dna);
  expect(named.clamp.placed).toBe(300);
  for (const at of named.clamp.positions)
    expect(Math.min(...links.map(({ pieces: [nearest] }) => apart(nearest(at), at)))).toBeCloseTo(2, 3);
  const fromJoints = named.clamp.positions.map((at) => Math.min(...path.map((joint) => apart(joint, at))));
  for (const count of histogram(fromJoints, 4, 0, 101)) expect(count).toBeGreaterThan(30);
});

describeWithData('a chromosome', () => {
  const read = (path) => JSON.parse(readFileSync(dataPath(`../${path}`), 'utf8'));

  test.each([1, 2])(
    'of 58,000 links closes within its bend, and fills its cell evenly (seed %d)',
    async (seed) => {
      const [path] = (await packed(read('bench/recipes/chromosome.json'), { seed })).named.d.paths;
      expect([path.length, path.at(-1)]).toEqual([58_001, path[0]]);
      expect(bendsOf(path).filter((bend) => bend > 30 + 1e-6).length).toBeLessThan(580);
      const shells = histogram(
        path.map((at) => (size(at) / 1436.6) ** 3),
        8,
      );
      const octants = histogram(
        path.map(([x, y, z]) => (x > 0) + 2 * (y > 0) + 4 * (z > 0)),
        8,
        0,
        8,
      );
      for (const count of shells) expect(Math.abs((8 * count) / path.length - 1)).toBeLessThan(0.1);
      for (const count of octants) expect(Math.abs((8 * count) / path.length - 1)).toBeLessThan(0.25);
    },
  );

  test.each(['ring300', 'ring1500', 'ring6000'])('%s closes within its bend', async (name) => {
    const [path] = (await packed(read(`cases/recipes/closed-fibre/${name}.json`), { seed: 2 })).named.dna
      .paths;
    expect(path.at(-1)).toEqual(path[0]);
    expect(bendsOf(path).filter((bend) => bend > 27 + 1e-6).length).toBeLessThan(0.01 * path.length);
  });
});

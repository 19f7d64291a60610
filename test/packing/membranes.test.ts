import { describe, expect, test } from 'vitest';
import { ballsOf, overlappingPairs } from '../support/brute-force.js';
import { depthIn, enclosures } from '../support/enclosures.js';
import { cellOf, findingsOf, packed } from '../support/recipes.js';
import { ASSETS, add, placedPieces, SHAPES } from '../support/solids.js';
import { expectCountsToFollow, histogram } from '../support/statistics.js';

const HAIR = 1e-6;
const box = [
  [-12, -12, -12],
  [12, 12, 12],
];
const balls = (count) => ({ radius: 0.5, count });
const AROUND = [-1, 0, 1].flatMap((x) => [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((z) => [x, y, z])));

/** Corners, rims and faces of each copy: its nearest points to many far ones. */
const outline = (entry, pieces) =>
  placedPieces(entry, pieces).flatMap((body) =>
    body.pieces.flatMap((nearest) =>
      AROUND.map((way) => nearest(add(add(body.at, way, 50), [0.1, 0.2, 0.3]))),
    ),
  );

describe.each(Object.entries(enclosures(6)))('a %s', (_name, { object, assets, depth }) => {
  test.each([0, 2])('with a membrane %d thick keeps each region to its place', async (thickness) => {
    const regions = {
      exterior: { outside: balls(1500) },
      interior: { inside: balls(100) },
      surface: { across: balls(40) },
      inner_leaflet: { under: balls(20) },
      outer_leaflet: { over: balls(40) },
    };
    const result = await packed(cellOf(box, { ...object, thickness }, regions), { assets });
    const depths = (name) =>
      result.named[name].positions.map((at) => depthIn(result.named.cell, 0, depth, at));
    const rest = 0.5 + thickness / 2;
    expect(result.warnings).toEqual([]);
    expect(Math.min(...depths('inside'))).toBeGreaterThan(rest - HAIR);
    expect(Math.min(...depths('inside'))).toBeLessThan(rest + 0.2);
    expect(Math.max(...depths('outside'))).toBeLessThan(HAIR - rest);
    expect(Math.max(...depths('outside'))).toBeGreaterThan(-rest - 0.2);
    for (const [name, height] of [
      ['across', 0],
      ['under', rest],
      ['over', -rest],
    ])
      for (const value of depths(name)) expect(value).toBeCloseTo(height, 4);
    expect(overlappingPairs(result)).toBe(0);
  });

  test('keeps bodies of every shape out of its thickness', async () => {
    const bodies = (side, count) =>
      Object.fromEntries(
        Object.entries(SHAPES).map(([name, shape]) => [`${name} ${side}`, { ...shape.object, count }]),
      );
    const recipe = cellOf(
      box,
      { ...object, thickness: 1.5 },
      { exterior: bodies('out', 70), interior: bodies('in', 4) },
    );
    const { ingredients, named, warnings } = await packed(recipe, { assets: { ...ASSETS, ...assets } });
    expect(warnings).toEqual([]);
    for (const entry of ingredients) {
      const [shape, side] = entry.name.split(' ');
      const gaps = outline(entry, SHAPES[shape].pieces).map(
        (point) => (side === 'in' ? 1 : -1) * depthIn(named.cell, 0, depth, point),
      );
      expect(Math.min(...gaps), entry.name).toBeGreaterThan(0.75 - HAIR);
    }
  });

  test('is packed as a body out to its outer face, and each copy is filled', async () => {
    const recipe = cellOf(
      60,
      { ...object, thickness: 3, count: 12 },
      { exterior: { outside: balls(3000) }, interior: { inside: balls(20) }, surface: { across: balls(30) } },
    );
    const result = await packed(recipe, { assets, config: { box_containment: 'whole' } });
    const { cell, inside, outside, across } = result.named;
    const depthsOf = (at) =>
      cell.positions.map((_, copy) => depthIn(cell, copy, depth, at)).sort((a, b) => b - a);
    expect([cell.placed, inside.placed, result.warnings]).toEqual([12, 240, []]);
    for (const at of inside.positions) expect(depthsOf(at)[0]).toBeGreaterThan(2 - HAIR);
    for (const at of outside.positions) expect(depthsOf(at)[0]).toBeLessThan(HAIR - 2);
    for (const at of across.positions) expect(depthsOf(at)[1]).toBeLessThan(HAIR - 3);
  });
});

test('bodies are spread by area over the caps and the side of a cylinder', async () => {
  const recipe = cellOf(box, enclosures(6).cylinder.object, {
    surface: { dot: { radius: 0.001, count: 6000 } },
  });
  const xs = (await packed(recipe)).named.dot.positions.map(([x]) =>
    Math.abs(x) > 6 - HAIR ? Math.sign(x) * 7 : x,
  );
  expectCountsToFollow(histogram(xs, 6, -9, 9), [1, 1, 1, 1, 1, 1]);
});

test('a concentration fills the room inside the membrane', async () => {
  const recipe = cellOf(
    box,
    { radius: 10, thickness: 4 },
    { interior: { it: { radius: 0.4, volume_fraction: 0.1 } } },
  );
  expect((await packed(recipe)).named.it.requested).toBeCloseTo(0.1 * (8 / 0.4) ** 3, -0.5);
});

describe('a plane', () => {
  test.each([
    [undefined, 2, false],
    ['x', 0, true],
    ['y', 1, true],
  ])('with the normal %s has its interior below it', async (normal, axis, use_periodicity) => {
    const plane = { type: 'plane', normal, thickness: 4, position: [3, 3, 3] };
    const regions = {
      exterior: { above: balls(300) },
      interior: { below: balls(300) },
      surface: { across: balls(250) },
    };
    const result = await packed(cellOf(box, plane, regions), { config: { use_periodicity } });
    const heights = (name) => result.named[name].positions.map((at) => at[axis] - 3);
    expect(result.warnings).toEqual([]);
    expect(Math.min(...heights('above'))).toBeGreaterThan(2.5 - HAIR);
    expect(Math.max(...heights('below'))).toBeLessThan(HAIR - 2.5);
    expect(Math.max(...heights('across').map(Math.abs))).toBeLessThan(HAIR);
    expectCountsToFollow(
      histogram(
        result.named.across.positions.map((at) => at[(axis + 1) % 3]),
        4,
        -12,
        12,
      ),
    );
    expect(overlappingPairs(result, ballsOf(result.ingredients))).toBe(0);
  });

  test('passes through the middle of the box, and may hold another and a vesicle', async () => {
    const recipe = cellOf(box, { type: 'plane' }, { interior: { between: balls(100) } });
    Object.assign(recipe.objects, { floor: { type: 'plane', position: [0, 0, -9] }, shell: { radius: 2 } });
    recipe.composition.floor = { object: 'floor' };
    recipe.composition.vesicle = { object: 'shell', regions: { interior: [] } };
    recipe.composition.cell.regions.interior.push('floor', 'vesicle');
    const { named } = await packed(recipe);
    expect(named.cell.positions).toEqual([[0, 0, 0]]);
    for (const { positions, radius } of [named.between, named.vesicle])
      for (const [, , z] of positions) expect(Math.abs(z + 4.5)).toBeLessThan(4.5 - radius + HAIR);
    expect([named.between.placed, named.vesicle.placed]).toEqual([100, 1]);
  });
});

test.each([
  [{ radius: 5, thickness: 10 }, 'errors', '/thickness', 'has no inside'],
  [{ radius: 5, thickness: 6 }, 'warnings', '/thickness', 'little is left inside'],
  [{ radius: 5, lipids: true }, 'errors', '/lipids', '40 Å thick'],
  [{ type: 'plane', count: 2 }, 'errors', '/count', 'one copy'],
  [{ type: 'plane', position: [0, 0, 20] }, 'errors', '/position', 'outside the box'],
])('the compartment %j is reported', (cell, kind, field, words) => {
  expect(findingsOf(cellOf(box, cell, { interior: { it: balls(1) } }))[kind]).toMatchObject([
    { path: `/objects/cell${field}`, message: expect.stringContaining(words) },
  ]);
});

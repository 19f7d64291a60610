import { expect, test } from 'vitest';
import { captionOf, scaleBarOf } from '../../src/export/picture/caption.js';
import { Raster } from '../../src/export/picture/raster.js';
import { Random } from '../../src/geometry/random.js';
import { pdbOf, shell, structure } from '../support/molecules.js';
import { boxOf, cellOf, cube } from '../support/recipes.js';
import { hueOf, patchOf, readPng } from './pixels.js';
import { arranged, beadObject, expectClose, exported, HOSTILE } from './support.js';

const [RED, GREEN, BLUE] = ['#ff0000', '#00ff00', '#0000ff'];
const WIDTH = 300;
const draw = async ({ write }, options) =>
  readPng(await write('png', { options: { width: WIDTH, ...options } }));

/** They span 100 Å along every axis. */
const balls = (scale = 1, rest = {}) =>
  arranged(
    200 * scale,
    {
      red: { radius: 20 * scale, position: [-30, -30, -30].map((value) => value * scale), color: RED },
      blue: { radius: 10 * scale, position: [40, 40, 40].map((value) => value * scale), color: BLUE },
      green: { radius: 10 * scale, position: [40, -40, 0].map((value) => value * scale), color: GREEN },
    },
    rest,
  );
const three = await exported(balls());
const ZOOM = (0.95 * WIDTH) / 100;

test.each([
  ['z', [40, -40]],
  ['-z', [-40, -40]],
  ['x', [-40, 0]],
  ['-y', [40, 0]],
  ['0,2,0', [-40, 0]],
])('from %s, a body is at its place and of its size, and not mirrored', async (view, [right, up]) => {
  const { middle, size } = patchOf(await draw(three, { view }), ['green'], [0, WIDTH]);
  expectClose(middle, [WIDTH / 2 + ZOOM * right, WIDTH / 2 - ZOOM * up], 1.1);
  expectClose(size, [20 * ZOOM, 20 * ZOOM], 2);
});

test('the scale bar is as long as it says, in whichever unit the recipe is', async () => {
  const picture = await draw(three);
  expect(picture.width).toBe(WIDTH);
  expectClose([patchOf(picture, ['black'], [WIDTH + 4, WIDTH + 5]).size[0]], [20 * ZOOM], 2.5);
  const inNanometres = await exported(balls(0.1, { unit: 'nm' }));
  const [ours, theirs] = [three, inNanometres].map(({ write }) =>
    write('png', { options: { width: WIDTH } }),
  );
  expect((await ours).equals(await theirs)).toBe(true);
  expect([0.7, 21, 4999, 10_000, 260_000].map((length) => scaleBarOf(length).label)).toEqual([
    '0.5 Å',
    '2 nm',
    '200 nm',
    '1 µm',
    '20 µm',
  ]);
});

test('a cut takes away the bodies in front of it, and the legend follows', async () => {
  const picture = await draw(three, { cut: 0.3 });
  const legend = [WIDTH, picture.height];
  expect(patchOf(picture, ['blue']).pixels).toBe(0);
  for (const hue of ['red', 'green']) expect(patchOf(picture, [hue], legend).pixels).toBeGreaterThan(4);
});

test('a legend of many names the most visible, and counts the rest', () => {
  const members = Array.from({ length: 50 }, (_, at) => ({ name: `kind ${at}.`, color: [1, 0, 0] }));
  const svg = captionOf(members, [...members.keys()], 1000);
  expect(svg.match(/kind \d+|and \d+ more/g)).toEqual([
    ...Array.from({ length: 17 }, (_, at) => `kind ${49 - at}`),
    'and 32 more',
  ]);
});

test('a legend says where each colour of one name is', () => {
  const members = [
    ['cell', -1, 'interior', 1],
    ['lipid', 0, 'outer_leaflet', 1],
    ['lipid', 0, 'inner_leaflet', 0],
    ['ion', -1, 'interior', 1],
    ['ion', 0, 'interior', 0],
    ['ion', 0, 'surface', 0],
  ].map(([name, host, region, red]) => ({ name, host, region, color: [red, 0, 0] }));
  expect(captionOf(members, [1, 1, 1, 1, 1, 1], 1000).match(/(?<=>)[a-z][^<]*/g)).toEqual([
    'cell',
    'lipid (outer leaflet)',
    'lipid (inner leaflet)',
    'ion (outside)',
    'ion (cell, cell surface)',
  ]);
});

const HULLS = {
  sphere: { radius: 40 },
  box: { type: 'single_cube', bounds: [-40, 40].map((end) => [end, end, end]) },
  cylinder: { type: 'single_cylinder', radius: 40, bounds: [-40, 40].map((end) => [end, 0, 0]) },
  lobes: beadObject([-10, 10].map((x) => [x, 0, 0, 35])),
};

test.each(Object.keys(HULLS))('a %s compartment is cut open, unless the cut is 0', async (hull) => {
  const contents = { interior: { cargo: { radius: 6, count: 40, color: RED } } };
  const cell = await exported(cellOf(cube(100), { ...HULLS[hull], color: BLUE }, contents));
  const [open, closed] = [await draw(cell), await draw(cell, { cut: 0 })];
  expect(patchOf(open, ['red']).pixels).toBeGreaterThan(5000);
  expect(patchOf(closed, ['red']).pixels).toBe(0);
  expect(hueOf(closed.at(WIDTH / 2, WIDTH / 2))).toBe('blue');
});

test('a flat membrane is seen from the side, at its thickness', async () => {
  const recipe = cellOf(cube(200), { type: 'plane', normal: 'z', color: BLUE }, {});
  recipe.composition.cell.thickness = 30;
  const picture = await draw(await exported(recipe));
  const column = Array.from({ length: picture.height }, (_, y) => hueOf(picture.at(WIDTH / 2, y)));
  expectClose([column.filter((hue) => hue === 'blue').length], [(30 * 0.95 * WIDTH) / 230], 2);
});

test('a structure is drawn by its atoms, with its holes', async () => {
  const recipe = arranged(100, { cage: structure('cage.pdb', {}, { position: [0, 0, 0], color: RED }) });
  const picture = await draw(await exported(recipe, { assets: { 'cage.pdb': pdbOf(shell(20, 4)) } }));
  const hues = [0, 30].map((aside) => hueOf(picture.at(WIDTH / 2 + aside, WIDTH / 2)));
  expect(hues).toEqual(['white', 'red']);
});

test('skipping what is hidden changes no sample', () => {
  const random = new Random(5);
  const spheres = Array.from({ length: 1500 }, (_, at) => [
    45 + 30 * random.normal(),
    35 + 30 * random.normal(),
    -at / 10,
    2 + Math.abs(4 * random.normal()),
  ]);
  const raster = new Raster(90, 70);
  const drawn = spheres.filter((ball, body) => {
    raster.body = body;
    if (!raster.mayShow(...ball, true)) return false;
    raster.ball(...ball, 1);
    return true;
  });
  const nearest = Array.from({ length: 90 * 70 }, (_, at) => {
    const [u, v] = [(at % 90) + 0.5, Math.floor(at / 90) + 0.5];
    const depths = spheres.map(
      ([x, y, z, r]) => z + Math.sqrt(r * r - (u - x) ** 2 - (v - y) ** 2) || -Infinity,
    );
    return Math.max(...depths) === -Infinity ? -1 : depths.indexOf(Math.max(...depths));
  });
  expect([...raster.bodies]).toEqual(nearest);
  expect(drawn.length).toBeLessThan(1000);
});

test.each([0, 3])('any name can be drawn, with %i bodies', async (count) => {
  const picture = await draw(await exported(boxOf(30, { [HOSTILE]: { radius: 4, count, color: RED } })));
  expect(patchOf(picture, ['red']).pixels > 0).toBe(count > 0);
});

test('a fibre longer than its periodic box is drawn within it', async () => {
  const fibre = { type: 'grow', radius: 2, uLength: 10, length: 600, marge: 5, count: 1, color: RED };
  const picture = await draw(await exported(boxOf(60, { fibre }, { options: { use_periodicity: true } })));
  // Unwrapped, it would be one thin line across a picture ten times as wide.
  expect(patchOf(picture, ['red'], [0, WIDTH]).pixels).toBeGreaterThan(0.1 * WIDTH ** 2);
});

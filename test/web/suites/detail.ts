import { expect, test } from 'vitest';
import { form } from '../../support/client.js';
import { assemblyRemarks, BONDI, pdbOf, structure } from '../../support/molecules.js';
import { boxOf, cellOf } from '../../support/recipes.js';
import { button, expectText, huesOf, look, pixelSizeOf, saved, shownId } from '../support.js';

const [RED, GREEN, BLUE] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
/** The recipe is then below the view, which is about 400 pixels square. */
const SMALL = { viewport: { width: 400, height: 660 }, sharesPage: true };

/** 576 carbons on a flat grid, with gaps between them that beads would close. */
const NET = Array.from({ length: 576 }, (_, atom) => ({
  name: 'C',
  element: 'C',
  residue: 1 + atom,
  at: [5 * (atom % 24), 5 * Math.floor(atom / 24), 0],
}));
const shifted = (x) => [
  [1, 0, 0, x],
  [0, 1, 0, 0],
  [0, 0, 1, 0],
];

/** All before the next frame, which spares drawing each step. */
const pressOften = (page, key, times) =>
  page.locator('canvas').evaluate(
    (canvas, [key, times]) => {
      for (let press = 0; press < times; press++) canvas.dispatchEvent(new KeyboardEvent('keydown', { key }));
    },
    [key, times],
  );

export function detailTests(visit, service) {
  const visitPacking = async (body, options = SMALL) =>
    visit(`${service.url}/#/jobs/${(await service.pack(body)).job.id}`, options);

  test('a structure is its atoms when close, and beads when far', async () => {
    const net = structure('net.pdb', { assembly: 1 }, { count: 1, color: RED, atom_radius: BONDI.C });
    const { job, result } = await service.pack(
      form([
        [
          'recipe',
          'r.json',
          boxOf(
            [
              [0, 0, 0],
              [300, 300, 4],
            ],
            { net },
          ),
        ],
        ['assets', 'net.pdb', pdbOf(NET, assemblyRemarks([shifted(0), shifted(120)]))],
      ]),
    );
    const page = await visit(`${service.url}/#/jobs/${job.id}`, SMALL);
    const area = async () => (await look(page)).red.pixels * (await pixelSizeOf(page)) ** 2;
    const ofAtoms = 2 * NET.length * Math.PI * BONDI.C ** 2;
    expect((await area()) / ofAtoms).toBeCloseTo(1, 1);
    await expectText(page.locator('.detail')).toBe('Atoms');

    const [{ subunits }] = (await service.json(`${job.links.result}?format=atoms`)).ingredients;
    const [{ spheres, transforms }] = subunits;
    const last = transforms[1]
      .filter((_, at) => at % 4 === 3)
      .map((shift, axis) => shift + spheres.at(axis - 4));
    for (const [axis, inFile] of [115 + 120, 115, 0].entries())
      expect(last[axis]).toBeCloseTo(inFile - result.ingredients[0].origin[axis], 2);

    await pressOften(page, '-', 6);
    expect((await area()) / ofAtoms).toBeGreaterThan(1.3);
    await expectText(page.locator('.detail')).toContain('Beads');
  });

  test('a fibre with atoms has them on every link', async () => {
    const rung = [-4, 4].map((x, atom) => ({ name: 'C', element: 'C', residue: 1 + atom, at: [x, 0, 0] }));
    const { representations } = structure('rung.pdb');
    const fibre = {
      type: 'grow',
      radius: 6,
      uLength: 12,
      length: 120,
      count: 1,
      color: RED,
      representations,
    };
    const page = await visitPacking(
      form([
        [
          'recipe',
          'r.json',
          boxOf(
            [
              [0, 0, 0],
              [200, 200, 4],
            ],
            { fibre },
          ),
        ],
        ['assets', 'rung.pdb', pdbOf(rung)],
      ]),
    );
    const { red } = await look(page);
    await expectText(page.locator('.detail')).toBe('Atoms');
    const [{ subunits, links }] = (await service.json(`/jobs/${shownId(page)}/result?format=atoms`))
      .ingredients;
    const discs = (red.pixels * (await pixelSizeOf(page)) ** 2) / (Math.PI * subunits[0].spheres[3] ** 2);
    // Of each link's two atoms, one may hide the other.
    expect([links.length, discs > 9.5, discs < 21]).toEqual([10, true, true]);
  });

  test('outlines and colours by region are drawn, and the picture has the scale bar and legend', async () => {
    const page = await visitPacking(
      cellOf(
        200,
        { radius: 60, color: [0.5, 0.5, 0.5] },
        {
          interior: {
            large: { radius: 12, count: 15, color: RED },
            small: { radius: 8, count: 30, color: GREEN },
          },
          surface: { coat: { radius: 8, count: 20, color: BLUE } },
        },
      ),
    );
    const outlined = await look(page);
    await button(page, 'Draw outlines').click();
    const plain = await look(page);
    expect(plain.brightness).toBeGreaterThan(outlined.brightness + 1);
    expect(plain.red.pixels / outlined.red.pixels).toBeCloseTo(1, 1);

    await page.getByRole('checkbox', { name: 'small' }).uncheck();
    const { bytes } = await saved(page, () => button(page, 'Save a picture').click());
    const canvas = await page.locator('canvas').boundingBox();
    const [width, height] = [16, 20].map((at) => bytes.readUInt32BE(at));
    const top = Math.ceil((width * canvas.height) / canvas.width) + 1;
    const legend = huesOf(bytes, [width / 4, top, (3 * width) / 4, height - top]);
    expect([legend.red.pixels > 50, legend.blue.pixels > 50, legend.green.pixels]).toEqual([true, true, 0]);
    // A row of pixels through the bar, which is the longest round length within a fifth of the width.
    const bar = huesOf(bytes, [0, top + Math.round(0.013 * width) - 1, width / 4, 1]);
    const span = canvas.width * (await pixelSizeOf(page));
    expect((bar.black.pixels * span) / width / [50, 20, 10].find((length) => length <= span / 5)).toBeCloseTo(
      1,
      1,
    );

    await button(page, 'Show all').click();
    await button(page, 'region').click();
    await page.locator('canvas').scrollIntoViewIfNeeded();
    const { red, green, blue, yellow } = await look(page);
    expect([red.pixels, green.pixels]).toEqual([0, 0]);
    expect(blue.pixels / (plain.red.pixels + plain.green.pixels)).toBeCloseTo(1, 1);
    expect(yellow.pixels / plain.blue.pixels).toBeCloseTo(1, 1);
  });

  test('the box is drawn when it cuts a compartment, and the view can have the whole window', async () => {
    const inBox = (box) =>
      cellOf(box, { radius: 60, color: RED }, { interior: { cargo: { radius: 8, count: 5, color: RED } } });
    const page = await visitPacking(inBox(200), { sharesPage: true });
    const isShown = () => button(page, 'Show the box').getAttribute('aria-pressed');
    expect(await isShown()).toBe('false');
    const clipped = inBox([
      [0, 0, 0],
      [200, 80, 200],
    ]);
    clipped.composition.cell.position = [100, 40, 100];
    await page.goto(`${service.url}/#/jobs/${(await service.pack(clipped)).job.id}`);
    await page.locator('[aria-label="Show the box"][aria-pressed="true"]').waitFor();
    const boxed = await look(page);
    await button(page, 'Show the box').click();
    expect((await look(page)).brightness).toBeGreaterThan(boxed.brightness + 0.1);

    const { width } = await page.locator('canvas').boundingBox();
    await button(page, 'Hide the recipe').click();
    await button(page, 'Pack').waitFor({ state: 'hidden' });
    expect((await page.locator('canvas').boundingBox()).width).toBeGreaterThan(width + 200);
    await button(page, 'Hide the recipe').click();
    await button(page, 'Pack').waitFor();
  });

  test('a fibre of thousands of links is drawn whole', async () => {
    const fibre = { type: 'grow', radius: 1, uLength: 3, length: 15_300, count: 1, color: GREEN };
    const page = await visitPacking(boxOf(600, { fibre }));
    const { green } = await look(page);
    // Its side, less what it hides of itself.
    const shown = (green.pixels * (await pixelSizeOf(page)) ** 2) / (2 * 15_300 * (Math.PI / 4));
    expect([shown > 0.7, shown < 1.1]).toEqual([true, true]);
  });

  test('the view stays coarse while it is held, however long, and is sharp once it is let go', async () => {
    const page = await visitPacking(boxOf(100, { ball: { radius: 20, count: 1, color: RED } }));
    const canvas = page.locator('canvas');
    const sharpness = () => canvas.evaluate(({ width, clientWidth }) => width / clientWidth);
    await look(page);
    await canvas.hover();
    // Every pause is over at once.
    const restore = await page.evaluateHandle(() => {
      const start = setTimeout;
      window.setTimeout = (action) => start(action);
      return () => Object.assign(window, { setTimeout: start });
    });
    await page.mouse.down();
    await page.mouse.move(100, 400);
    await page.evaluate(async () => {
      for (let frame = 0; frame < 6; frame++) await new Promise(requestAnimationFrame);
    });
    expect(await sharpness()).toBeLessThan(1);
    await restore.evaluate((run) => void run());
    await page.mouse.up();
    await look(page);
    expect(await sharpness()).toBe(1);
  });

  test('a ball that is larger than any point fills the view', async () => {
    const page = await visitPacking(boxOf(100, { ball: { radius: 20, count: 1, color: RED } }));
    await button(page, 'Show the box').click();
    await look(page);
    await pressOften(page, '+', 20);
    const { width, height } = await page.locator('canvas').boundingBox();
    expect((await look(page)).red.pixels).toBeGreaterThan(0.95 * width * height);
  });
}

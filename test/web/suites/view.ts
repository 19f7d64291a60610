import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PACKING_FORMATS } from '../../../src/export/formats.js';
import { beadObject, HOOK, strip } from '../../export/support.js';
import { form } from '../../support/client.js';
import { dataPath, describeWithData } from '../../support/data.js';
import { ONE_ATOM } from '../../support/molecules.js';
import { boxOf, cellOf } from '../../support/recipes.js';
import { button, drop, expectText, look, PATIENCE, pixelSizeOf, saved, shownId, tabTo } from '../support.js';

const [RED, GREEN, BLUE] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Green balls under a red coat, in a grey membrane. */
const COATED = cellOf(
  200,
  { radius: 60, color: [0.5, 0.5, 0.5] },
  {
    surface: { coat: { radius: 5, count: 280, color: RED } },
    interior: { cargo: { radius: 8, count: 400, color: GREEN } },
  },
);

const checkbox = (page, name) => page.getByRole('checkbox', { name });

export function viewTests(visit, service) {
  const visitPacking = async (body) =>
    visit(`${service.url}/#/jobs/${(await service.pack(body)).job.id}`, { sharesPage: true });

  test('the legend counts, hides and shows, and the plane cuts from either side', async () => {
    const page = await visitPacking(COATED);
    const { placed } = (await service.json(`/jobs/${shownId(page)}/result`)).ingredients.find(
      ({ name }) => name === 'cargo',
    );
    await expectText(page.locator('.legend li', { hasText: 'cargo' })).toContain(`${placed} / 400`);
    await expectText(page.locator('.warnings')).toContain(`${placed} of 400 fit`);

    const opened = await look(page);
    await page.getByRole('slider').fill('0');
    const whole = await look(page);
    expect(opened.green.pixels).toBeGreaterThan(1.3 * whole.green.pixels);
    expect(opened.red.pixels).toBeLessThan(0.8 * whole.red.pixels);

    await checkbox(page, 'coat').uncheck();
    const bare = await look(page);
    expect(bare.red.pixels).toBe(0);
    // Seen through the membrane.
    expect(bare.green.pixels).toBeGreaterThan(2 * whole.green.pixels);

    await page.getByLabel('Axis to cut along').selectOption('y');
    await page.getByRole('slider').fill('60');
    expect((await look(page)).green.y).toBeGreaterThan(0.6);
    await button(page, 'Cut from the other side').click();
    expect((await look(page)).green.y).toBeLessThan(0.4);

    await page.getByRole('slider').fill('0');
    await button(page, 'Show only coat').click();
    const coat = await look(page);
    expect([coat.green.pixels, coat.red.pixels > whole.red.pixels]).toEqual([0, true]);
    await button(page, 'Show all').click();
    expect((await look(page)).green).toEqual(whole.green);
    await page.reload();
    expect((await look(page)).green).toEqual(opened.green);
  });

  test('every shape is drawn', async () => {
    const ends = [
      [0, 0, -9],
      [0, 0, 9],
    ];
    const shapes = {
      ball: { radius: 6, color: RED },
      hook: beadObject(HOOK, { color: GREEN }),
      brick: {
        type: 'single_cube',
        bounds: [
          [-4, -5, -6],
          [4, 5, 6],
        ],
        color: BLUE,
      },
      rod: { type: 'single_cylinder', radius: 3, bounds: ends, color: [1, 1, 0] },
      fibre: { type: 'grow', radius: 2, uLength: 5, length: 40, color: [1, 0, 1] },
      wedge: { type: 'mesh', representations: { mesh: { name: 'wedge.obj' } }, color: [0, 1, 1] },
    };
    const wedge = 'v 0 0 0\nv 16 0 0\nv 0 16 0\nv 0 0 16\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n';
    const page = await visitPacking(
      form([
        ['recipe', 'r.json', boxOf(90, shapes)],
        ['assets', 'wedge.obj', wedge],
      ]),
    );
    const seen = await look(page);
    for (const hue of ['red', 'green', 'blue', 'yellow', 'magenta', 'cyan'])
      expect(seen[hue].pixels, hue).toBeGreaterThan(300);
  });

  test('an asymmetric body is drawn at its place and turn, and names stay text', async () => {
    const name = '<img src=x onerror=alert(1)>é"';
    const beads = [
      [0, 0, 0, 4],
      [30, 0, 0, 10],
    ];
    const objects = {
      [name]: beadObject(beads, { count: 1, color: RED }),
      mark: { radius: 5, count: 1, color: GREEN },
    };
    const { job, result } = await service.pack(
      boxOf(
        [
          [0, 0, 0],
          [100, 100, 1],
        ],
        objects,
        { name },
      ),
      3,
    );
    const page = await visit(`${service.url}/#/jobs/${job.id}`, { sharesPage: true });
    const { red, green } = await look(page);
    const canvas = page.locator('canvas');
    const { width, height } = await canvas.boundingBox();
    const [body, mark] = [name, 'mark'].map((wanted) =>
      result.ingredients.find((entry) => entry.name === wanted),
    );
    const turn = 2 * Math.atan2(body.rotations[0][2], body.rotations[0][3]);
    // The middle of the two discs' area.
    const reach = (30 * 10 ** 2) / (10 ** 2 + 4 ** 2);
    const lengthPerPixel = 5 / Math.sqrt(green.pixels / Math.PI);
    const drawn = [(red.x - green.x) * width, (green.y - red.y) * height].map(
      (pixels) => pixels * lengthPerPixel,
    );
    for (const [axis, along] of [Math.cos(turn), Math.sin(turn)].entries())
      expect(
        Math.abs(body.positions[0][axis] + reach * along - mark.positions[0][axis] - drawn[axis]),
      ).toBeLessThan(2);
    expect((await pixelSizeOf(page)) / lengthPerPixel).toBeCloseTo(1, 1);

    await canvas.hover({ position: { x: red.x * width, y: red.y * height } });
    await expectText(page.locator('.pointed strong')).toBe(name);
    await expectText(page.getByRole('heading', { level: 1 })).toBe(name);
    await expectText(page.locator('.legend')).toContain(name);
    await button(page, 'Recent jobs').click();
    await expectText(page.locator('.menu a').first()).toContain(name);
    expect(await page.locator('img[src="x"]').count()).toBe(0);
  });

  test('the menu downloads every format, and the view saves a picture', async () => {
    const ball = { radius: 4, count: 40, representations: ONE_ATOM.representations };
    const assets = Object.entries(ONE_ATOM.files).map(([name, text]) => ['assets', name, text]);
    const recipe = JSON.stringify(boxOf(strip(200, 20), { ball }, { name: 'βall s' }));
    const page = await visitPacking(form([['recipe', 'recipe.json', recipe], ...assets]));
    const names = [];
    for (const index of Object.keys(PACKING_FORMATS).keys()) {
      await button(page, 'Download').click();
      const { name, bytes } = await saved(page, () => page.locator('.menu button').nth(index).click());
      expect(bytes.length).toBeGreaterThan(100);
      names.push(name);
    }
    const extensions = Object.values(PACKING_FORMATS).map(({ extension }) => extension);
    expect(names.map((name) => /^βall.s[^.]*\.(.*)/.exec(name)?.[1] ?? name).sort()).toEqual(
      extensions.sort(),
    );
    const picture = await saved(page, () => button(page, 'Save a picture').click());
    expect(picture.bytes.subarray(1, 4).toString()).toBe('PNG');
    expect(picture.bytes.length).toBeGreaterThan(20_000);
  });

  test('an example is packed, turned, cut and downloaded by keyboard alone', async () => {
    const page = await visit(service.url);
    const use = async (locator, ...keys) => {
      await tabTo(page, locator);
      for (const key of keys) await page.keyboard.press(key);
    };
    await use(button(page, 'Examples'), 'Enter');
    await use(page.locator('.menu button', { hasText: 'plasma-v1' }), 'Enter');
    await expectText(page.locator('.verdict')).toContain('Ready');
    // The way there leads through the editor, which must not trap the focus.
    await use(page.getByLabel('Seed'), '7', 'Control+Enter');
    await expectText(page.locator('.heading')).toContain('seed 7');
    const start = await look(page);

    await use(button(page, 'Download'), 'Enter');
    const { name } = await saved(page, () => use(page.locator('.menu button', { hasText: 'CSV' }), 'Enter'));
    expect(name).toMatch(/^plasma.*\.csv$/);
    await use(page.locator('canvas'), 'ArrowLeft', 'ArrowUp');
    const turned = await look(page);
    expect(turned.red).not.toEqual(start.red);
    await page.keyboard.press('+');
    expect((await look(page)).blue.pixels).toBeGreaterThan(1.1 * turned.blue.pixels);
    await page.keyboard.press('Home');
    await use(checkbox(page, 'fibrinogen'), 'Space');
    expect((await look(page)).red.pixels).toBeLessThan(0.05 * start.red.pixels);
    await use(page.getByRole('slider'), 'End');
    expect((await look(page)).blue.pixels).toBe(0);
  });

  test('a narrow, dark window holds the whole flow, and the theme can be switched', async () => {
    const page = await visit(service.url, { viewport: { width: 360, height: 640 }, colorScheme: 'dark' });
    const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
    expect(await overflow()).toBe(0);
    await page.getByLabel('Seed').fill('1');
    await page.locator('.card', { hasText: 'carboxysome' }).click();
    const dark = await look(page);
    expect(dark.green.pixels).toBeGreaterThan(5000);
    expect(dark.brightness).toBeLessThan(90);
    expect(await overflow()).toBe(0);
    await button(page, 'Download').click();
    const { x, width } = await page.getByRole('region', { name: 'Download' }).boundingBox();
    expect([x >= 0, x + width <= 360]).toEqual([true, true]);
    await page.keyboard.press('Escape');

    await button(page, 'Switch between light and dark').click();
    await page.reload();
    expect((await look(page)).brightness).toBeGreaterThan(150);
  });

  test('without WebGL, the legend and the downloads remain', async () => {
    const page = await visit(service.url, { hasWebGl: false });
    await drop(page, { 'balls.json': boxOf(40, { ball: { radius: 4, count: 10 } }) });
    await button(page, 'Pack').click();
    await expectText(page.getByRole('alert')).toContain('needs WebGL 2');
    await expectText(page.locator('.legend')).toContain('10 / 10');
    expect(await button(page, 'Download').isEnabled()).toBe(true);
  });

  describeWithData('the mycoplasma cell', () => {
    test('is shown whole, and one of its 571 proteins can be found', async () => {
      const page = await visit(service.url, { colorScheme: 'dark' });
      await page.getByLabel('Seed').fill('1');
      await drop(page, { 'recipe.json': readFileSync(dataPath('mycoplasma/recipe.json')) });
      await expectText(page.locator('.verdict')).toContain('Ready');
      await button(page, 'Pack').click();
      await expectText(page.locator('.heading')).toContain('27,567 of 27,567 placed');
      const coloured = (seen) =>
        ['red', 'green', 'blue', 'yellow', 'magenta', 'cyan'].reduce((sum, hue) => sum + seen[hue].pixels, 0);
      const whole = coloured(await look(page));
      expect(whole).toBeGreaterThan(30_000);
      expect(await page.locator('.swatch.ingredient').count()).toBe(571);

      await page.locator('.legend').getByLabel('Filter by name').fill('mg_086');
      await expect.poll(() => page.locator('.swatch').count(), PATIENCE).toBe(1);
      await button(page, 'Show only MG_086_MONOMER').click();
      const one = await look(page);
      expect(one.red.pixels).toBeGreaterThan(200);
      expect(coloured(one)).toBeLessThan(whole / 5);
    });
  });
}

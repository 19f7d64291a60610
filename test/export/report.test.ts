import { afterAll, beforeAll, expect, test } from 'vitest';
import { describeWithChromium, launchChromium } from '../support/chromium.js';
import { boxOf, cellOf, cube } from '../support/recipes.js';
import { expectClose, exported, HOSTILE, strip, zoo } from './support.js';

describeWithChromium('the report in a browser', () => {
  let [browser, page] = [];
  const noise = [];
  beforeAll(async () => {
    browser = await launchChromium();
    page = await browser.newPage();
    page
      .on('console', (message) => noise.push(message.text()))
      .on('request', (request) => noise.push(request.url()));
  });
  afterAll(() => browser?.close());

  /** Fails if the page logs anything or asks for another file. */
  async function open({ write }, { viewport = { width: 800, height: 400 }, colorScheme = 'light' } = {}) {
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme });
    await page.setContent(String(await write('report')));
    expect(noise.splice(0)).toEqual([]);
  }

  test("each plot's bars have the heights of that ingredient's histogram", async () => {
    const [recipe, options] = zoo();
    const packing = await exported(recipe, { ...options, seeds: [1, 2] });
    await open(packing, { viewport: { width: 380, height: 700 } });
    const { ingredients } = await packing.json('analysis');
    for (const name of ['cargo', 'drop']) {
      const figure = page.locator(`section:has(h3:text-is("${name}")) figure`).first();
      const heights = await figure
        .locator('.bars_marks path')
        .evaluateAll((bars) => bars.map((bar) => bar.getBBox().height));
      const total = heights.reduce((sum, height) => sum + height);
      expectClose(
        heights.map((height) => height / total),
        ingredients.find((entry) => entry.name === name).nearestNeighbour.same.histogram.mean,
        1e-3,
      );
    }
    const cells = await page.locator('tr:has-text("cargo") > *').allTextContents();
    expect(cells.slice(0, 4)).toEqual(['cargo', 'cell interior', '18', '18']);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(380);
  });

  test("it opens with the picture, says which volume is filled, and gives lengths in the recipe's unit", async () => {
    const contents = { interior: { ball: { radius: 1, count: 50 } } };
    const packing = await exported(cellOf(cube(40), { radius: 10 }, contents, { unit: 'nm' }));
    await open(packing, { viewport: { width: 1300, height: 900 } });
    expect(await page.locator('header img').evaluate((image) => image.naturalWidth)).toBe(1000);
    const filled = await page.locator('dl div:has-text("Filled")').allTextContents();
    expect(filled).toEqual([
      expect.stringMatching(/inside cell(5|4\.9\d|5\.0\d)%$/),
      "Filled, of the whole box's volume0.327%",
    ]);
    const { mean } = (await packing.json('analysis')).ingredients[0].nearestNeighbour.same.mean;
    expect(await page.locator('thead th').nth(5).textContent()).toBe('Nearest of its kind (nm)');
    expect(Number(await page.locator('tbody tr > *').nth(5).textContent())).toBeCloseTo(mean / 10, 1);
    const figure = page.locator('figure').first();
    expect(await figure.locator('> small').textContent()).toBe('centre to centre (nm)');
    expect((await figure.boundingBox()).width).toBeGreaterThan(340);
  });

  test('names stay text, and the page follows the colour scheme', async () => {
    const recipe = boxOf(
      strip(100, 5),
      { [HOSTILE]: { radius: 1, count: 20 } },
      { name: `</title>${HOSTILE}` },
    );
    await open(await exported(recipe), { colorScheme: 'dark' });
    const shown = HOSTILE.replace('\u0001', '\ufffd');
    expect(await page.locator('h1, tbody th, h3').allTextContents()).toEqual([
      `</title>${shown}`,
      shown,
      shown,
    ]);
    expect(await page.locator('b').count()).toBe(0);
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const dark = await background();
    await page.emulateMedia({ colorScheme: 'light' });
    expect(await background()).not.toBe(dark);
  });

  test('of many ingredients, all are listed and the most numerous are plotted', async () => {
    const objects = Array.from({ length: 42 }, (_, at) => [`kind ${at}`, { radius: 1, count: 3 + at }]);
    await open(await exported(boxOf(strip(1000, 30), Object.fromEntries(objects))));
    expect(await page.locator('tbody tr').count()).toBe(42);
    expect(await page.locator('h3').allTextContents()).toEqual(objects.slice(2).map(([name]) => name));
  });
});

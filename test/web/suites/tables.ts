import { readFileSync } from 'node:fs';
import { parse } from 'jsonc-parser';
import { expect, test } from 'vitest';
import { button, drop, expectText, PATIENCE, shownId } from '../support.js';

const helix = (name) => ({ [name]: readFileSync(`examples/helices/${name}`) });

/** With comments, odd spelling, a shared object, and fields that have no column. */
const WRITTEN = `{
  // Measured in May.
  "format_version": "2.1", "name": "mine",
  "bounding_box": [[0, 0, 0], [2e2, 2e2, 2e2]],
  "objects": {
    "ball": { "radius": 4.50, "priority": -1 }, // the usual
    "rod": { "radius": 3, "partners": [{ "name": "ball", "binding_probability": 0.1 }] },
    "bag": { "radius": 60 }
  },
  "composition": {
    "space": { "regions": { "interior": ["cell", "free", { "object": "rod", "count": 2 /* few */ }] } },
    "free": { "object": "ball", "count": 5 },
    "cell": { "object": "bag", "regions": { "interior": [{ "object": "ball", "count": 7 }] } }
  }
}`;

const cell = (page, label) => page.getByLabel(label, { exact: true });
const expectReady = (page, bodies) =>
  expectText(page.locator('.verdict')).toContain(`Ready: ${bodies} to place`);
/** The text of the recipe's tab, which is kept up to date while it is hidden. */
const recipeText = async (page) => {
  await page.locator('.tabs button').nth(1).click();
  const lines = await page.locator('.cm-line:visible').allTextContents();
  await button(page, 'Tables').click();
  return lines.join('\n');
};

async function type(page, label, text) {
  await cell(page, label).fill(text);
  await page.keyboard.press('Enter');
}

export function tablesTests(visit, service) {
  const open = () => visit(service.url, { hasWebGl: false, viewport: { width: 1400, height: 700 } });

  async function pack(page) {
    const before = page.url();
    await button(page, 'Pack').click();
    await expect.poll(() => page.url(), PATIENCE).not.toBe(before);
    await service.until(shownId(page));
    const { ingredients } = await service.json(`/jobs/${shownId(page)}/result`);
    return Object.fromEntries(ingredients.map((entry) => [entry.name, entry]));
  }

  test('dropped structures start a recipe that packs, and the tables put them in a vesicle', async () => {
    const page = await open();
    await drop(page, helix('pore.pdb'));
    await expectReady(page, 20);
    const { pore: part } = await pack(page);
    expect([part.placed, part.type]).toEqual([20, 'structure']);

    await drop(page, helix('dna.pdb'));
    await expectReady(page, 40);
    await button(page, 'Add compartment').click();
    await type(page, 'Name of compartment', 'vesicle');
    await type(page, 'Radius of vesicle', '120');
    await cell(page, 'Place of pore').selectOption('vesicle · surface');
    await cell(page, 'Place of dna').selectOption('vesicle · interior');
    await type(page, 'Amount of dna', '3');
    await cell(page, 'Colour of dna').fill('#ff0000');
    await button(page, 'Biological assembly of pore').click();
    const { pore, dna } = await pack(page);
    expect(pore).toMatchObject({ placed: 20, compartment: 'vesicle', region: 'surface' });
    expect(pore.atoms).toBeGreaterThan(2 * part.atoms);
    expect(dna).toMatchObject({ placed: 3, compartment: 'vesicle', region: 'interior', color: [1, 0, 0] });
  });

  test('a dropped table packs as it is, and its rows can be edited once it is converted', async () => {
    const page = await open();
    const table = 'name,structure,radius,count,compartment\nhelix,dna.pdb,,4,vesicle\ncargo,,20,6,vesicle\n';
    await drop(page, { 'proteins.csv': table, ...helix('dna.pdb') });
    expect(await pack(page)).toMatchObject({ helix: { placed: 4 }, cargo: { placed: 6, radius: 20 } });
    expect(await cell(page, 'Amount of cargo').isDisabled()).toBe(true);
    await button(page, 'Convert').click();
    await type(page, 'Amount of cargo', '9');
    expect(await pack(page)).toMatchObject({
      helix: { placed: 4 },
      cargo: { placed: 9, compartment: 'vesicle' },
    });
  });

  test('an edit changes its own row and nothing else that was written, and typing shows in the tables', async () => {
    const page = await open();
    await drop(page, { 'mine.json': WRITTEN });
    await type(page, 'Amount of free', '11');
    // Its object is shared, so the radius goes into its entry.
    await type(page, 'Radius of free', '2');
    await type(page, 'Name of ball', 'bead');
    const edited = WRITTEN.replace('"count": 5', '"count": 11, "radius": 2').replaceAll('"ball"', '"bead"');
    expect(await recipeText(page)).toBe(edited);
    expect(await cell(page, 'Radius of bead').inputValue()).toBe('4.5');

    await type(page, 'Amount of rod', 'many');
    await expectText(page.locator('.notice')).toContain('Amount of rod must be a number');
    await type(page, 'Name of rod', 'cell');
    await expectText(page.locator('.notice')).toContain('already has a "cell"');
    await button(page, 'Remove cell').click();
    await expect.poll(() => cell(page, 'Place of bead').inputValue(), PATIENCE).toBe('space · interior');
    await button(page, 'Undo').click();
    expect(await recipeText(page)).toBe(edited);

    await cell(page, 'Place of rod').selectOption('cell · interior');
    await cell(page, 'Shape of rod').selectOption('cube');
    await cell(page, 'Unit for free').selectOption('mM');
    await cell(page, 'Lipids of cell').check();
    const text = await recipeText(page);
    expect(text).toContain('"count": 7 }, { "object": "rod", "count": 2 /* few */ }]');
    const { objects, composition } = parse(text);
    expect(objects.rod).toMatchObject({ type: 'single_cube', partners: parse(edited).objects.rod.partners });
    expect(composition.free).toEqual({ object: 'bead', radius: 2, molarity: 0.011 });
    expect(composition.cell.lipids).toBe(true);

    await button(page, 'mine.json').click();
    await page.getByRole('textbox', { name: 'recipe', exact: true }).fill(WRITTEN.replace('60', '45'));
    await button(page, 'Tables').click();
    expect(await cell(page, 'Radius of cell').inputValue()).toBe('45');
    const width = async () => (await page.locator('.recipe').boundingBox()).width;
    const before = await width();
    await page.getByRole('separator', { name: 'Width of the recipe' }).press('ArrowRight');
    await expect.poll(width, PATIENCE).toBeGreaterThan(before + 20);

    await page.setViewportSize({ width: 360, height: 640 });
    const boxes = await page
      .locator('.tables td')
      .evaluateAll((cells) => cells.map((each) => each.getBoundingClientRect().toJSON()));
    const overlap = (a, b) =>
      a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    expect(boxes.filter((a) => a.right > 360 || boxes.some((b) => overlap(a, b)))).toEqual([]);
    expect((await cell(page, 'Amount of free').boundingBox()).width).toBeGreaterThan(40);
  });
}

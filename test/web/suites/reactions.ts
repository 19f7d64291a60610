import { expect, test } from 'vitest';
import { example } from '../../reactions/support.js';
import { button, downloadAs, drop, expectText, look, PATIENCE, shownId, tabTo } from '../support.js';

const HEADER = 'index,picked,recipe_steps,timespans,rates\n';

const expectOrder = (page) =>
  expect.poll(async () => (await page.locator('td:first-child').allInnerTexts()).map(Number), PATIENCE);

export function reactionsTests(visit, service) {
  test('a dropped CSV gives a plot, a sortable table, selections to copy and a draw', async () => {
    const page = await visit(`${service.url}/#/`, {
      viewport: { width: 1160, height: 800 },
      sharesPage: true,
    });
    await drop(page, { 'ethanol.csv': example('ethanol.csv') });
    await expectOrder(page).toEqual([1, 2, 0, 4, 3]);
    await expectText(page.locator('tbody tr').first()).toMatch(/1⚡5\s+picked\s+82\.1%/);
    const plot = page.getByAltText('The rate of each reaction over time');
    const plain = await look(page, '.plot img');
    expect(Math.min(plain.blue.pixels + plain.cyan.pixels, plain.green.pixels)).toBeGreaterThan(300);

    await tabTo(page, page.getByLabel('Seed'));
    await page.keyboard.type('7\n');
    const step = await (await service.post(`/reactions/${shownId(page)}/select`, { seed: 7 })).json();
    await expectText(page.locator('.outcome')).toMatch(
      new RegExp(`Reaction ${step.reactions[0]}:.*${step.timeStart} ps.*Seed\\s+7`, 's'),
    );
    // The time is marked in red.
    await expect
      .poll(async () => (await look(page, '.plot img')).red.pixels, PATIENCE)
      .toBeGreaterThan(plain.red.pixels + 200);
    await page.getByLabel('Algorithm').selectOption('multi_rfkmc');
    await page.getByLabel('At most').fill('3');
    await button(page, 'Draw').click();
    await expect.poll(() => page.locator('.outcome strong').count(), PATIENCE).toBe(3);

    await tabTo(page, button(page, 'Index'));
    await page.keyboard.press('Enter');
    await expectOrder(page).toEqual([0, 1, 2, 3, 4]);
    await page.keyboard.press('Enter');
    await expectOrder(page).toEqual([4, 3, 2, 1, 0]);
    await button(page, 'Copy index 0 1 7').click();
    await expectText(page.locator('.notice')).toContain('Copied');
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe('index 0 1 7');
    const csv = await (await service.get(`/jobs/${shownId(page)}/result?format=csv`)).text();
    expect((await downloadAs(page, 'CSV')).bytes.toString()).toBe(csv);

    await page.emulateMedia({ colorScheme: 'dark' });
    await page.setViewportSize({ width: 360, height: 640 });
    await page.reload();
    expect((await look(page, '.plot img')).brightness).toBeLessThan(60);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    const { x, width } = await plot.boundingBox();
    expect([x >= 0, x + width <= 360]).toEqual([true, true]);
    expect(width / (await plot.evaluate((image) => image.naturalWidth))).toBeGreaterThan(0.85);
    await expectText(page.getByLabel('Key to the steps')).toMatch(/8⚡9 breaks the bond.*8➡9 binds.*from 1/s);
  });

  test('a long table has pages and a filter', async () => {
    const page = await visit(`${service.url}/#/`, { sharesPage: true });
    const rows = Array.from(
      { length: 120 },
      (_, row) => `${row},False,"Break(atom_ix_1=${row}, atom_ix_2=900)","[(0, 1)]",[${200 - row}]`,
    );
    await drop(page, { 'long.csv': HEADER + rows.join('\n') });
    await button(page, 'Next').click();
    await button(page, 'Next').click();
    await expectOrder(page).toEqual(Array.from({ length: 20 }, (_, row) => 100 + row));
    await page.getByRole('searchbox').fill('index 77 ');
    await expectOrder(page).toEqual([77]);
    await expectText(page.getByLabel('Key to the steps')).toMatch(/^8⚡9 breaks[^➡]*$/);
  });

  test('a bad row is reported with its line, and a file of another kind at once', async () => {
    const page = await visit(`${service.url}/#/`, { refused: /400|422/, sharesPage: true });
    await drop(page, {
      'bad.csv': `${HEADER}0,False,Relax(),"[(0, 1)]",[1]\n1,False,Relax(),"[(0, 1)]",[-1]\n`,
    });
    await expectText(page.locator('.job')).toMatch(/failed.*line 3/s);
    await drop(page, { 'prices.csv': 'a,b\n1,2\n' });
    await expectText(page.locator('.notice')).toContain('recipe_steps');
  });
}

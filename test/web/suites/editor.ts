import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { boxOf, equalSpheres } from '../../support/recipes.js';
import { button, downloadAs, drop, expectText, PATIENCE, shownId } from '../support.js';

const BALLS = boxOf(100, { ball: { radius: 5, count: 20 } });
const textOf = (recipe) => JSON.stringify(recipe, null, 2);

const editor = (page, name = 'recipe') => page.getByRole('textbox', { name, exact: true });
const verdict = (page) => page.locator('.verdict');
const expectReady = (page, bodies) => expectText(verdict(page)).toContain(`Ready: ${bodies} to place`);

export function editorTests(visit, service) {
  test('marks errors and warnings at their line, goes there, and packs nothing until they are mended', async () => {
    const page = await visit(service.url, { viewport: { width: 1160, height: 900 } });
    const text = textOf(BALLS)
      .replace('"radius": 5', '"radius": -5')
      .replace('"count"', '"colour": 1, "count"');
    const line = text.split('\n').findIndex((row) => row.includes('radius')) + 1;
    await drop(page, { 'balls.json': text });
    await expectText(verdict(page)).toContain('1 error');
    await button(page, 'balls.json').click();
    await expectText(page.locator('.cm-lintRange-error')).toBe('"radius"');
    await expectText(page.locator('.cm-lintRange-warning')).toBe('"colour"');
    const before = (await service.json('/jobs')).total;
    await button(page, 'Pack').click();
    await expectText(page.locator('.notice')).toContain('Nothing was packed');
    expect((await service.json('/jobs')).total).toBe(before);

    await button(page, `balls.json, line ${line}:`).click();
    await page.waitForFunction(() => document.activeElement.matches('.editor'));
    await page.keyboard.press('Shift+End');
    await page.keyboard.type('"radius": 5');
    await expectText(verdict(page)).toContain(`line ${line + 1}: Expected a comma`);
    await page.keyboard.type(',');
    await expectReady(page, 20);
    expect(await page.locator('.cm-lintRange-error').count()).toBe(0);
  });

  test('takes a recipe and then its assets, a folder, a zip and UTF-16', async () => {
    const page = await visit(service.url);
    const virus = (name) => readFileSync(`examples/virus/${name}`);
    await drop(page, { 'virus.json': virus('recipe.json'), 'spike.sph': virus('spike.sph') });
    await expectText(verdict(page)).toContain('"channel.sph" is missing');
    await drop(page, { 'channel.sph': virus('channel.sph'), 'polymerase.sph': virus('polymerase.sph') });
    await expectText(verdict(page)).toContain('of 8 ingredients');
    await button(page, '3 assets').click();
    await button(page, 'Remove spike.sph').click();
    await expectText(verdict(page)).toContain('"spike.sph" is missing');

    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Folder').click()]);
    await chooser.setFiles('examples/cell');
    await expectText(verdict(page)).toContain('of 4 ingredients');
    // Only the browser itself can drop a folder.
    const browser = await page.context().newCDPSession(page);
    const data = { items: [], files: [resolve('examples/virus')], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await browser.send('Input.dispatchDragEvent', { type, x: 700, y: 200, data });
    await expectText(verdict(page)).toContain('of 8 ingredients');
    expect(await page.locator('.drop-veil').count()).toBe(0);

    const zipped = {
      'a/balls.json': strToU8(textOf(BALLS)),
      'a/run.json': strToU8('{"randomness_seed": 12}'),
    };
    await drop(page, { 'a.zip': zipSync({ ...zipped, '__MACOSX/a/._balls.json': strToU8('junk') }) });
    await expectReady(page, 20);
    expect(await page.getByLabel('Seed').inputValue()).toBe('12');
    await button(page, '0 assets').waitFor();

    await drop(page, {
      'wide.json': Buffer.from(`\ufeff${textOf(boxOf(100, { é: { radius: 1, count: 7 } }))}`, 'utf16le'),
    });
    await expectReady(page, 7);
    await drop(page, { 'one.json': BALLS, 'two.json': BALLS });
    await expectText(page.locator('.notice')).toContain('several recipes (one.json, two.json)');
    await drop(page, { 'broken.zip': 'PK' });
    await expectText(page.locator('.notice')).toContain('broken.zip cannot be read');
  });

  test('loses no typing to a reload or to an example', async () => {
    const page = await visit(service.url);
    await button(page, 'recipe.json').click();
    await editor(page).fill(JSON.stringify(BALLS));
    await expectReady(page, 20);
    await page.reload();
    await expectReady(page, 20);
    await button(page, 'Examples').click();
    await page.locator('.menu').getByText('vesicles', { exact: true }).click();
    await expectText(editor(page)).toContain('Synaptic');
    await button(page, 'Undo').click();
    await expectText(editor(page)).toBe(JSON.stringify(BALLS));
  });

  test('the notice of replaced edits covers nothing and leaves, and the edits stay within reach', async () => {
    const page = await visit(service.url);
    await button(page, 'Add ingredient').click();
    await expectReady(page, 20);
    // Long timers wait for the test.
    const timers = await page.evaluateHandle(() => {
      const [held, start] = [[], setTimeout];
      window.setTimeout = (action, delay) => (delay > 1000 ? held.push(action) : start(action, delay));
      return held;
    });
    await button(page, 'New').click();
    const notice = page.locator('.notice');
    await expectText(notice).toContain('replaced your edits');
    const boxes = [notice, page.getByRole('main'), page.locator('.brand'), page.getByRole('navigation')];
    const [own, main, brand, links] = await Promise.all(boxes.map((part) => part.boundingBox()));
    expect([
      own.y + own.height <= main.y,
      own.x >= brand.x + brand.width,
      own.x + own.width <= links.x,
    ]).toEqual([true, true, true]);
    await timers.evaluate((held) => held.splice(0).map((action) => action()));
    await notice.waitFor({ state: 'detached' });
    await button(page, 'Examples').click();
    await page.getByText('Your edits to recipe.json').click();
    await expectReady(page, 20);
  });

  test('completes keys, choices and names from the schema, and formats without losing a comment', async () => {
    const page = await visit(service.url);
    await button(page, 'recipe.json').click();
    await editor(page).fill(
      '{"format_version":"2.1","name":"n", // mine\n"objects":{"ball":{"radius":5.0,}}}',
    );
    const complete = async (typed, label) => {
      if (typed) await page.keyboard.insertText(typed);
      await page
        .locator('.cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)')
        .getByRole('option')
        .filter({ has: page.getByText(label, { exact: true }) })
        .click();
    };
    for (let step = 0; step < 3; step++) await page.keyboard.press('ArrowLeft');
    await complete('packing_m', 'packing_mode');
    await complete('', 'random');
    await page.keyboard.press('End');
    await page.keyboard.press('ArrowLeft');
    await page.keyboard.insertText(
      ',"composition":{"space":{"regions":{"interior":[{"count":3,"object":}]}}}',
    );
    for (let step = 0; step < 5; step++) await page.keyboard.press('ArrowLeft');
    await complete('b', 'ball');
    await expectReady(page, 3);
    await button(page, 'Format').click();
    await expect
      .poll(() => page.locator('.cm-line:visible').allInnerTexts(), PATIENCE)
      .toEqual([
        '{',
        '  "format_version": "2.1",',
        '  "name": "n", // mine',
        '  "objects": {',
        '    "ball": { "radius": 5.0, "packing_mode": "random" }',
        '  },',
        '  "composition": {',
        '    "space": { "regions": { "interior": [{ "count": 3, "object": "ball" }] } }',
        '  }',
        '}',
        '\n',
      ]);
  });

  test('a job that fell short is marked, and recent jobs of one name differ', async () => {
    const twin = (count) => boxOf(30, { ball: { radius: 5, count } }, { name: 'twin' });
    const { job: full } = await service.pack(twin(3), 5);
    const { job: short } = await service.pack(twin(200), 6);
    const page = await visit(`${service.url}/#/jobs/${short.id}`, { hasWebGl: false });
    const { placed } = short.summary;
    const heading = page.locator('.heading');
    const ground = () => heading.evaluate((element) => getComputedStyle(element).backgroundColor);
    await expectText(heading).toMatch(
      new RegExp(`fell short by ${200 - placed}.*${200 - placed} did not fit`, 's'),
    );
    expect(await heading.innerText()).not.toContain('completed');
    const marked = await ground();
    await button(page, 'Recent jobs').click();
    const recent = page.locator('.menu a');
    await expectText(recent.nth(0)).toMatch(
      new RegExp(`twin.*fell short.*${placed} of 200 placed · seed 6`, 's'),
    );
    await expectText(recent.nth(1)).toMatch(
      new RegExp(`twin.*completed.*3 of 3 placed · seed 5.*${full.id.slice(-6)}`, 's'),
    );
    await recent.nth(1).click();
    await expectText(heading).toContain('completed');
    expect(await ground()).not.toBe(marked);
  });

  test('sends seed, replicates and densify, and gives each replicate its download and its recipe', async () => {
    const page = await visit(service.url, { hasWebGl: false });
    await drop(page, { 'balls.json': BALLS });
    await expectReady(page, 20);
    await page.getByLabel('Seed').fill('41');
    await page.getByLabel('Replicates').fill('2');
    await page.getByLabel('Densify').check();
    await button(page, 'config.json').click();
    expect(JSON.parse(await editor(page, 'config').innerText())).toEqual({
      randomness_seed: 41,
      number_of_packings: 2,
      densify: true,
    });
    await page.getByLabel('Densify').uncheck();
    await button(page, 'Pack').click();

    await page.getByLabel('Replicate', { exact: true }).selectOption('Replicate 1');
    await expectText(page.locator('.heading')).toContain('20 of 20 placed · 0 overlaps · seed 42');
    const second = await service.json(`/jobs/${shownId(page)}/result?replicate=1`);
    expect(JSON.parse((await downloadAs(page, 'JSON')).bytes)).toEqual(second);

    const visitor = await visit(page.url(), { hasWebGl: false });
    await visitor.getByLabel('Replicate', { exact: true }).selectOption('Replicate 1');
    await button(visitor, "Edit this job's recipe").click();
    await expectReady(visitor, 20);
    expect(await visitor.getByLabel('Seed').inputValue()).toBe('42');
  });

  test('follows a running job across a reload, cancels it, and lists it', async () => {
    const page = await visit(service.url);
    await drop(page, {
      'many.json': { ...equalSpheres(200_000, 0.37), name: 'many', options: { number_of_packings: 50 } },
    });
    await button(page, 'Pack').click();
    const running = page.locator('.progress');
    await expectText(running).toMatch(/[1-9][\d,]* of 10,000,000 placed/);
    await page.reload();
    const first = await running.innerText();
    await expectText(running).not.toBe(first);
    await button(page, 'Cancel').click();
    await expectText(page.locator('.heading')).toContain('cancelled');
    const id = shownId(page);
    expect((await service.json(`/jobs/${id}`)).state).toBe('cancelled');

    await page.getByRole('link', { name: 'mesopack' }).click();
    await button(page, 'Recent jobs').click();
    await page.getByRole('link', { name: /^many cancelled/ }).click();
    await expectText(page.locator('.job')).toContain('was cancelled');
    expect(shownId(page)).toBe(id);
  });

  test('says so when a link names no job', async () => {
    const page = await visit(`${service.url}/#/jobs/absent`, { refused: /404/ });
    await expectText(page.getByRole('alert')).toBe((await service.json('/jobs/absent')).detail);
  });
}

import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { readPng } from '../export/pixels.js';
import { describeWithChromium, launchChromium } from '../support/chromium.js';

/** Only a guard against hangs. */
export const PATIENCE = { timeout: 60_000 };

/** Of the one tab. */
let devtools = null;

const NO_WEBGL = 'HTMLCanvasElement.prototype.getContext = () => null';

/**
 * A suite with a browser. `body` gets `visit`, which fails its test on any console error. All visits use one tab, since
 * Chromium spends seconds on each window. A visit is that of a newcomer, unless it and the one before say `sharesPage`:
 * it then follows a link within the loaded page, at a quarter of the cost. Such a test leaves no setting changed.
 */
export function describeInBrowser(name, body) {
  describeWithChromium(name, () => {
    let [browser, page, script] = [];
    let current = {};
    const errors = [];
    beforeAll(async () => {
      browser = await launchChromium();
      page = await browser.newPage({ permissions: ['clipboard-read', 'clipboard-write'] });
      page.setDefaultTimeout(PATIENCE.timeout);
      devtools = await page.context().newCDPSession(page);
      await devtools.send('Page.enable');
      page.on('console', (message) => {
        const text = message.text();
        const isExpected = text.startsWith('Failed to load resource') && current.refused?.test(text);
        if ((message.type() === 'error' && !isExpected) || text.startsWith('THREE.')) errors.push(text);
      });
      page.on('pageerror', (error) => errors.push(error.stack));
      page.on('request', (request) => {
        const address = new URL(request.url());
        if (address.protocol !== 'data:' && address.origin !== current.origin)
          errors.push(`Fetched ${address}`);
      });
    });
    afterEach(async ({ task }) => {
      const seen = errors.splice(0);
      if (!current.sharesPage || task.result.state === 'fail') await leave();
      errors.length = 0;
      expect(seen).toEqual([]);
    });
    afterAll(() => browser?.close());

    async function leave() {
      if (page.url() === 'about:blank') return;
      await page.evaluate(() => globalThis.sessionStorage.clear());
      await page.goto('about:blank');
      current = {};
    }

    async function closeJob() {
      await page.keyboard.press('Escape');
      await page.evaluate(() => {
        location.hash = '#/';
        scrollTo(0, 0);
      });
      await page.locator('.job').waitFor({ state: 'detached' });
    }

    async function startAfresh(origin, { hasWebGl, isReturning }) {
      await leave();
      if (!isReturning)
        await devtools.send('Storage.clearDataForOrigin', {
          origin,
          storageTypes: 'local_storage,indexeddb',
        });
      if (script) await devtools.send('Page.removeScriptToEvaluateOnNewDocument', script);
      script =
        !hasWebGl && (await devtools.send('Page.addScriptToEvaluateOnNewDocument', { source: NO_WEBGL }));
    }

    // Chromium logs each refused request, so a test that causes one names it in `refused`.
    body(async (url, options = {}) => {
      const { refused, viewport = { width: 1160, height: 520 }, colorScheme = 'light' } = options;
      const { hasWebGl = true, isReturning = false, sharesPage = false } = options;
      const { origin } = new URL(url);
      if (sharesPage && current.sharesPage) await closeJob();
      else await startAfresh(origin, { hasWebGl, isReturning });
      current = { origin, refused, sharesPage };
      await page.setViewportSize(viewport);
      await page.emulateMedia({ colorScheme });
      await page.mouse.move(0, 0);
      await page.goto(url);
      await page.locator('main').waitFor();
      return page;
    });
  });
}

export const button = (page, name) => page.getByRole('button', { name, exact: true });

export const expectText = (locator) => expect.poll(() => locator.innerText(), PATIENCE);

export const shownId = (page) => page.url().split('/').at(-1);

/** Drops files on the page. `files` maps each name to text, bytes or JSON. */
export async function drop(page, files) {
  const entries = Object.entries(files).map(([name, content]) => [
    name,
    Buffer.from(content.constructor === Object ? JSON.stringify(content, null, 2) : content).toString(
      'base64',
    ),
  ]);
  await page.evaluate((entries) => {
    const dataTransfer = new DataTransfer();
    for (const [name, base64] of entries)
      dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name));
    document
      .querySelector('main')
      .dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, entries);
}

export async function saved(page, action) {
  const [download] = await Promise.all([page.waitForEvent('download'), action()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

export async function downloadAs(page, title) {
  await button(page, 'Download').click();
  return saved(page, () => page.locator('.menu').getByText(title, { exact: true }).click());
}

/** Presses Tab until the element has the focus. */
export async function tabTo(page, locator) {
  await locator.waitFor();
  const wanted = await locator.elementHandle();
  for (let presses = 0; presses < 60; presses++) {
    if (await wanted.evaluate((element) => element.matches(':focus'))) return;
    await page.keyboard.press('Tab');
  }
  throw new Error(`Tab never reached ${locator}`);
}

/** In ångström, by the scale bar. */
export async function pixelSizeOf(page) {
  const bar = page.locator('.scale');
  const [number, unit] = (await bar.innerText()).split(' ');
  return (number * { Å: 1, nm: 10 }[unit]) / (await bar.boundingBox()).width;
}

/** Runs in the page. Waits until the 3D view is final, and gives what is on screen of an element, as a `part`. */
async function settled(selector) {
  const frame = () => new Promise(requestAnimationFrame);
  // Effects run after the next paint.
  await frame().then(frame);
  await new Promise((done) => setTimeout(done));
  while (
    document.querySelector('canvas:not([aria-busy=false])') ||
    !document.querySelector(selector)?.clientHeight
  )
    await new Promise((done) => setTimeout(done, 20));
  const element = document.querySelector(selector);
  await element.decode?.();
  const { left, top, right, bottom } = element.getBoundingClientRect();
  const [x, y] = [left, top].map((edge) => Math.max(Math.round(edge), 0));
  return [x, y, Math.min(right, innerWidth) - x, Math.min(bottom, innerHeight) - y];
}

/** The hues that are on screen once the 3D view is final. */
export async function look(page, selector = 'canvas') {
  const part = await page.evaluate(settled, selector);
  // Playwright's own screenshot costs several times as much.
  const { data } = await devtools.send('Page.captureScreenshot', { optimizeForSpeed: true });
  return huesOf(Buffer.from(data, 'base64'), part);
}

/**
 * For each hue in a part of a PNG, how many pixels have it and where their middle is, as shares of the part's width
 * and height. `brightness` is the mean, from 0 to 255. `part` is left, top, width and height in pixels.
 */
export function huesOf(png, part) {
  const { at } = readPng(png);
  const [left, top, width, height] = part.map(Math.floor);
  // By which of red, green and blue stand out, as bits.
  const names = ['grey', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'black'];
  const hues = names.map(() => ({ pixels: 0, x: 0, y: 0 }));
  let brightness = 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const [red, green, blue] = at(left + x, top + y);
      const least = Math.min(red, green, blue);
      const most = Math.max(red, green, blue);
      const middle = (least + most) / 2;
      const bits = (red > middle) + 2 * (green > middle) + 4 * (blue > middle);
      const hue = hues[most - least >= 40 ? bits : most < 64 ? 7 : 0];
      hue.pixels++;
      hue.x += (x / width - hue.x) / hue.pixels;
      hue.y += (y / height - hue.y) / hue.pixels;
      brightness += middle / (width * height);
    }
  }
  return { brightness, ...Object.fromEntries(names.map((name, bits) => [name, hues[bits]])) };
}

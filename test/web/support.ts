import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { describeWithChromium, launchChromium } from '../support/chromium.js';

/** Only a guard against hangs. */
export const PATIENCE = { timeout: 60_000 };

const NO_WEBGL = 'HTMLCanvasElement.prototype.getContext = () => null';

/**
 * A suite with a browser. `body` gets `visit`, which fails its test on any console error. Every visit is that of a
 * newcomer, but all use one tab, since Chromium spends seconds on each window.
 */
export function describeInBrowser(name, body) {
  describeWithChromium(name, () => {
    let [browser, page, devtools, script] = [];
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
    afterEach(async () => {
      const seen = errors.splice(0);
      await leave();
      errors.length = 0;
      expect(seen).toEqual([]);
    });
    afterAll(() => browser?.close());

    async function leave() {
      if (page.url() === 'about:blank') return;
      await page.evaluate(() => globalThis.sessionStorage.clear());
      await page.goto('about:blank');
    }

    // Chromium logs each refused request, so a test that causes one names it in `refused`.
    body(async (url, options = {}) => {
      const { refused, viewport = { width: 1160, height: 520 }, colorScheme = 'light' } = options;
      const { hasWebGl = true, isReturning = false } = options;
      const { origin } = new URL(url);
      await leave();
      current = { origin, refused };
      if (!isReturning)
        await devtools.send('Storage.clearDataForOrigin', {
          origin,
          storageTypes: 'local_storage,indexeddb',
        });
      if (script) await devtools.send('Page.removeScriptToEvaluateOnNewDocument', script);
      script =
        !hasWebGl && (await devtools.send('Page.addScriptToEvaluateOnNewDocument', { source: NO_WEBGL }));
      await page.setViewportSize(viewport);
      await page.emulateMedia({ colorScheme });
      await page.mouse.move(0, 0);
      await page.goto(url);
      await page.getByRole('main').waitFor();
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
  const dataTransfer = await page.evaluateHandle((entries) => {
    const transfer = new DataTransfer();
    for (const [name, base64] of entries)
      transfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name));
    return transfer;
  }, entries);
  await page.dispatchEvent('main', 'drop', { dataTransfer });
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

/** Waits until the 3D view is final. */
async function settled(page, locator = page.locator('canvas')) {
  await locator.waitFor();
  // Effects run after the next paint.
  await page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done)))),
  );
  await page.waitForFunction(() =>
    [...document.querySelectorAll('canvas')].every(({ ariaBusy }) => ariaBusy === 'false'),
  );
}

/** The hues that are on screen once the 3D view is final. */
export async function look(page, locator = page.locator('canvas')) {
  await settled(page, locator);
  return huesOf(page, await page.screenshot({ clip: await locator.boundingBox(), caret: 'initial' }));
}

/**
 * For each hue of a PNG, how many pixels have it and where their middle is, as shares of the width and height.
 * `brightness` is the mean, from 0 to 255. `part` crops it first: left, top, width and height in pixels.
 */
export function huesOf(page, png, part = []) {
  return page.evaluate(
    async ([base64, part]) => {
      const image = await createImageBitmap(
        new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]),
        ...part,
      );
      const { width, height } = image;
      const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
      context.drawImage(image, 0, 0);
      const { data } = context.getImageData(0, 0, width, height);
      // By which of red, green and blue stand out, as bits.
      const names = ['grey', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'black'];
      const hues = names.map(() => ({ pixels: 0, x: 0, y: 0 }));
      let brightness = 0;
      function add(hue, at) {
        hue.pixels++;
        hue.x += ((at % width) / width - hue.x) / hue.pixels;
        hue.y += (at / width / height - hue.y) / hue.pixels;
      }
      for (let at = 0; at < width * height; at++) {
        const red = data[4 * at];
        const green = data[4 * at + 1];
        const blue = data[4 * at + 2];
        const least = Math.min(red, green, blue);
        const most = Math.max(red, green, blue);
        const middle = (least + most) / 2;
        const bits = (red > middle) + 2 * (green > middle) + 4 * (blue > middle);
        add(hues[most - least >= 40 ? bits : most < 64 ? 7 : 0], at);
        brightness += middle / (width * height);
      }
      return { brightness, ...Object.fromEntries(names.map((name, bits) => [name, hues[bits]])) };
    },
    [png.toString('base64'), part],
  );
}

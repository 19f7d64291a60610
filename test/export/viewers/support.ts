import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll } from 'vitest';
import { launchChromium } from '../../support/chromium.js';
import { temporaryFolder } from '../../support/service.js';

const SCRIPTS = { explorer: 'molstar', molstar: 'molstar', spacefill: 'molstar', simularium: 'simularium' };
const ESBUILD_FLAGS = [
  '--bundle',
  '--log-level=error',
  '--define:process.env.NODE_ENV="production"',
  '--define:global=window',
  ...['fs', 'path', 'crypto'].map((name) => `--external:${name}`),
  ...['jpg', 'png'].map((ending) => `--loader:.${ending}=empty`),
];

/**
 * Gives `open`, which opens a file in a viewer, in a square window with no network. The page is loaded again only
 * for a viewer of another script.
 */
export function useViewers(pixels) {
  let [folder, browser, page, loaded] = [];
  beforeAll(async () => {
    folder = temporaryFolder();
    browser = await launchChromium();
    page = await browser.newPage({ viewport: { width: pixels, height: pixels }, offline: true });
  });
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });

  /** The Explorer is not in Mol*'s own build. */
  async function load(script) {
    // As a command, esbuild collects no garbage, which halves its work.
    execFileSync('node_modules/.bin/esbuild', [
      `test/export/viewers/${script}.js`,
      `--outdir=${folder}`,
      ...ESBUILD_FLAGS,
    ]);
    const path = join(folder, `${script}.html`);
    writeFileSync(
      path,
      `<meta charset="utf-8"><style>main, main div { position: fixed; inset: 0; pointer-events: none }</style>
      <input id="chosen" type="file"><script src="${script}.js"></script>`,
    );
    await page.goto(pathToFileURL(path).href);
    loaded = script;
  }

  return async (viewer, name, bytes, view) => {
    if (loaded !== SCRIPTS[viewer]) await load(SCRIPTS[viewer]);
    writeFileSync(join(folder, name), bytes);
    await page.setInputFiles('#chosen', join(folder, name));
    const { picture, ...rest } = await page.evaluate(
      ([viewer, view]) => window.viewers[viewer](window.chosen.files[0], view),
      [viewer, view],
    );
    return { png: Buffer.from(picture.split(',')[1], 'base64'), ...rest };
  };
}

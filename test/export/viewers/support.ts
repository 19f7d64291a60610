import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const ENTRIES = { explorer: 'molstar.js', molstar: 'molstar.js', simularium: 'simularium.js' };
const bundles = new Map();

/** The Explorer is not in Mol*'s own build. */
function bundleOf(entry) {
  if (!bundles.has(entry)) {
    const built = build({
      entryPoints: [fileURLToPath(new URL(entry, import.meta.url))],
      bundle: true,
      write: false,
      logLevel: 'error',
      external: ['fs', 'path', 'crypto'],
      define: { 'process.env.NODE_ENV': '"production"', global: 'window' },
      loader: { '.jpg': 'empty', '.png': 'empty' },
    });
    bundles.set(entry, built);
  }
  return bundles.get(entry).then(({ outputFiles }) => outputFiles[0].text);
}

/** Opens a file in a viewer, with no network. In Mol* and the Explorer, the square view is `height` Å high. */
export async function openIn(browser, viewer, { name, bytes, height, pixels = 300 }) {
  const page = await browser.newPage({ viewport: { width: pixels, height: pixels }, offline: true });
  try {
    await page.setContent(
      '<style>main, main div { position: fixed; inset: 0; pointer-events: none }</style><main></main>',
    );
    await page.addScriptTag({ content: await bundleOf(ENTRIES[viewer]) });
    const { picture, ...rest } = await page.evaluate(
      ([viewer, name, base64, height]) =>
        window.viewers[viewer](
          new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name),
          height,
        ),
      [viewer, name, bytes.toString('base64'), height],
    );
    return { png: Buffer.from(picture.split(',')[1], 'base64'), ...rest };
  } finally {
    await page.close();
  }
}

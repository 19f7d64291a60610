// Bundles the page, with its libraries and its font, for src/http/routes/web.ts to serve.
import { copyFile, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { licencesOf } from './licences.js';

const OUT = 'dist/src/web';

/** The page reads JSON with the service's own reader, whose text decoder needs Node. */
const browserDecoder: Plugin = {
  name: 'browser-decoder',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/text\.js$/ }, ({ resolveDir }) =>
      resolveDir === resolve('src/input') ? { path: resolve('src/web/recipe/text.ts') } : undefined,
    );
  },
};

const { metafile } = await build({
  entryPoints: ['src/web/main.tsx', { in: 'src/web/styles/main.css', out: 'main' }, 'src/web/icon.svg'],
  outdir: `${OUT}/assets`,
  entryNames: '[name]',
  loader: { '.woff2': 'file', '.svg': 'copy' },
  plugins: [browserDecoder],
  bundle: true,
  splitting: true,
  format: 'esm',
  target: 'es2023',
  minify: true,
  metafile: true,
  logLevel: 'warning',
});
await copyFile('src/web/index.html', `${OUT}/index.html`);

await writeFile(`${OUT}/assets/licences.txt`, await licencesOf(Object.keys(metafile.inputs)));

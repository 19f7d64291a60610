// Bundles the page, with its libraries and its font, for src/http/routes/web.ts to serve.
// The source is in src/web: Preact, CodeMirror and three.js. `npm test -- test/web` drives it in Chromium.
// The page lists each examples/<name>.json, <name>/recipe.json and reactions/<name>.csv, with previews/<name>.* as its
// picture. make-example-assets.ts and make-example-structures.ts write the examples' meshes, sphere trees and helices.
import { copyFile, writeFile } from 'node:fs/promises';
import { build } from 'esbuild';
import { licencesOf } from './licences.js';

const OUT = 'dist/src/web';

const { metafile } = await build({
  entryPoints: ['main.tsx', 'styles/main.css', 'manual.ts', 'styles/manual.css', 'icon.svg'].map(
    (entry) => `src/web/${entry}`,
  ),
  outdir: `${OUT}/assets`,
  entryNames: '[name]',
  loader: { '.woff2': 'file', '.svg': 'copy' },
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

// Replaces each module of src/bundled/ with the code that it names, and adds the font for plots.
import { copyFile, writeFile } from 'node:fs/promises';
import { build } from 'esbuild';
import { compileValidators } from './compile-validators.js';
import { licencesOf } from './licences.js';

const OUT = 'dist/src/bundled';
const FONT = 'node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf';

const { metafile } = await build({
  entryPoints: ['src/bundled/*.ts'],
  outdir: OUT,
  bundle: true,
  splitting: true,
  platform: 'node',
  mainFields: ['module', 'main'],
  format: 'esm',
  target: 'node20',
  // Vega would draw with it if it were installed.
  external: ['canvas'],
  plugins: [
    {
      name: 'validators',
      setup: ({ onLoad }) =>
        onLoad({ filter: /bundled.validators\.ts$/ }, () => ({ contents: compileValidators() })),
    },
  ],
  minifyWhitespace: true,
  metafile: true,
  logLevel: 'warning',
});
await copyFile(FONT, `${OUT}/DejaVuSans.ttf`);
await writeFile(`${OUT}/licences.txt`, await licencesOf([...Object.keys(metafile.inputs), FONT]));

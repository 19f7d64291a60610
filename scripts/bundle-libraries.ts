// Replaces each module of src/bundled/ with the code that it names, and adds the font for plots.
import { copyFile, readdir, rm, writeFile } from 'node:fs/promises';
import { type BuildOptions, build } from 'esbuild';
import { compileValidators } from './compile-validators.js';
import { licencesOf } from './licences.js';

const OUT = 'dist/src/bundled';
const FONT = 'node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf';

/** For `onDemand`, which can load only CommonJS. */
const ON_DEMAND = 'three-loaders';

const options = {
  outdir: OUT,
  bundle: true,
  platform: 'node',
  mainFields: ['module', 'main'],
  target: 'node20',
  minifyWhitespace: true,
  metafile: true,
  logLevel: 'warning',
} satisfies BuildOptions;

const modules = await build({
  ...options,
  entryPoints: (await readdir('src/bundled'))
    .filter((name) => name.endsWith('.ts') && name !== `${ON_DEMAND}.ts`)
    .map((name) => `src/bundled/${name}`),
  splitting: true,
  format: 'esm',
  // Vega would draw with it if it were installed.
  external: ['canvas'],
  plugins: [
    {
      name: 'validators',
      setup: ({ onLoad }) =>
        onLoad({ filter: /bundled.validators\.ts$/ }, () => ({ contents: compileValidators() })),
    },
  ],
});
const onDemand = await build({
  ...options,
  entryPoints: [`src/bundled/${ON_DEMAND}.ts`],
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
});
await rm(`${OUT}/${ON_DEMAND}.js`);

await copyFile(FONT, `${OUT}/DejaVuSans.ttf`);
const inputs = [modules, onDemand].flatMap(({ metafile }) => Object.keys(metafile.inputs));
await writeFile(`${OUT}/licences.txt`, await licencesOf([...inputs, FONT]));

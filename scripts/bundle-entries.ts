// Joins the modules that the command and the threads load into a few chunks. Node takes a millisecond for each, in every thread.
import { readdirSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { build } from 'rolldown';

const workers = readdirSync('dist/workers').filter((name) => name.endsWith('.js'));
const entries = ['src/cli/main.js', ...workers.map((name) => `workers/${name}`)];

// Not esbuild, which turns constants into variables that V8 cannot fold into the hot loops.
await build({
  input: Object.fromEntries(entries.map((path) => [path.replace(/\.js$/, ''), `dist/${path}`])),
  platform: 'node',
  external: (id) =>
    /\/bundled\//.test(id) || !(id.startsWith('.') || id.startsWith('dist/') || isAbsolute(id)),
  output: { dir: 'dist', format: 'esm', chunkFileNames: 'src/chunks/[name]-[hash].js' },
});

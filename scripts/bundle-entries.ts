// Joins the modules that the command and the threads load into a few chunks. Node takes a millisecond for each, in every thread.
import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { isAbsolute } from 'node:path';
import { build } from 'rolldown';

const workers = readdirSync('dist/workers').filter((name) => name.endsWith('.js'));
const entries = ['src/cli/main.js', ...workers.map((name) => `workers/${name}`)];

const PACKAGE_IMPORT = /^import (\w+|\{.*\}) from "([^.].*)";$/gm;
const PREAMBLE =
  'import { createRequire as create$ } from "node:module"; const require$ = create$(import.meta.url);';

const isCommonJs = (name: string): boolean =>
  isBuiltin(name) || JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8')).type !== 'module';

/** To import CommonJS, Node first scans its files for their exports, which adds a third to the time. */
function requireCommonJs(chunk: string): string {
  const code = chunk.replace(PACKAGE_IMPORT, (line, names, name) =>
    isCommonJs(name) ? `const ${names.replaceAll(' as ', ': ')} = require$("${name}");` : line,
  );
  return code === chunk ? chunk : code.replace(/^(#!.*\n)?/, `$1${PREAMBLE}\n`);
}

// Not esbuild, which turns constants into variables that V8 cannot fold into the hot loops.
await build({
  input: Object.fromEntries(entries.map((path) => [path.replace(/\.js$/, ''), `dist/${path}`])),
  platform: 'node',
  external: (id) =>
    /\/bundled\//.test(id) || !(id.startsWith('.') || id.startsWith('dist/') || isAbsolute(id)),
  plugins: [{ name: 'require-commonjs', renderChunk: requireCommonJs }],
  output: { dir: 'dist', format: 'esm', chunkFileNames: 'src/chunks/[name]-[hash].js' },
});

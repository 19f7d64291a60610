// Joins the modules that the command and the threads load into a few chunks. Node takes a millisecond for each, in every thread.
import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { isAbsolute, resolve } from 'node:path';
import { build, type ChunkingContext } from 'rolldown';

const workers = readdirSync('dist/workers').filter((name) => name.endsWith('.js'));
const entries = ['src/cli/main.js', ...workers.map((name) => `workers/${name}`)];

/** The modules that each common use starts from. */
const USES = {
  main: ['src/cli/main.js'],
  help: ['src/cli/pack/command.js', 'src/cli/validate/command.js', 'src/cli/migrate/command.js'],
  serve: ['src/cli/serve/command.js'],
  pack: ['src/cli/pack/run.js'],
  engine: ['src/tasks/packing/thread-tasks.js', 'src/export/json.js'],
  recipe: ['src/tasks/packing/inspect.js'],
  reactions: ['src/cli/reactions/command.js', 'src/tasks/reactions/thread-tasks.js'],
};

const modulesOfUse = new Map<string, Set<string>>();

/** Modules that the same uses need share a chunk. Left alone, rolldown splits them for every rare format too. */
function chunkOf(id: string, graph: ChunkingContext): string | undefined {
  const uses = Object.entries(USES).filter(([use, starts]) => {
    if (!modulesOfUse.has(use)) modulesOfUse.set(use, withImports(starts, graph));
    return modulesOfUse.get(use)?.has(id);
  });
  // The command's own module must stay in the file that is run.
  return id === resolve('dist', USES.main[0]) ? undefined : uses.map(([use]) => use).join('-') || undefined;
}

function withImports(starts: string[], graph: ChunkingContext): Set<string> {
  const ids = new Set(starts.map((path) => resolve('dist', path)));
  for (const id of ids) for (const imported of graph.getModuleInfo(id)?.importedIds ?? []) ids.add(imported);
  return ids;
}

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
  preserveEntrySignatures: 'allow-extension',
  output: {
    codeSplitting: { groups: [{ name: chunkOf, debugName: 'uses', includeDependenciesRecursively: false }] },
    dir: 'dist',
    format: 'esm',
    chunkFileNames: 'src/chunks/[name]-[hash].js',
  },
});

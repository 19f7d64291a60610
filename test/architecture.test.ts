import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

const COMMON = ['input', 'memory', 'bundled', 'geometry/random.ts', 'version.ts'];
const PACKING = ['export', 'analysis', 'packing', 'recipe', 'structure', 'gromacs', 'geometry'];
const DOMAIN = [...PACKING, 'reactions'];

/** What each folder may import, besides itself and the common ground. */
const ALLOWED = {
  web: ['http', 'jobs', 'tasks', ...DOMAIN],
  cli: ['http', 'library', 'jobs', 'tasks', ...DOMAIN],
  http: ['jobs', 'tasks', ...DOMAIN],
  library: ['tasks', ...PACKING],
  jobs: ['tasks', ...DOMAIN],
  tasks: DOMAIN,
  export: PACKING,
  analysis: ['packing', 'recipe', 'geometry'],
  packing: ['recipe', 'structure', 'geometry'],
  recipe: ['structure', 'gromacs', 'geometry'],
  reactions: ['gromacs'],
  structure: ['gromacs', 'geometry'],
  gromacs: [],
  geometry: [],
  input: [],
  memory: [],
  bundled: [],
};

const OUTSIDE_WORLD = /^(node:(fs|net|https?|child_process)|fastify|@fastify|bullmq|ioredis|piscina)\b/;

const files = readdirSync('src', { recursive: true }).filter((file) => /\.tsx?$/.test(file));

const imports = files.flatMap((file) => {
  const code = readFileSync(`src/${file}`, 'utf8');
  const statements = code.matchAll(
    /^(?:import|export) (type )?(?:[^;']*? from )?'([^']+)'|import\('([^']+)'/gm,
  );
  return Array.from(statements, ([, isType, eager, lazy]) => {
    const name = eager ?? lazy;
    const stem = posix.join(posix.dirname(file), name).replace(/\.js$/, '');
    const target = name.startsWith('.')
      ? files.find((other) => other.replace(/\.tsx?$/, '') === stem)
      : undefined;
    return { file, folder: file.split('/')[0], name, target, isType: Boolean(isType), isLazy: Boolean(lazy) };
  });
});

const isIn = (path, ...folders) => folders.some((folder) => `${path}/`.startsWith(`${folder}/`));
const importers = (test) => [...new Set(imports.filter(test).map(({ file }) => file))];

test('imports run one way', () => {
  const strays = imports.filter(
    ({ file, folder, target }) =>
      target && file !== 'index.ts' && !isIn(target, folder, ...COMMON, ...ALLOWED[folder]),
  );
  expect(strays).toEqual([]);
  expect(imports.filter(({ target }) => target).length).toBeGreaterThan(1000);
});

test('no file imports itself by way of others, and no route imports the app', () => {
  const cleared = new Set();
  function visit(file, trail) {
    expect(trail, 'a circle of imports').not.toContain(file);
    if (cleared.has(file)) return;
    for (const { target } of imports.filter((entry) => entry.file === file && entry.target && !entry.isType))
      visit(target, [...trail, file]);
    cleared.add(file);
  }
  for (const file of files) visit(file, []);
  expect(importers(({ target }) => target === 'http/app.ts')).toEqual(['http/server.ts']);
});

test('nothing below the tasks knows of HTTP, Redis, threads or the disk', () => {
  const below = [...DOMAIN, 'input', 'memory'];
  expect(importers(({ folder, name }) => below.includes(folder) && OUTSIDE_WORLD.test(name))).toEqual([]);
});

test('only the store knows the data folder, and only the queue knows Redis', () => {
  const usesDisk = ({ name, target }) => /^node:fs\b/.test(name) || target === 'jobs/store/files.ts';
  expect(
    importers((entry) => entry.folder === 'jobs' && !isIn(entry.file, 'jobs/store') && usesDisk(entry)),
  ).toEqual([]);
  expect(
    importers(({ file, name }) => /^(bullmq|ioredis|js-redis)/.test(name) && !isIn(file, 'jobs/queue')),
  ).toEqual([]);
});

test('of the commands, only serve and the remote client import the jobs', () => {
  const usesService = ({ folder, target }) => folder === 'cli' && target && isIn(target, 'jobs', 'http');
  expect(importers(usesService).filter((file) => !isIn(file, 'cli/serve', 'cli/remote'))).toEqual([]);
  const loadsThem = ({ file, target, isLazy, isType }) =>
    target &&
    !isLazy &&
    !isType &&
    isIn(target, 'cli/serve', 'cli/remote') &&
    !isIn(file, 'cli/serve', 'cli/remote');
  expect(importers(loadsThem)).toEqual([]);
});

test('there is one way to pack', () => {
  const callers = (module) => importers(({ target, isType }) => target === module && !isType);
  expect(callers('packing/pack.ts')).toEqual(['tasks/packing/pack.ts', 'tasks/packing/warm-up.ts']);
  expect(callers('tasks/packing/pack.ts').sort()).toEqual([
    'cli/pack/local.ts',
    'jobs/kinds/pack.ts',
    'library/packing.ts',
  ]);
});

test('the top of the engine holds its entry point, its loop and its result', () => {
  expect(files.filter((file) => posix.dirname(file) === 'packing')).toEqual([
    'packing/loop.ts',
    'packing/pack.ts',
    'packing/result.ts',
  ]);
});

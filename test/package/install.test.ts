import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { clientOf } from '../support/client.js';
import { describeIf } from '../support/data.js';
import { temporaryFolder } from '../support/service.js';

const INSTALL_MS = 600_000;
const EXAMPLE = 'node_modules/mesopack/examples/vesicles.json';

const CONSUMER = `
import { Break, type Fault, InputError, type PackingConfig, type PackingRecipe, type PackResult, pack, ReactionRecipe, validate } from 'mesopack';

const config: PackingConfig = { use_periodicity: true };
const recipe: PackingRecipe = {
  format_version: '2.1',
  name: 'balls',
  objects: { ball: { radius: 1 } },
  composition: { space: { regions: { interior: [{ object: 'ball', count: 12 }] } } },
};
const result: PackResult = await pack(recipe, { config, seed: 1, threads: 2 });
const positions: Float64Array = result.replicates[0].ingredients[0].positions;
const faults: Fault[] = await validate('{').then(() => [], (error) => (error instanceof InputError ? error.faults : []));
const reaction = new ReactionRecipe([new Break({ atomIx1: 0, atomIx2: 1 })], [1], [[0, 1]]);
console.log(positions.length, faults[0].line, reaction.getVmdSelection());
// @ts-expect-error There is no such shape.
export const unknownShape: PackingRecipe = { ...recipe, objects: { ball: { type: 'blob' } } };
// @ts-expect-error There is no such format.
export const unknownFormat = () => result.toBytes('xyz');
`;

/** A user's shell, without what `npm test` has added, but with the way to the registry. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(npm_(?!config_(registry|cache|userconfig)$)|MESOPACK_|REDIS_URL|HOST$|NODE_ENV)/.test(name),
    ),
  ),
  PATH: process.env.PATH.replace(/[^:]*node_modules[^:]*:/g, ''),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
};

async function run(cwd, command, ...words) {
  const child = spawn(command, words, { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] });
  const [[status], stdout, stderr] = await Promise.all([
    once(child, 'exit'),
    text(child.stdout),
    text(child.stderr),
  ]);
  expect(status, `${command} ${words.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return { stdout, stderr };
}

const isWanted = process.env.CI || process.env.MESOPACK_TEST_PACKAGE;

describeIf(isWanted, 'CI or MESOPACK_TEST_PACKAGE=1, and the npm registry', 'the package', () => {
  let root = '';
  const clone = () => join(root, 'clone');

  // A repository of the files as they are now, so that no build touches the checkout that other tests are using.
  beforeAll(async () => {
    root = temporaryFolder();
    const { stdout } = await run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
    for (const path of stdout.split('\0').filter(existsSync)) cpSync(path, join(clone(), path));
    await run(clone(), 'git', 'init', '-q');
    await run(clone(), 'git', 'add', '.');
    await run(
      clone(),
      'git',
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@localhost',
      'commit',
      '-qm',
      'Test',
    );
  });
  afterAll(() => rmSync(root, { recursive: true, force: true }), INSTALL_MS);

  async function tarball() {
    const { stdout, stderr } = await run(clone(), 'npm', 'ci');
    expect(stdout + stderr, 'the prepare script installed a second time').not.toContain('> npm ci');
    await run(clone(), 'npm', 'pack', '--pack-destination', root);
    return join(
      root,
      readdirSync(root).find((name) => name.endsWith('.tgz')),
    );
  }

  /** Per origin: the folder that gets `node_modules`, and where the command is from there. */
  const origins = {
    'npm pack': { folder: 'local', command: 'node_modules/.bin/mesopack' },
    'a git URL, globally': { folder: 'global/lib', command: '../bin/mesopack' },
  };

  // Side by side, since npm spends much of its time waiting.
  beforeAll(async () => {
    for (const { folder } of Object.values(origins)) {
      mkdirSync(join(root, folder), { recursive: true });
      writeFileSync(join(root, folder, 'package.json'), '{"private": true, "type": "module"}');
    }
    const globally = ['-g', '--install-links', '--prefix', join(root, 'global')];
    const installs = [
      tarball().then((path) => run(join(root, 'local'), 'npm', 'install', path)),
      run(root, 'npm', 'install', ...globally, `git+${pathToFileURL(clone())}`),
    ];
    await Promise.allSettled(installs);
    await Promise.all(installs);
  }, INSTALL_MS);

  test('takes less than 90 MB with all that it depends on', () => {
    const files = readdirSync(join(root, 'local/node_modules'), {
      recursive: true,
      withFileTypes: true,
    }).filter((entry) => entry.isFile());
    expect(
      files.reduce((bytes, { parentPath, name }) => bytes + statSync(join(parentPath, name)).size, 0),
    ).toBeLessThan(90e6);
  });

  describe.each(Object.keys(origins))('installed from %s', (origin) => {
    const home = () => join(root, origins[origin].folder);
    const mesopack = () => join(home(), origins[origin].command);

    test('holds the build, the examples and the manual, without sources, benchmarks or scripts', () => {
      const shipped = readdirSync(join(home(), 'node_modules/mesopack'), { recursive: true });
      expect(shipped).toEqual(
        expect.arrayContaining(['dist/workers/packing.js', 'examples/vesicles.json', 'docs/recipes.md']),
      );
      expect(shipped.filter((path) => /^(src|test|(dist\/)?(bench|scripts))\b/.test(path))).toEqual([]);
    });

    test('packs an example, and serves the page and the same packing', async () => {
      const { stdout } = await run(
        home(),
        mesopack(),
        'pack',
        EXAMPLE,
        '--seed',
        '1',
        '-f',
        'json,glb,report',
      );
      expect(stdout).toContain('Wrote out/vesicles.html');
      const service = spawn(mesopack(), ['serve', '--port', '0', '--threads', '1'], {
        cwd: home(),
        env,
        stdio: ['ignore', 'pipe', 'inherit'],
      });
      const exited = once(service, 'exit');
      try {
        const client = clientOf(await addressOf(service));
        const page = await client.get('/');
        expect([page.status, await page.text()]).toEqual([200, expect.stringMatching(/<html/i)]);
        const { result } = await client.pack(readFileSync(join(home(), EXAMPLE)), 1);
        expect(result).toEqual(JSON.parse(readFileSync(join(home(), 'out/vesicles.json'), 'utf8')));
      } finally {
        service.kill();
        await exited;
      }
    });

    test('imports with its types', async () => {
      const typeRoots = [resolve('node_modules/@types')];
      const compilerOptions = {
        strict: true,
        module: 'nodenext',
        lib: ['es2022'],
        types: ['node'],
        typeRoots,
      };
      writeFileSync(join(home(), 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['main.ts'] }));
      writeFileSync(join(home(), 'main.ts'), CONSUMER);
      await run(home(), process.execPath, resolve('node_modules/typescript/bin/tsc'));
      expect((await run(home(), process.execPath, 'main.js')).stdout).toBe('36 1 index 0 1\n');
    });
  });
});

function addressOf(service) {
  return new Promise((found, reject) => {
    createInterface(service.stdout)
      .on('line', (line) => {
        const address = /listening at (http[^"\s]+)/.exec(line)?.[1];
        if (address) found(address);
      })
      .on('close', () => reject(new Error('The service ended before it listened.')));
  });
}

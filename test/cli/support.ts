import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { boxOf, bytesOf, equalSpheres } from '../support/recipes.js';
import { CLI, temporaryFolder } from '../support/service.js';

export const BALLS = boxOf(30, { ball: { radius: 1, count: 20 } });
/** Far more work than any test waits for. */
export const ENDLESS = { ...equalSpheres(200_000, 0.5), options: { number_of_packings: 1000 } };

export const tetrahedron = (side) =>
  `v 0 0 0\nv ${side} 0 0\nv 0 ${side} 0\nv 0 0 ${side}\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n`;

export const meshObject = (path, name) => ({
  type: 'mesh',
  count: 3,
  representations: { mesh: { path, name, format: 'obj' } },
});

/** A folder with these files for the length of a test, in which the real command can be run. */
export function userFolder(files = {}) {
  const folder = temporaryFolder();
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const scratch = join(folder, '.tmp');
  mkdirSync(scratch);
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytesOf(content));
  }

  /** `words` are split at spaces. */
  function start(words, { input = '', env = {} } = {}) {
    const child = spawn(process.execPath, [...CLI, ...words.split(' ')], {
      cwd: folder,
      env: { MESOPACK_THREADS: '1', TMPDIR: scratch, ...env },
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    child.stdin.end(input);
    const ended = Promise.all([once(child, 'exit'), text(child.stdout), text(child.stderr)]);
    return { child, ended: ended.then(([[status], stdout, stderr]) => ({ status, stdout, stderr })) };
  }

  return {
    folder,
    start,
    run: (words, options) => start(words, options).ended,
    read: (path) => readFileSync(join(folder, path)),
    list: (path = '.') => readdirSync(join(folder, path)).sort(),
  };
}

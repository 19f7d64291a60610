import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect } from 'vitest';
import { CLI } from '../support/service.js';
import { filesOf, folderWith, installedPath } from './gromacs-support.js';
import { csvOf, example } from './support.js';

export const BREAK_CSV = csvOf(['Break(0, 4)<>Relax()', '[(0, 1)]', '[1]', 'True']);
const [, moleculeType, system] = example('ethanol.top').split(/(?=\[ (?:moleculetype|system) \])/);
export const molecule = moleculeType;
export const topologyWith = (forceField, part) =>
  `#include "${forceField}/forcefield.itp"\n#include "${part}"\n${system}`;
export const unzipped = (bytes) =>
  Object.fromEntries(Object.entries(unzipSync(bytes)).map(([path, own]) => [path, Buffer.from(own)]));

/** AMBER's files under another folder's name, which GROMACS does not know. */
export function forceFieldIn(folder) {
  const files = Object.entries(filesOf(installedPath('amber99sb-ildn')));
  return Object.fromEntries(files.map(([path, bytes]) => [path.replace(/.*\//, folder), bytes]));
}

export function applyByCommand(files, words = [], env = {}) {
  const cwd = folderWith({ 'r.csv': BREAK_CSV, 'c.gro': example('ethanol.gro'), ...files });
  const command = [
    ...CLI,
    ...'reactions apply r.csv -p run/t.top -c c.gro -o p.zip -o p.top'.split(' '),
    ...words,
  ];
  const { status, stderr } = spawnSync(process.execPath, command, {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
  expect(status, stderr).toBe(0);
  const product = unzipped(readFileSync(join(cwd, 'p.zip')));
  expect(JSON.parse(product['changes.json']).missing).toEqual([]);
  return { files: product, stderr, topology: readFileSync(join(cwd, 'p.top'), 'utf8') };
}

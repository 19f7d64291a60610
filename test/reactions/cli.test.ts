import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { CLI, temporaryFolder } from '../support/service.js';
import { csvOf, example } from './support.js';

const CSV = 'examples/reactions/ethanol.csv';
const folder = temporaryFolder();
const inFolder = (name) => join(folder, name);
const run = (words, input) =>
  spawnSync(process.execPath, [...CLI, 'reactions', ...words], { input, encoding: 'utf8' });

afterAll(() => rmSync(folder, { recursive: true }));

test('a CSV is listed likeliest first, and written in the formats that the names ask for', () => {
  const { status, stdout, stderr } = run([
    CSV,
    '--top',
    '2',
    '-o',
    inFolder('a.svg'),
    '-o',
    inFolder('new/a.csv'),
    '--highlight-time',
    '5',
  ]);
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/\n +1 +0.8205 .*1⚡5 +\(picked\)\n +2 +0.1194 .*\n… and 3 more/);
  expect(readFileSync(inFolder('a.svg'), 'utf8')).toContain('stroke="red"');
  expect(readFileSync(inFolder('new/a.csv'), 'utf8').match(/^\d/gm)).toHaveLength(5);
});

test('standard input gives windows and a draw as JSON', () => {
  expect(JSON.parse(run(['windows', '-', '--limit', '1'], example('ethanol.csv')).stdout).borders).toEqual([
    0, 4,
  ]);
  const { stdout } = run(
    ['select', '-', '--algorithm', 'multi_rfkmc', '--count', '9', '--seed', '3', '--json'],
    example('ethanol.csv'),
  );
  expect(JSON.parse(stdout).reactions.sort()).toEqual([0, 1, 2, 3, 4]);
});

test('a reaction is applied', () => {
  const system = ['-p', 'examples/reactions/ethanol.top', '-c', 'examples/reactions/ethanol.gro'];
  expect(run(['apply', CSV, ...system, '--reaction', '4', '-o', inFolder('a.gro')]).stdout).toContain(
    'Radicals: 8.',
  );
  expect(readFileSync(inFolder('a.gro'), 'utf8')).toContain('HO    9   1.790   1.500   1.500');
});

test('refused input lists every fault and exits with 2', () => {
  const { status, stdout, stderr } = run(['-'], csvOf(['Fly()'], ['Swim()']));
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^<stdin>:2:10: error: .*Fly.*\n<stdin>:3:10: error: .*Swim.*\n$/);
});

test('an input is never overwritten', () => {
  writeFileSync(inFolder('in.csv'), example('ethanol.csv'));
  expect(run([inFolder('in.csv'), '-o', inFolder('in.csv')])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('is an input'),
  });
  expect(readFileSync(inFolder('in.csv'), 'utf8')).toBe(example('ethanol.csv'));
});

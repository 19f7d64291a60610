import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { usableCores } from '../../src/tasks/pool/cores.js';
import { sharedFolder } from '../support/service.js';

const version1 = (quota) => ({ 'cpu/cpu.cfs_quota_us': `${quota}\n`, 'cpu/cpu.cfs_period_us': '100000\n' });

test.each([
  ['a container', '0::/', { 'cpu.max': '100000 100000\n' }, 1],
  ['part of a core', '0::/', { 'cpu.max': '25000 100000\n' }, 1],
  ['a core and a half', '0::/', { 'cpu.max': '150000 100000\n' }, 2],
  ['a group above', '0::/pod/app', { 'pod/cpu.max': '50000 50000\n', 'pod/app/cpu.max': 'max 100000\n' }, 1],
  ['no quota', '0::/', { 'cpu.max': 'max 100000\n' }, Infinity],
  ['version 1', '5:cpuset:/x\n4:cpu,cpuacct:/docker/abc', version1(100_000), 1],
  ['version 1 without a quota', '4:cpu,cpuacct:/', version1(-1), Infinity],
  ['no control groups', '', {}, Infinity],
])('the default number of threads follows %s', (_what, groups, files, cores) => {
  const root = sharedFolder();
  const mounted = Object.entries(files).map(([path, content]) => [`sys/fs/cgroup/${path}`, content]);
  for (const [path, content] of [['proc/self/cgroup', `${groups}\n`], ...mounted]) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
  expect(usableCores(root)).toBe(Math.min(cores, availableParallelism()));
});

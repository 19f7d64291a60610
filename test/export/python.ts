import { execFileSync, spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeIf } from '../support/data.js';
import { temporaryFolder } from '../support/service.js';

/** Debian's, which has its python3-* packages. */
const PYTHON = '/usr/bin/python3';
const isThere = spawnSync(PYTHON, ['-c', 'import numpy, mrcfile']).status === 0;

export const describeWithPython = (name, body) =>
  describeIf(isThere, 'python3-numpy and python3-mrcfile', name, body);

/** Runs a script beside some files, and gives its variable `result`. */
export function python(files, script) {
  const cwd = temporaryFolder();
  try {
    for (const [name, bytes] of Object.entries(files)) writeFileSync(join(cwd, name), bytes);
    const ending = 'print(json.dumps(result, default=lambda value: value.tolist()))';
    const input = ['import json, mrcfile, numpy as np', script, ending].join('\n');
    return JSON.parse(execFileSync(PYTHON, ['-'], { cwd, input, maxBuffer: 2 ** 26 }));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

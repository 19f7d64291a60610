import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, onTestFinished } from 'vitest';
import { describeIf } from './data.js';
import { temporaryFolder } from './service.js';

export const describeWithGromacs = (name, body) =>
  describeIf(spawnSync('gmx', ['--version']).status === 0, 'gmx on PATH', name, body);

const ONE_THREAD = '-ntmpi 1 -ntomp 1 -pin off';

/** A folder with these files for the length of a test, in which gmx can be run. */
export function gromacsFolder(files = {}) {
  const folder = temporaryFolder();
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  function attempt(words, input) {
    const { status, stdout, stderr } = spawnSync('gmx', ['-quiet', ...words.split(' ')], {
      cwd: folder,
      input,
      encoding: 'utf8',
    });
    return { status, output: stdout + stderr };
  }
  function gmx(words, input) {
    const { status, output } = attempt(words, input);
    expect(status, output).toBe(0);
    return output;
  }
  return { folder, gmx, attempt };
}

let hasMdrun: boolean | undefined;

/** mdrun does not start on every machine. Where it does not, a test leaves that step out and says so. */
export function mdrunStarts() {
  hasMdrun ??= runsWater();
  if (!hasMdrun) console.warn('mdrun does not start on this machine, so this test ends before it.');
  return hasMdrun;
}

/** Asks mdrun to do nothing with GROMACS's own box of water. */
function runsWater() {
  const top =
    '#include "amber99.ff/forcefield.itp"\n#include "amber99.ff/spc.itp"\n[ system ]\nwater\n[ molecules ]\n';
  const { gmx, attempt } = gromacsFolder({ 'topol.top': top, 'grompp.mdp': 'nsteps = 0\n' });
  gmx('solvate -cs spc216.gro -box 2.5 -o conf.gro -p topol.top');
  gmx('grompp -maxwarn 5');
  return attempt(`mdrun ${ONE_THREAD}`).status === 0;
}

/** The zip must pass grompp without a warning, and mdrun must converge. */
export function expectToMinimise(zip, mdp) {
  const { gmx, attempt } = gromacsFolder({ ...unzipSync(zip), 'minimise.mdp': mdp });
  expect(gmx('grompp -f minimise.mdp')).not.toMatch(/WARNING/);
  const { status, output } = attempt(`mdrun ${ONE_THREAD}`);
  if (status === 0 || mdrunStarts()) expect(output).toMatch(/converged to Fmax/);
}

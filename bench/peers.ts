import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Spheres of radius 1, whole inside a cube. Nothing when Packmol is not installed. */
export function packmolSeconds(count: number, fraction: number): Promise<number | undefined> {
  return inScratch(async (folder) => {
    const side = Math.cbrt((count * 4 * Math.PI) / 3 / fraction);
    const walls = `1 1 1 ${side - 1} ${side - 1} ${side - 1}`;
    writeFileSync(join(folder, 'ball.xyz'), '1\nball\nC 0 0 0\n');
    const lines = [
      'tolerance 2.0',
      'filetype xyz',
      'output out.xyz',
      'structure ball.xyz',
      `number ${count}`,
      `inside box ${walls}`,
      'end structure',
    ];
    writeFileSync(join(folder, 'input'), `${lines.join('\n')}\n`);
    // It rewinds its input, so that must be a file.
    const input = openSync(join(folder, 'input'), 'r');
    const start = performance.now();
    const { error } = spawnSync('packmol', { cwd: folder, stdio: [input, 'ignore', 'ignore'] });
    const seconds = (performance.now() - start) / 1000;
    closeSync(input);
    if (error) return undefined;
    const written = Number.parseInt(readFileSync(join(folder, 'out.xyz'), 'utf8'), 10);
    if (written !== count) throw new Error(`Packmol wrote ${written} of ${count} spheres`);
    return seconds;
  });
}

/** Copies of a Martini structure with beads 4 Å apart, in a cube of `side` nm. Nothing when GROMACS is not installed. */
export function insertMoleculesSeconds(
  pdb: Uint8Array,
  count: number,
  side: number,
): Promise<number | undefined> {
  return inScratch(async (cwd) => {
    writeFileSync(join(cwd, 'one.pdb'), pdb);
    // It names no atom, so that every bead gets the radius below.
    writeFileSync(join(cwd, 'vdwradii.dat'), 'XXX XXX 0.2\n');
    const words = `insert-molecules -ci one.pdb -nmol ${count} -box ${side} ${side} ${side} -radius 0.2 -try 1000`;
    const start = performance.now();
    const { error, stderr } = spawnSync('gmx', words.split(' '), {
      cwd,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    if (error) return undefined;
    if (!stderr.includes(`Added ${count} molecules`))
      throw new Error(`GROMACS did not add all ${count} molecules`);
    return (performance.now() - start) / 1000;
  });
}

export async function inScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'mesopack-peer-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

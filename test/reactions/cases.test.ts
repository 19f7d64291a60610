import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { readInput } from '../../src/cli/common/files.js';
import { findIncludes } from '../../src/cli/reactions/find-includes.js';
import { analyseLocally } from '../../src/cli/reactions/local.js';
import { dataPath, describeWithData } from '../support/data.js';
import { describeWithGromacs, mdrunStarts } from '../support/gromacs.js';
import { CLI } from '../support/service.js';
import {
  difference,
  expectGromppToAccept,
  folderWith,
  fragmentCharges,
  GMX_ENV,
  moleculeIn,
} from './gromacs-support.js';

const pathOf = (name, file) => dataPath(`../cases/reactions/${name}/${file}`);

function run(name, words, env = {}) {
  const folder = folderWith({});
  const inputs = [pathOf(name, 'r.csv'), '-p', pathOf(name, 'topol.top'), '-c', pathOf(name, 'c.gro')];
  const options = { cwd: folder, encoding: 'utf8', env: { ...GMX_ENV, ...env } };
  return {
    folder,
    ...spawnSync(process.execPath, [...CLI, 'reactions', 'apply', ...inputs, ...words], options),
  };
}

function productOf(name, ...words) {
  const { folder, status, stderr } = run(name, ['-o', 'p.zip', ...words]);
  expect(status, stderr).toBe(0);
  return { ...contentOf(readFileSync(join(folder, 'p.zip'))), stderr };
}

/** What the command would zip, made in this process, for the tests that are about chemistry. */
async function reacted(name) {
  const path = pathOf(name, 'topol.top');
  const [topology, coordinates] = [await readInput(path), await readInput(pathOf(name, 'c.gro'))];
  const { includes, installed } = await findIncludes({ path, bytes: topology }, []);
  const reactions = await analyseLocally(await readInput(pathOf(name, 'r.csv')));
  const product = await reactions.apply({ topology, coordinates, includes, installed });
  return contentOf(await product.download('zip'));
}

function contentOf(zip) {
  const unzipped = Object.entries(unzipSync(zip));
  const files = Object.fromEntries(unzipped.map(([path, bytes]) => [path, Buffer.from(bytes).toString()]));
  return { files, topology: files['product.top'], changes: JSON.parse(files['changes.json']) };
}

/** In nm. */
function distance(coordinates, a, b) {
  const lines = coordinates.split('\n');
  const edge = Number.parseFloat(lines.at(-2));
  const steps = [20, 28, 36].map(
    (column) => lines[a + 1].slice(column, column + 8) - lines[b + 1].slice(column, column + 8),
  );
  return Math.hypot(...steps.map((step) => step - edge * Math.round(step / edge)));
}

/** A `gmx` for the PATH. */
function fakeGmx(script) {
  const folder = folderWith({ gmx: `#!/bin/sh\n${script}\n` });
  chmodSync(join(folder, 'gmx'), 0o755);
  return { PATH: `${folder}:${process.env.PATH}` };
}

describeWithData('reactions apply', () => {
  describeWithGromacs("with GROMACS's own force fields", () => {
    test('a moved hydrogen is retyped', async () => {
      const product = await reacted('hat-not-retyped');
      expect(moleculeIn(product.topology).atoms[17].slice(1, 5)).toEqual(['H1', 2, 'ALA', 'HA']);
      expectGromppToAccept(product);
    });

    test('fragments carry whole charges', async () => {
      const { topology } = await reacted('break-fragment-charges');
      expect(fragmentCharges(topology)).toEqual([1, -1]);
      expect([15, 21].map((id) => moleculeIn(topology).atoms[id - 1][6])).toEqual([0.0631, 0.5679]);
    });

    test('a remade bond has its improper and cmap term', async () => {
      const educt = readFileSync(pathOf('rebind-loses-terms', 'topol.top'));
      expect(difference(educt, (await reacted('rebind-loses-terms')).topology)).toEqual([]);
    });

    test('earlier radicals count', async () =>
      expect((await reacted('chained-radicals')).changes.radicals).toEqual([5, 8]));

    test('a picked row keeps its time', async () => {
      expect((await reacted('picked-row-time')).changes.time).toBe(4);
    });

    test('the zip holds the includes beside the topology, and no installed one', () => {
      const names = Object.keys(productOf('includes-beside-top').files);
      expect(names.filter((name) => name.endsWith('.itp'))).toEqual([
        'topol_Protein_chain_A.itp',
        'topol_Protein_chain_B.itp',
      ]);
    });

    test.each([
      ['a break', 'includes-beside-top', [], [[15, 21]]],
      ['a hydrogen move', 'hat-not-retyped', [[15, 18, 0.109]], [[17, 18]]],
      [
        'a hydrolysis',
        'water-settles-twice',
        [
          [21, 37, 0.136],
          [23, 38, 0.101],
        ],
        [
          [21, 23],
          [37, 38],
        ],
      ],
    ])(
      '%s relaxes',
      (_reaction, name, made, broken) => {
        if (!mdrunStarts()) {
          // grompp has to accept the first run for mdrun to be reached.
          expect(run(name, ['--relax', '-o', 'p.gro'])).toMatchObject({
            status: 3,
            stderr: expect.stringMatching(/gmx mdrun.* failed/),
          });
          return;
        }
        const { files, stderr } = productOf(name, '--relax');
        expect(stderr).toContain('relax: 100%');
        for (const [a, b, length] of made)
          expect(Math.abs(distance(files['product.gro'], a, b) - length)).toBeLessThan(0.04);
        for (const [a, b] of broken) expect(distance(files['product.gro'], a, b)).toBeGreaterThan(0.17);
      },
      300_000,
    );

    test('--relax reports the steps of mdrun, and returns its coordinates', () => {
      const gmx = fakeGmx(
        `[ "$1" = mdrun ] && printf '\\rstep 2000, remaining' >&2 && echo "$3" > "$3.gro"; exit 0`,
      );
      const { folder, status, stderr } = run('break-fragment-charges', ['--relax', '-o', 'p.gro'], gmx);
      expect([status, stderr]).toEqual([0, expect.stringMatching(/relax: 0%\nrelax: 50%\nrelax: 100%\n$/)]);
      expect(readFileSync(join(folder, 'p.gro'), 'utf8')).toBe('relax\n');
    });

    test("--relax fails with GROMACS's own error, and writes nothing", () => {
      const { folder, status, stderr } = run('chained-radicals', ['--relax', '-o', 'p.gro']);
      expect([status, existsSync(join(folder, 'p.gro'))]).toEqual([3, false]);
      expect(stderr).toMatch(
        /no parameters for CT-HO.*ERROR 1 \[file relax.top.*No default Bond types.*gmx grompp .* failed/s,
      );
    });
  });

  test('--relax needs a gmx, and a file for the coordinates', () => {
    expect(run('picked-row-time', ['--relax', '-o', 'p.gro'], { PATH: '' }).stderr).toContain(
      'no gmx on PATH',
    );
    expect(run('picked-row-time', ['--relax']).stderr).toContain('add --output');
  });
});

import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { describeWithGromacs } from '../support/gromacs.js';
import { CLI, form, useService } from '../support/service.js';
import { expectGromppToAccept, filesOf, folderWith, installedPath } from './gromacs-support.js';
import { csvOf, example } from './support.js';

const CSV = csvOf(['Break(0, 4)<>Relax()', '[(0, 1)]', '[1]', 'True']);
const [, molecule, system] = example('ethanol.top').split(/(?=\[ (?:moleculetype|system) \])/);
const topologyWith = (forceField, part) =>
  `#include "${forceField}/forcefield.itp"\n#include "${part}"\n${system}`;
const unzipped = (bytes) =>
  Object.fromEntries(Object.entries(unzipSync(bytes)).map(([path, own]) => [path, Buffer.from(own)]));

/** AMBER's files under another folder's name, which GROMACS does not know. */
function forceFieldIn(folder) {
  const files = Object.entries(filesOf(installedPath('amber99sb-ildn')));
  return Object.fromEntries(files.map(([path, bytes]) => [path.replace(/.*\//, folder), bytes]));
}

function apply(files, words = [], env = {}) {
  const cwd = folderWith({ 'r.csv': CSV, 'c.gro': example('ethanol.gro'), ...files });
  const command = [
    CLI,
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

describeWithGromacs('includes', () => {
  const service = useService();

  test('those in -I folders go into the zip, with the templates', () => {
    const files = {
      'run/t.top': topologyWith('own.ff', 'parts/all.itp'),
      'b/parts/all.itp': '#include "e.itp"\n',
      'b/parts/e.itp': molecule,
    };
    const product = apply({ ...files, ...forceFieldIn('a/own.ff/') }, ['-I', 'a', '-I', 'b']);
    expect(Object.keys(product.files)).toEqual(
      expect.arrayContaining(['own.ff/aminoacids.rtp', 'parts/e.itp', 'parts/relax_e.itp']),
    );
    expect(String(product.files['parts/relax_all.itp'])).toBe('#include "relax_e.itp"\n');
    expectGromppToAccept(product);
  });

  test('those from outside the folder are copied, and only the zip points to the copies', () => {
    const topology = topologyWith('../own.ff', '../parts/e.itp');
    const product = apply({ 'run/t.top': topology, 'parts/e.itp': molecule, ...forceFieldIn('own.ff/') });
    expect([product.topology, String(product.files['product.top'])]).toEqual([
      topology,
      topologyWith('own.ff', 'e.itp'),
    ]);
    expectGromppToAccept(product);
  });

  test('those in GMXLIB are read but neither copied nor changed, also through a service', () => {
    const files = {
      'run/t.top': topologyWith('own.ff', 'e.itp'),
      'lib/e.itp': molecule,
      ...forceFieldIn('lib/own.ff/'),
    };
    const [local, remote] = [[], ['--server', service.url]].map((words) =>
      apply(files, [...words, '--time', '7'], { GMXLIB: 'lib' }),
    );
    expect(Object.keys(local.files).filter((path) => path.endsWith('.itp'))).toEqual([]);
    expect(local.topology).toMatch(/Reactive 1\n$/);
    expect(String(local.files['relax.mdp'])).toMatch(/tinit += 7\n/);
    expect(remote).toEqual(local);
  });

  test("the service reads a zip of the force field's folder, and no path of its own", async () => {
    const { id } = await service.until((await service.submit('/reactions', CSV)).id);
    async function productOf(...includes) {
      const educt = [
        ['topology', 't.top', example('ethanol.top')],
        ['coordinates', 'c.gro', example('ethanol.gro')],
      ];
      const job = await service.until(
        (await service.submit(`/reactions/${id}/apply`, form([...educt, ...includes]))).id,
      );
      const zip = await (await service.get(`${job.links.result}?format=zip`)).arrayBuffer();
      return { files: unzipped(new Uint8Array(zip)), warnings: job.warnings };
    }
    const product = await productOf(['includes', 'ff.zip', zipSync(forceFieldIn('amber99sb-ildn.ff/'))]);
    expect(product.warnings).toEqual([]);
    expect(Object.keys(product.files)).toEqual(
      expect.arrayContaining(['relax.top', 'amber99sb-ildn.ff/aminoacids.rtp']),
    );
    expect((await productOf()).warnings).toMatchObject([
      { message: expect.stringContaining('force field was not given') },
    ]);
  });
});

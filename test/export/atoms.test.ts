import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { PACKING_FORMATS } from '../../src/export/formats.js';
import { describeIf } from '../support/data.js';
import { assemblyRemarks, coil, pdbOf, placedAtoms, structure } from '../support/molecules.js';
import { boxOf, cellOf } from '../support/recipes.js';
import { sharedFolder } from '../support/service.js';
import { apart } from '../support/solids.js';
import { expectClose, exported, strip } from './support.js';

const SUBUNIT = coil(300, 1).map((atom, index) => ({ ...atom, name: index === 0 ? "C1'" : atom.name }));
const TURN = [
  [0, -1, 0, 25],
  [1, 0, 0, -60],
  [0, 0, 1, 8],
];
const DIMER = [
  ...SUBUNIT,
  ...SUBUNIT.map(({ at: [x, y, z], ...atom }) => ({ ...atom, at: [25 - y, x - 60, z + 8] })),
];
const assets = {
  'a.pdb': pdbOf(
    SUBUNIT,
    assemblyRemarks([
      [
        [1, 0, 0, 0],
        [0, 1, 0, 0],
        [0, 0, 1, 0],
      ],
      TURN,
    ]),
  ),
};
const dimer = structure('a.pdb', { assembly: 1 }, { count: 3, color: '#ff8000' });
const result = await exported(
  cellOf(160, { radius: 70 }, { interior: { dimer }, exterior: { ion: { radius: 2, count: 4 } } }),
  { assets },
);
const expected = placedAtoms(result.named.dimer, DIMER);

describeIf(spawnSync('gemmi', ['--version']).status === 0, 'gemmi on PATH', 'gemmi', () => {
  test('expands the cif into every atom of every copy', async () => {
    const folder = sharedFolder();
    writeFileSync(join(folder, 'in.cif'), await result.write('cif'));
    const { status, stderr } = spawnSync(
      'gemmi',
      ['convert', '--assembly=1', '--shorten', 'in.cif', 'out.pdb'],
      { cwd: folder, encoding: 'utf8' },
    );
    expect([status, stderr]).toEqual([0, '']);
    const lines = readFileSync(join(folder, 'out.pdb'), 'utf8').split('\n');
    const atoms = lines.filter((line) => /^(ATOM|HETATM)/.test(line) && line.includes(' LIG '));
    expectClose(
      atoms.map((line) => [30, 38, 46].map((start) => Number(line.slice(start, start + 8)))),
      expected.flat().map(({ centre }) => centre),
      0.002,
    );
    expect(atoms.slice(0, 600).map((line) => [line.slice(12, 16).trim(), line.slice(76, 78).trim()])).toEqual(
      DIMER.map(({ name, element }) => [name, element]),
    );
    expect(lines.filter((line) => /^HETATM.* UNL /.test(line))).toHaveLength(6000 + 4);
  });
});

test('the mesoscale zip has colours, true sizes, the tree of compartments and each structure once', async () => {
  const files = unzipSync(await result.write('mesoscale'));
  const { roots, entities } = JSON.parse(Buffer.from(files['manifest.json']));
  const labels = ({ label, children }) => (children ? [label, children.map(labels)] : label);
  expect(labels(roots[0])).toEqual(['test', ['space', ['cell', ['surface', 'interior']]]]);
  const [own, ion] = ['dimer', 'ion'].map((name) => entities.find(({ label }) => label === name));
  expect([own.color, ion.sizeFactor * 1.7]).toEqual([[255, 128, 0], 2]);
  expect(
    Buffer.from(files[own.file])
      .toString()
      .match(/HETATM/g),
  ).toHaveLength(600);
  const floats = ({ data }) => new Float32Array(files[data.file].slice().buffer);
  expectClose(floats(own.instances.positions), result.named.dimer.positions, 1e-4);
  const alike = result.named.dimer.rotations.map((turn, copy) =>
    Math.abs(turn.reduce((sum, part, at) => sum + part * floats(own.instances.rotations)[4 * copy + at], 0)),
  );
  expectClose(alike, [1, 1, 1], 1e-6);
});

test('an mvsx keeps atoms and balls in files of their own, and refuses more bodies than Mol* can take', async () => {
  const files = unzipSync(await result.write('mvsx'));
  const names = (file) => JSON.parse(Buffer.from(files[file])).map(({ name }) => name);
  expect([names('atoms.json'), names('balls.json')]).toEqual([['dimer'], ['cell', 'ion']]);
  const members = result.packing.members.map((member) =>
    member.name === 'ion' ? { ...member, placed: 249_997 } : member,
  );
  await expect(
    result.write('mvsx', { packing: async () => ({ ...result.packing, members }) }),
  ).rejects.toThrow(/250,001 bodies.*mesoscale/);
});

test('formats that know no atoms draw beads that lie where the atoms do', async () => {
  const { beads } = result.packing.members.find(({ name }) => name === 'dimer').shape;
  const balls = Array.from({ length: beads.length / 4 }, (_, bead) => [
    ...beads.subarray(4 * bead, 4 * bead + 4),
  ]);
  const { origin } = result.named.dimer;
  const atoms = DIMER.map(({ at }) => at.map((value, axis) => value - origin[axis]));
  expect(balls.length).toBeLessThan(300);
  expect(atoms.filter((at) => !balls.some((ball) => apart(at, ball.slice(0, 3)) < ball[3] + 1))).toEqual([]);
  expect(Math.max(...balls.map((ball) => ball[3]))).toBeLessThan(4);
  const { spatialData } = await result.json('simularium');
  expect(spatialData.bundleData[0].data).toHaveLength(11 * (1 + 4 + 3 * balls.length));
});

test('every format that takes any recipe takes one with structures', async () => {
  const plain = await exported(boxOf(strip(400, 20), { dimer }), { assets });
  for (const format of Object.keys(PACKING_FORMATS).filter((name) => !['zip', 'gromacs'].includes(name)))
    expect((await plain.write(format, { options: { width: 200 } })).length, format).toBeGreaterThan(200);
});

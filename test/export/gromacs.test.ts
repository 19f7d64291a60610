import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { describeWithData } from '../support/data.js';
import { describeWithGromacs, expectToMinimise, gromacsFolder } from '../support/gromacs.js';
import { coil, dataFiles, leastGap, pdbOf, placedAtoms, structure } from '../support/molecules.js';
import { boxOf, findingsOf } from '../support/recipes.js';
import { expectClose, exported } from './support.js';

const ATOMS = coil(16, 1);
const WATER = ['OW', 'HW1', 'HW2'].map((name, at) => ({
  name,
  residueName: 'SOL',
  residue: 9,
  at: [40 + at, -25, 66],
}));
const itpOf = (name, atoms) =>
  `[ moleculetype ]\n${name} 3\n[ atoms ]\n${atoms.map((atom, at) => `${at + 1} X 1 RES ${atom.name} 1 0\n`).join('')}`;
const withTopology = (name, topology, count) => ({
  count,
  representations: { atomic: { name }, topology: { name: topology } },
});
const textsOf = (zip) =>
  Object.fromEntries(
    Object.entries(unzipSync(zip)).map(([name, bytes]) => [name, Buffer.from(bytes).toString()]),
  );

function atomsOfGro(text) {
  const lines = text.trimEnd().split('\n');
  expect(Number(lines[1])).toBe(lines.length - 3);
  const atoms = lines.slice(2, -1).map((line) => ({
    labels: [0, 5, 10, 15].map((start) => line.slice(start, start + 5).trim()),
    centre: [20, 28, 36].map((start) => 10 * Number(line.slice(start, start + 8))),
  }));
  return { atoms, box: lines.at(-1).trim().split(/\s+/).map(Number) };
}

test('gro has every atom in nm from the lowest corner, whole molecules by ingredient, and numbers that wrap', async () => {
  const objects = {
    a: structure('a.pdb', {}, { count: 6300 }),
    b: { radius: 3, count: 2, representations: { atomic: { name: 'a.pdb' } } },
  };
  const recipe = boxOf(
    [
      [-300, 0, 50],
      [100, 400, 450],
    ],
    objects,
    { options: { use_periodicity: true } },
  );
  const result = await exported(recipe, { assets: { 'a.pdb': pdbOf(ATOMS) } });
  const { atoms, box } = atomsOfGro((await result.write('gro')).toString());
  const expected = result.ingredients.flatMap((entry) => placedAtoms(entry, ATOMS).flat());
  expect([box, atoms.length]).toEqual([[40, 40, 40], 6302 * 16]);
  const errors = atoms.map(({ centre }, at) =>
    Math.max(...[-300, 0, 50].map((low, axis) => Math.abs(centre[axis] + low - expected[at].centre[axis]))),
  );
  expect(errors.reduce((most, error) => Math.max(most, error))).toBeLessThan(0.00501);
  expect(atoms.some(({ centre }) => centre[0] < -1)).toBe(true);
  expect([atoms[8].labels, atoms[99_999].labels]).toEqual([
    ['2', 'LIG', 'C0', '9'],
    ['12500', 'LIG', 'P7', '0'],
  ]);
});

test('gro refuses to lose a body, or to pass its limit', async () => {
  const assets = { 'a.pdb': pdbOf(ATOMS) };
  const mixed = await exported(boxOf(99, { a: structure('a.pdb'), ball: { radius: 1 } }), { assets });
  await expect(mixed.write('gro')).rejects.toThrow(/none for "ball"/);
  const plain = await exported(boxOf(99, { a: structure('a.pdb') }), { assets });
  await expect(plain.write('gro', { mostAtoms: 79 })).rejects.toThrow(
    /\(80\): the limit is 79 \(MESOPACK_MAX_EXPORT_ATOMS\)/,
  );
  await expect(plain.write('gromacs')).rejects.toThrow(/no topology for "a"/);
});

test('the gromacs zip lists molecules in the order of their atoms, with water kept and every include', async () => {
  const assets = {
    'wet.pdb': pdbOf([...ATOMS, ...WATER, ...WATER.map((atom) => ({ ...atom, residue: 10 }))]),
    'top/wet.itp': `${itpOf('Coil', ATOMS)}#include "../water.itp"\n`,
    'water.itp': itpOf('SOL', WATER),
    'other.pdb': pdbOf(ATOMS.slice(0, 5)),
    'other.itp': itpOf('Coil', ATOMS.slice(0, 5)),
    'local.itp': '; mine\n',
  };
  const objects = {
    wet: withTopology('wet.pdb', 'top/wet.itp', 2),
    other: withTopology('other.pdb', 'other.itp', 3),
  };
  const result = await exported(
    boxOf(99, objects, { options: { topology_includes: ['oplsaa.ff/forcefield.itp', 'local.itp'] } }),
    { assets },
  );
  const files = textsOf(await result.write('gromacs'));
  expect(files['topol.top'].split('\n').filter(Boolean)).toEqual([
    ...['oplsaa.ff/forcefield.itp', 'local.itp', 'top/wet.itp', 'other.itp'].map(
      (path) => `#include "${path}"`,
    ),
    ...['[ system ]', 'test', '[ molecules ]', 'Coil 1', 'SOL 2', 'Coil 1', 'SOL 2', 'Coil_2 3'],
  ]);
  for (const name of ['top/wet.itp', 'water.itp', 'local.itp']) expect(files[name]).toBe(assets[name]);
  expect(files['other.itp']).toBe(itpOf('Coil_2', ATOMS.slice(0, 5)));
  expect(atomsOfGro(files['conf.gro']).atoms).toHaveLength(2 * 22 + 3 * 5);
});

test.each([
  [
    'too few atoms',
    ATOMS.slice(0, 15),
    19,
    /Atom 16 of Coil is P7, but a\.pdb ends before it\. The structure has 15 atoms, and the topology defines Coil \(16 atoms\)/,
  ],
  ['too many', [...ATOMS, ...WATER], 4, /atom 17 of a\.pdb is OW/],
  [
    'another order',
    [ATOMS[0], ATOMS[2], ATOMS[1], ...ATOMS.slice(3)],
    5,
    /Atom 2 of Coil is C1, but atom 2 of a\.pdb is N2/,
  ],
])('a structure with %s does not match its topology', (_what, atoms, line, message) => {
  const assets = { 'a.pdb': pdbOf(atoms), 'a.itp': itpOf('Coil', ATOMS) };
  const { errors } = findingsOf(boxOf(99, { it: withTopology('a.pdb', 'a.itp', 1) }), { assets });
  expect(errors).toEqual([{ file: 'a.itp', line, path: '', message: expect.stringMatching(message) }]);
});

describeWithData('real systems', () => {
  describeWithGromacs('GROMACS', () => {
    test('minimises two proteins, each straight from pdb2gmx', async () => {
      const { folder, gmx } = gromacsFolder(dataFiles('structures/1crn.pdb'));
      const assets = {};
      for (const [name, ending, flag] of [
        ['one', 'gro', ''],
        ['two', 'pdb', ' -ss'],
      ]) {
        gmx(
          `pdb2gmx -f 1crn.pdb -ff amber99sb-ildn -water tip3p -o ${name}.${ending} -p ${name}.top -i ${name}-posre.itp${flag}`,
          'n\ny\ny\n',
        );
        for (const file of [`${name}.${ending}`, `${name}.top`, `${name}-posre.itp`])
          assets[file] = readFileSync(join(folder, file));
      }
      const objects = {
        one: withTopology('one.gro', 'one.top', 4),
        two: withTopology('two.pdb', 'two.top', 2),
      };
      const result = await exported(boxOf(60, objects, { options: { use_periodicity: true } }), { assets });
      expect(result.named.two.atoms - result.named.one.atoms).toBe(2);
      expectToMinimise(await result.write('gromacs'), 'integrator = steep\nnsteps = 500\nemtol = 1000\n');
    });
  });

  test('proteins pack around a fixed membrane without touching it', async () => {
    const objects = {
      membrane: structure('membrane.gro.gz', { transform: { center: false } }, { position: [0, 0, 0] }),
      lysozyme: structure('lysozyme.pdb', {}, { count: 200 }),
    };
    const assets = dataFiles('martini/membrane.gro.gz', 'martini/lysozyme.pdb');
    const result = await exported(
      boxOf(400, objects, { options: { use_periodicity: true, atom_radius: 2 } }),
      { assets },
    );
    const { atoms } = atomsOfGro((await result.write('gro')).toString());
    const balls = atoms.map(({ centre }) => ({ centre, radius: 2 }));
    const [lipids, beads] = [balls.slice(0, 64_896), balls.slice(64_896)];
    expect(result.named.lysozyme.placed).toBe(200);
    expectClose(lipids[0].centre, [370.2, 51.24, 179.2], 1e-6);
    const heights = lipids.map(({ centre }) => centre[2]).sort((a, b) => a - b);
    const near = beads.filter(({ centre }) => centre[2] > heights[0] - 4 && centre[2] < heights.at(-1) + 4);
    const rows = Array.from({ length: 40 }, () => []);
    const rowOf = ({ centre: [x] }, step = 0) => (Math.floor(x / 10) + step + 80) % 40;
    for (const lipid of lipids) rows[rowOf(lipid)].push(lipid);
    const gaps = near.flatMap((bead) =>
      [-1, 0, 1].map((step) =>
        leastGap(
          result,
          [bead],
          rows[rowOf(bead, step)].filter(({ centre }) => Math.abs(centre[2] - bead.centre[2]) < 4.5),
        ),
      ),
    );
    expect(gaps.length).toBeGreaterThan(20);
    // The file's coordinates are rounded to 0.01 Å.
    expect(Math.min(...gaps)).toBeGreaterThan(-0.01);
  });
});

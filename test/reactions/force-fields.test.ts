import { describe, expect, test } from 'vitest';
import { Random } from '../../src/geometry/random.js';
import { applyRecipe, Relax } from '../../src/reactions/index.js';
import { describeWithData } from '../support/data.js';
import { describeWithGromacs } from '../support/gromacs.js';
import {
  difference,
  expectGromppToAccept,
  FORCE_FIELDS,
  fragmentCharges,
  idOf,
  linesIn,
  moleculeIn,
  peptide,
  readData,
} from './gromacs-support.js';
import { binding, breaking, groOf, recipeOf } from './support.js';

const react = (educt, ...steps) => applyRecipe(recipeOf(...steps), educt);
const next = (educt, { topology, coordinates }) => ({ ...educt, topology, coordinates });
const termsOf = (text) => linesIn(text).filter((line) => !line.startsWith('atoms'));
const sum = (values) => values.reduce((total, value) => total + value, 0);

describeWithData('force fields', () => {
  describeWithGromacs('peptides from pdb2gmx', () => {
    describe.each(FORCE_FIELDS)('%s', (forceField) => {
      // His Ala Gly Arg Lys Ile Phe Leu Thr, and Ser Asn Phe Asn.
      const long = () => peptide(forceField, 'structures/1orc.pdb', 35, 43);
      const short = () => peptide(forceField, 'structures/1crn.pdb', 11, 14);

      test('every bond is broken, and remade in a later reaction', () => {
        const educt = long();
        const { bonds } = moleculeIn(educt.topology);
        // Half at a time, so that they are remade among the terms of their neighbours.
        for (const batch of [0, 1].map((rest) => bonds.filter((_, index) => index % 2 === rest))) {
          const broken = react(educt, ...batch.map(([a, b]) => breaking(a, b)));
          expect(broken.changes.radicals).toEqual(
            [...new Set(batch.flatMap((bond) => bond.slice(0, 2)))].sort((a, b) => a - b),
          );
          const remade = react(next(educt, broken), ...batch.map(([a, b]) => binding(b, a)));
          expect(termsOf(remade.topology)).toEqual(termsOf(educt.topology));
          expect([remade.changes.radicals, remade.changes.missing]).toEqual([[], []]);
        }
      });

      test('a backbone bond is remade with its charges', () => {
        const educt = short();
        const atoms = [idOf(educt.topology, 12, 'CA'), idOf(educt.topology, 12, 'C')];
        const broken = react(educt, breaking(...atoms));
        expect(fragmentCharges(broken.topology)).toEqual([1, -1]);
        expect(difference(educt.topology, react(next(educt, broken), binding(...atoms)).topology)).toEqual(
          [],
        );
      });

      test('random breaks and hydrogen moves keep the total charge, in whole fragments', () => {
        const educt = short();
        const { atoms, bonds } = moleculeIn(educt.topology);
        const random = new Random(16);
        const any = (list) => list[Math.floor(random.uniform() * list.length)];
        const isHydrogen = (id) => atoms[id - 1][7] < 2;
        for (let trial = 0; trial < 4; trial++) {
          const [a, b] = any(bonds.filter((bond) => !isHydrogen(bond[0]) && !isHydrogen(bond[1])));
          const [donor, hydrogen] = any(bonds.filter((bond) => isHydrogen(bond[1]) && bond[0] !== a));
          const charges = fragmentCharges(
            react(educt, breaking(a, b), breaking(donor, hydrogen), binding(hydrogen, a)).topology,
          );
          expect([charges.filter((charge) => !Number.isInteger(charge)), sum(charges)]).toEqual([[], 0]);
        }
      });

      test('a water among others cuts the chain, into termini that grompp accepts', () => {
        const { topology, coordinates, installed } = short();
        const lines = coordinates.split('\n');
        const size = Number(lines[1]);
        const waters = groOf(['OW', 'HW1', 'HW2', 'OW', 'HW1', 'HW2', 'OW', 'HW1', 'HW2'])
          .split('\n')
          .slice(2, -2);
        const solvated = [lines[0], size + 9, ...lines.slice(2, -2), ...waters, ...lines.slice(-2)].join(
          '\n',
        );
        const [carbon, nitrogen, oxygen] = [idOf(topology, 12, 'C'), idOf(topology, 13, 'N'), size + 4];
        const product = react(
          { topology: `${topology}SOL 3\n`, coordinates: solvated, installed },
          ...[
            breaking(carbon, nitrogen),
            breaking(oxygen, oxygen + 1),
            binding(oxygen, carbon),
            binding(oxygen + 1, nitrogen),
            new Relax(),
          ],
        );
        expect([product.changes.missing, product.changes.radicals]).toEqual([[], []]);
        // mdrun refuses a second molecule type with settles.
        expect(product.topology.split('Reactive 3')[1]).not.toMatch(/\[ settles \]\n +\d/);
        expect(product.topology).toMatch(
          new RegExp(`\\[ constraints \\]\n +${size + 1} +${size + 2} +1 +0.1\n`),
        );
        expectGromppToAccept(product);

        const again = react(next({ installed }, product), breaking(size + 1, size + 2));
        expect(again.changes.removed.filter(({ section }) => section === 'constraints')).toHaveLength(3);
        expect([again.changes.missing, again.changes.radicals]).toEqual([[], [size + 1, size + 2]]);
      });
    });

    test('a peptide that was built without cmap terms gains none', () => {
      const educt = peptide('charmm27', 'structures/1crn.pdb', 11, 14, '-nocmap');
      const atoms = [idOf(educt.topology, 12, 'CA'), idOf(educt.topology, 12, 'C')];
      const remade = react(next(educt, react(educt, breaking(...atoms))), binding(...atoms));
      expect(difference(educt.topology, remade.topology)).toEqual([]);
    });

    test('a disulfide is intact in the educt, and two radicals from then on', () => {
      const educt = peptide('amber99sb-ildn', 'structures/1crn.pdb', 16, 26);
      const sulfurs = [16, 26].map((residue) => idOf(educt.topology, residue, 'SG'));
      expect(react(educt).changes.radicals).toEqual([]);
      expect(react(next(educt, react(educt, breaking(...sulfurs)))).changes.radicals).toEqual(sulfurs);
    });
  });

  test.each([true, false])(
    'beads get the kinds of term that they have, with their parameters (force field: %s)',
    (isGiven) => {
      const names = moleculeIn(readData('martini/dppc.itp')).atoms.map((fields) => fields[4]);
      const includes = {
        'dppc.itp': readData('martini/dppc.itp'),
        ...(isGiven && { 'martini.itp': readData('martini/martini_v2.1.itp') }),
      };
      const topology =
        '#include "martini.itp"\n#include "dppc.itp"\n[ system ]\nLipids\n[ molecules ]\nDPPC 2\n';
      const { changes } = react(
        { topology, coordinates: groOf([...names, ...names]), includes },
        binding(8, 20),
      );
      expect(changes.added).toEqual(
        expect.arrayContaining([
          { section: 'bonds', atoms: [8, 20], parameters: '1 0.47 1250' },
          { section: 'angles', atoms: [7, 8, 20], parameters: '2 180 25' },
          { section: 'angles', atoms: [8, 20, 19], parameters: '2 180 25' },
        ]),
      );
      expect([changes.added.length, changes.radicals]).toEqual([3, []]);
    },
  );
});

test('beads too few for a dihedral gain none when they bind, and no pairs', () => {
  const atoms = ['HEAD', 'MID', 'END'].map((name, ix) => `${ix + 1} C1 1 ROD ${name} ${ix + 1} 0\n`).join('');
  const terms = '[ bonds ]\n1 2 1 0.4 900\n2 3 1 0.4 900\n[ angles ]\n1 2 3 2 170 20\n';
  const topology = `[ moleculetype ]\nRod 1\n[ atoms ]\n${atoms}${terms}[ system ]\nRods\n[ molecules ]\nRod 2\n`;
  const { changes, warnings } = react(
    { topology, coordinates: groOf('HEAD MID END HEAD MID END'.split(' ')) },
    binding(3, 4),
  );
  expect(changes.added.map(({ atoms, parameters }) => `${atoms.join('-')} ${parameters}`).sort()).toEqual([
    '2-3-4 2 170 20',
    '3-4 1 0.4 900',
    '3-4-5 2 170 20',
  ]);
  expect(JSON.stringify(warnings)).not.toContain('valence');
});

import { expect, test } from 'vitest';
import { applyRecipe, CustomTopMod } from '../../src/reactions/index.js';
import { dataPath, describeWithData } from '../support/data.js';
import { describeWithGromacs } from '../support/gromacs.js';
import {
  difference,
  filesOf,
  folderWith,
  fragmentCharges,
  grompp,
  installedPath,
  linesIn,
  moleculeIn,
  readData,
  withoutSolvent,
} from './gromacs-support.js';
import { binding, breaking, recipeOf } from './support.js';

const ALANINE = 'kimmdy/AlaCaR_out.top';
const HEXALA = 'gromacs/hexala.top';
const IMREE = 'kimmdy/IMREE.top';
/** KIMMDY keeps one line for each dihedral's atoms and multiplicity, and cannot read that from a macro. */
const LOST_TORSION = '+ dihedrals 7-9-11-13 9 torsion_ILE_N_CA_CB_CG2_mult1';

function eductOf(name) {
  const folder =
    name === HEXALA ? installedPath('amber99sb-ildn') : dataPath('kimmdy/amber99sb-star-ildnp.ff');
  return { ...withoutSolvent(readData(name)), includes: filesOf(folder) };
}

const react = (educt, ...steps) => applyRecipe(recipeOf(...steps), educt);

describeWithData("KIMMDY's products", () => {
  describeWithGromacs('with the force field', () => {
    test.each([
      ['ala_hat_8_from7_to9', ALANINE, [breaking(7, 8), binding(8, 9)], [7], []],
      ['ala_hat_11_from10_to9', ALANINE, [breaking(10, 11), binding(11, 9)], [10], []],
      [
        'ala_hat_17_from16_to9',
        ALANINE,
        [breaking(16, 17), binding(17, 9)],
        [16],
        ['- atoms 16 N 3 NME N -0.4157 14.01', '+ atoms 16 N 3 NME N -0.1438 14.01'],
      ],
      [
        'hexala_break29_35_hat34',
        HEXALA,
        [breaking(29, 35), breaking(31, 34), binding(34, 29)],
        [31, 35],
        [],
      ],
      ['hexala_rebind_9_15', HEXALA, [breaking(9, 15), binding(9, 15)], [], []],
      ['imree_break_7_9', IMREE, [breaking(7, 9)], [7, 9], []],
      ['imree_break_33_36', IMREE, [breaking(33, 36)], [33, 36], [LOST_TORSION]],
      [
        'imree_break28_48_hat51',
        IMREE,
        [breaking(28, 48), breaking(50, 51), binding(51, 48)],
        [28, 50],
        ['- atoms 50 N 4 MET N -0.4157 14.01', '+ atoms 50 N 4 MET N -0.1438 14.01', LOST_TORSION],
      ],
    ])(
      '%s is matched, but for the charge and the line that KIMMDY loses',
      (name, educt, steps, radicals, differences) => {
        const { topology, changes } = react(eductOf(educt), ...steps);
        expect(difference(readData(`kimmdy/expected/${name}.top`), topology)).toEqual(differences);
        expect(changes.radicals).toEqual(radicals);
        const missing = changes.missing.map(({ types }) => types.join('-'));
        expect(missing).toEqual(name.endsWith('hat51') ? ['C-H', 'O-C-H', 'N-C-H'] : []);
      },
    );

    test('a hydrogen takes its new name and residue into the coordinates', () => {
      const educt = {
        ...eductOf(ALANINE),
        topology: readData(ALANINE),
        coordinates: readData('kimmdy/Ala_npt.gro'),
      };
      const { coordinates, changes } = react(educt, breaking(16, 17), binding(17, 9));
      expect(coordinates).toBe(educt.coordinates.replace('    3NME      H   17', '    2ALA     HA   17'));
      expect(changes.edited.at(-1)).toMatchObject({
        from: { name: 'H', type: 'H' },
        to: { id: 17, name: 'HA', type: 'H1' },
      });
    });

    test.each([2, 3, 4, 8, 11, 12, 13, 17, 19, 20, 21])(
      'hydrogen %d moves to the radical, and grompp passes',
      (hydrogen) => {
        const educt = eductOf(ALANINE);
        const [donor] = moleculeIn(educt.topology).bonds.find((bond) => bond[1] === hydrogen);
        const { files, topology, changes } = react(educt, breaking(donor, hydrogen), binding(hydrogen, 9));
        expect([changes.missing, changes.radicals, fragmentCharges(topology)]).toEqual([[], [donor], [0]]);
        const { status, stderr } = grompp(folderWith(files));
        expect(status, stderr).toBe(0);
      },
    );

    test('the terms that are named as missing are those that grompp refuses', () => {
      const { files, topology, changes, warnings } = react(eductOf(ALANINE), breaking(7, 8), binding(8, 14));
      const lines = topology.split('\n');
      const refused = [
        ...grompp(folderWith(files)).stderr.matchAll(/ERROR \d+ \[file product.top, line (\d+)/g),
      ].map(([, line]) => lines[line - 1].trim().split(/\s+/).slice(0, -1).join());
      expect(refused.length).toBeGreaterThan(3);
      expect(changes.missing.map(({ atoms }) => atoms.join()).sort()).toEqual(refused.sort());
      expect(warnings.map(({ message }) => message).join('\n')).toMatch(
        /Impossible valence: atom 14.*4 bonds.*no parameters for H-C /s,
      );
    });

    test.each([HEXALA, IMREE])('each bond of %s is remade from the templates', (name) => {
      const educt = eductOf(name);
      const { bonds } = moleculeIn(educt.topology);
      const broken = react(educt, ...bonds.map(([a, b]) => breaking(a, b)));
      const remade = react({ ...educt, topology: broken.topology }, ...bonds.map(([a, b]) => binding(a, b)));
      const terms = (text) => linesIn(text).filter((line) => !line.startsWith('atoms'));
      // Hexa-alanine was built with an improper that the force field it includes does not have.
      expect(terms(remade.topology)).toEqual(
        terms(educt.topology).filter((line) => name === IMREE || !line.endsWith('105.4 0.75 1')),
      );
      const atOnce = react(educt, ...bonds.flatMap(([a, b]) => [breaking(a, b), binding(b, a)]));
      expect(atOnce.topology).toBe(educt.topology);
    });
  });

  test('fragments carry whole charges without the force field too, and a warning says what is left', () => {
    const { topology, changes, warnings } = react(
      withoutSolvent(readData(IMREE)),
      breaking(33, 36),
      breaking(50, 51),
      binding(51, 33),
    );
    expect(fragmentCharges(topology).sort()).toEqual([-2, 1]);
    expect(changes.missing).toBeNull();
    expect(warnings.at(-1).message).toMatch(
      /force field was not given \(.*forcefield.itp\).*no atom is retyped/,
    );
  });

  test('a CustomTopMod turns two thymines into the dimer that pdb2gmx builds', () => {
    const wanted = readData('kimmdy/TdT_from_pdb2gmx.top');
    const retype = (topology) => {
      for (const [id, type, , residue, , , charge] of moleculeIn(wanted).atoms)
        topology.setAtom(id, { type, residue, charge });
      for (const id of [12, 44])
        for (const term of topology
          .termsOf(id)
          .filter(({ parameters, atoms }) => parameters === '4' && atoms.includes(id + 2)))
          topology.removeTerm(term);
    };
    const includes = { 'dna.rtp': readData('kimmdy/amber14sb_OL21_mod.ff/dna.rtp') };
    const educt = { ...withoutSolvent(readData('kimmdy/TdT_inital.top')), includes };
    const { topology, changes } = react(educt, binding(14, 46), binding(12, 44), new CustomTopMod(retype));
    expect(difference(wanted, topology)).toEqual([]);
    expect([changes.missing, changes.radicals]).toEqual([[], []]);
  });
});

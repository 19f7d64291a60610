import { expect, test } from 'vitest';
import { applyRecipe, CustomTopMod, Relax } from '../../src/reactions/index.js';
import { dataPath, describeWithData } from '../support/data.js';
import { describeWithGromacs } from '../support/gromacs.js';
import {
  difference,
  FORCE_FIELDS,
  filesOf,
  folderWith,
  gmx,
  grompp,
  idOf,
  moleculeIn,
  peptide,
  readData,
  withoutSolvent,
} from './gromacs-support.js';
import { binding, breaking, recipeOf } from './support.js';

function dumpOf(folder, topology) {
  // Of GROMOS itself, and of the educt's old name for the hydrogen.
  const { status, stderr } = grompp(folder, topology, 2);
  expect(status, stderr).toBe(0);
  return gmx('dump -s point.tpr', folder).stdout;
}

/** The bonds, angles and dihedrals that act in one state, with the numbers that grompp gave them. */
function termsInState(dump, state) {
  const types = new Map(
    Array.from(dump.matchAll(/functype\[(\d+)\]=\w+,(.*(?:\nrbc.*)*)/g), ([, type, text]) => [type, text]),
  );
  return [...dump.matchAll(/type=(\d+) \((\w*(?:BONDS|ANGLES|DIHS|BRADLEY|MORSE))\)(.*)/g)].flatMap(
    ([, type, kind, atoms]) => {
      const values = [...types.get(type).matchAll(/(\w+?)([AB]?)(?:\[\d\])? *= *([-+\d.e]+)/g)].filter(
        ([, , own]) => [state, ''].includes(own),
      );
      if (values.every(([, name, , value]) => !/^(c|k|rbc)/.test(name) || Number(value) === 0)) return [];
      const ids = atoms.trim().split(/\s+/).map(Number);
      const name = (ids[0] < ids.at(-1) ? ids : ids.reverse()).map((ix) => ix + 1).join('-');
      return [
        kind === 'MORSE'
          ? `Morse ${name}`
          : `${kind} ${name} ${values.map(([, , , value]) => Number(value).toPrecision(5))}`,
      ];
    },
  );
}

describeWithData('slow growth', () => {
  test("KIMMDY's example is matched, but for its dihedral look-ups and its redundant lines", () => {
    // KIMMDY's product has parameters and charges from a plugin.
    const [educt, wanted] = ['A', 'B'].map((state) => readData(`kimmdy/topol_state${state}.top`));
    const plugin = (topology) => {
      const product = moleculeIn(wanted);
      for (const id of [19, 26, 27, 28])
        topology.setAtom(id, { charge: product.atoms[id - 1][6], residueNumber: product.atoms[id - 1][2] });
      for (const [section, size] of Object.entries({ bonds: 2, angles: 3, dihedrals: 4 })) {
        for (const fields of product[section].filter((own) => own[size] !== 4)) {
          const atoms = fields.slice(0, size);
          const spellings = [atoms.join(), atoms.toReversed().join()];
          for (const term of topology.termsOf(atoms[0]))
            if (
              term.section === section &&
              term.parameters[0] !== '4' &&
              spellings.includes(term.atoms.join())
            )
              topology.removeTerm(term);
          topology.addTerm({ section, atoms, parameters: fields.slice(size).join(' ') });
        }
      }
    };
    const { files } = applyRecipe(
      recipeOf(breaking(26, 27), binding(27, 19), new CustomTopMod(plugin), new Relax()),
      {
        ...withoutSolvent(educt),
        includes: filesOf(dataPath('kimmdy/amber99sb-star-ildnp.ff')),
      },
    );
    const rounded = (text) => String(text).replace(/\d+\.\d{6,}/g, (number) => Number(number).toFixed(5));
    const differences = difference(rounded(readData('kimmdy/topol_FEP.top')), rounded(files['relax.top']));
    const left = differences.filter(
      (line) =>
        // It writes out both states of each improper, though they are equal.
        !/^. dihedrals \S+ 4(| (\S+ \S+ \S+) \2| 105.4 0.75 1)$/.test(line) &&
        // It excludes atoms that nrexcl already does.
        !/^- exclusions (?!.*27)/.test(line) &&
        // It gives dihedrals of the hydrogen barriers that grompp does not: see the next test.
        !/^(- dihedrals \S*27\S* 9 180 (0 2 180 (10.46|15.167)|10.46 2 180 0) 2|\+ dihedrals \S*27\S* 9 0 0 0 0 0 0)$/.test(
          line,
        ),
    );
    // A hydrogen has its new name in both states here.
    expect(left).toEqual([
      '- atoms 27 H 4 ALA H 0.2719 1.008 H1 0.2719 1.008',
      '+ atoms 27 H 4 ALA HA 0.2719 1.008 H1 0.2719 1.008',
    ]);
    expect(String(files['relax.mdp'])).toMatch(
      /nsteps += 4000\n.*free-energy += yes\ninit-lambda += 0\ndelta-lambda += 0.00025\n/s,
    );
  });

  describeWithGromacs('as grompp reads it', () => {
    test.each(FORCE_FIELDS)('in %s, state A is the educt and state B the product', (forceField) => {
      const educt = peptide(forceField, 'structures/1crn.pdb', 11, 13);
      const id = (...atom) => idOf(educt.topology, ...atom);
      const [donor, hydrogen, acceptor, leaving] = [
        id(11, 'OG'),
        id(11, 'HG', 'HG1'),
        id(12, 'ND2'),
        id(12, 'HD21'),
      ];
      const steps = [
        breaking(id(12, 'CA'), id(12, 'C')),
        breaking(acceptor, leaving),
        breaking(donor, hydrogen),
        binding(hydrogen, acceptor),
      ];
      const { files } = applyRecipe(recipeOf(...steps, new Relax()), educt);
      const folder = folderWith({ ...files, 'educt.top': educt.topology });
      const mixed = dumpOf(folder, 'relax.top');
      const keyOf = (a, b) => [a, b].sort((x, y) => x - y).join('-');
      for (const [state, topology, changing] of [
        ['A', 'educt.top', steps.slice(0, 3)],
        ['B', 'product.top', steps.slice(3)],
      ]) {
        const bonds = changing.map(({ atomIx1, atomIx2 }) => keyOf(atomIx1 + 1, atomIx2 + 1));
        const wanted = termsInState(dumpOf(folder, topology), 'A').map((term) =>
          bonds.includes(term.split(' ')[1]) ? `Morse ${term.split(' ')[1]}` : term,
        );
        expect(wanted.length).toBeGreaterThan(80);
        expect(termsInState(mixed, state).sort()).toEqual(wanted.sort());
      }
      expect(
        String(files['relax.top'])
          .split('[ distance_restraints ]')[1]
          .match(/^( +\d+){5} 0.000 /gm),
      ).toHaveLength(4);
    });
  });
});

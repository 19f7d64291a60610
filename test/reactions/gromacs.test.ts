import { expect, test } from 'vitest';
import { applyRecipe, Relax } from '../../src/reactions/index.js';
import { describeWithData } from '../support/data.js';
import { describeWithGromacs } from '../support/gromacs.js';
import { expectGromppToAccept, readData } from './gromacs-support.js';
import { binding, breaking, example, groOf, recipeOf, termsIn } from './support.js';

describeWithData('hexa-alanine', () => {
  const read = (name) => readData(`gromacs/${name}`);
  const react = (topology, ...steps) =>
    applyRecipe(recipeOf(...steps, new Relax()), { topology, coordinates: read('npt.gro') });
  const homolysis = () => react(read('hexala.top'), breaking(29, 35));
  const transfer = () => react(homolysis().topology, breaking(31, 34), binding(34, 29));

  test("breaking 29-35 gives KIMMDY's terms", () => {
    const { topology, coordinates, changes } = homolysis();
    expect(termsIn(topology)).toEqual(termsIn(read('hexala_break29-35.top')));
    expect(coordinates === read('npt.gro')).toBe(true);
    expect(changes.radicals).toEqual([29, 35]);
    expect(changes.removed).toHaveLength(read('hexala.top').split('\n').length - topology.split('\n').length);
  });

  test("then moving hydrogen 34 from 31 to 29 gives KIMMDY's terms", () => {
    const sections = ['bonds', 'angles', 'dihedrals', 'pairs'];
    expect(termsIn(transfer().topology, sections)).toEqual(termsIn(read('hexala_hat34-29.top'), sections));
  });

  describeWithGromacs('gmx grompp', () => {
    test('accepts the broken peptide', () => {
      expectGromppToAccept(homolysis());
    });
  });
});

describeWithGromacs('gmx grompp', () => {
  test('accepts the example after a break', () => {
    const educt = { topology: example('ethanol.top'), coordinates: example('ethanol.gro') };
    expectGromppToAccept(applyRecipe(recipeOf(breaking(1, 5), new Relax()), educt));
  });

  test('accepts a hydrolysis by one of several rigid waters', () => {
    const water = `[ moleculetype ]\nSOL 2\n[ atoms ]\n1 OW 1 SOL OW 1 -0.8 16\n2 HW 1 SOL HW1 1 0.4 1.008\n3 HW 1 SOL HW2 1 0.4 1.008
#ifndef FLEXIBLE\n[ settles ]\n1 1 0.09572 0.15139\n[ exclusions ]\n1 2 3\n2 1 3\n3 1 2
#else\n[ bonds ]\n1 2 1 0.09572 502416\n1 3 1 0.09572 502416\n[ angles ]\n2 1 3 1 104.52 628.02\n#endif\n`;
    // The new terms join types that AMBER has no parameters for.
    const types =
      '[ bondtypes ]\nCT OW 1 0.14 2e5\nOH HW 1 0.1 4e5\n[ angletypes ]\n' +
      ['CT CT OW', 'H1 CT OW', 'CT OW HW', 'HO OH HW'].map((atoms) => `${atoms} 1 109 400\n`).join('') +
      '[ dihedraltypes ]\nX CT OW X 9 0 0.7 3\n';
    const topology = `${example('ethanol.top').replace('[ moleculetype ]', `${types}$&`).replace('[ system ]', '#include "water.itp"\n$&')}SOL 3\n`;
    const names = `C1 H11 H12 H13 C2 H21 H22 O HO${' OW HW1 HW2'.repeat(3)}`.split(' ');
    const recipe = recipeOf(breaking(5, 8), breaking(13, 14), binding(13, 5), binding(14, 8), new Relax());
    const product = applyRecipe(recipe, {
      topology,
      coordinates: groOf(names),
      includes: { 'water.itp': water },
    });

    expect(product.topology).toMatch(/Reactive 1\nSOL 1\n$/);
    expect(String(product.files['water.itp'])).toBe(water);
    expect(product.changes.radicals).toEqual([]);
    expect(product.changes.added.filter(({ section }) => section === 'bonds')).toMatchObject([
      { atoms: [13, 15], parameters: '1 0.09572 502416' },
      { atoms: [5, 13] },
      { atoms: [8, 14] },
    ]);
    expect(product.changes.removed.filter(({ section }) => section === 'settles')).toMatchObject([
      { atoms: [13] },
    ]);
    expectGromppToAccept(product);
  });
});

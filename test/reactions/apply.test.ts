import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  applyRecipe,
  CustomTopMod,
  DeferredSteps,
  Place,
  ReactionRecipe,
  RecipeCollection,
  Relax,
} from '../../src/reactions/index.js';
import { binding, breaking, csvOf, example, faultsOf, groOf, recipeOf, termsIn } from './support.js';

const ethanol = { topology: example('ethanol.top'), coordinates: example('ethanol.gro') };
const NAMES = ['C1', 'H11', 'H12', 'H13', 'C2', 'H21', 'H22', 'O', 'HO'];
const WATER = ['OW', 'HW1', 'HW2'];
const apply = (educt, ...steps) => applyRecipe(recipeOf(...steps), { ...ethanol, ...educt });
const withMolecules = (list) => ethanol.topology.replace(/Ethanol {2}1\n$/, list);
const place = (idToPlace, newCoords) => new Place({ idToPlace, newCoords });

/** Every term that a bond graph implies, by trying all tuples. */
function topologyOf(size, bonds) {
  const ids = Array.from({ length: size }, (_, ix) => ix + 1);
  const isBond = (a, b) => bonds.some(([one, other]) => one === Math.min(a, b) && other === Math.max(a, b));
  const longer = (chains) =>
    chains.flatMap((chain) =>
      ids.filter((id) => !chain.includes(id) && isBond(chain.at(-1), id)).map((id) => [...chain, id]),
    );
  const two = longer(ids.map((id) => [id]));
  const [three, four] = [longer(two), longer(longer(two))];
  const ends = (chains) => new Set(chains.map((chain) => `${chain[0]} ${chain.at(-1)}`));
  const pairs = [...ends(four)]
    .filter((pair) => !ends([...two, ...three]).has(pair))
    .map((pair) => pair.split(' ').map(Number));
  const section = (name, chains, type) => {
    const lines = chains
      .filter((chain) => chain[0] < chain.at(-1))
      .map((chain) => `${chain.join(' ')} ${type}\n`);
    return lines.length > 0 ? `[ ${name} ]\n${lines.join('')}` : '';
  };
  const terms =
    section('bonds', two, 1) +
    section('pairs', pairs, 1) +
    section('angles', three, 1) +
    section('dihedrals', four, 9);
  return `[ moleculetype ]\nM 3\n[ atoms ]\n${ids.map((id) => `${id} CT 1 MOL C ${id}\n`).join('')}${terms}[ system ]\nS\n[ molecules ]\nM 1`;
}

describe('Break and Bind', () => {
  test('any series of them leaves the terms that the new bonds imply, rings included', () => {
    const id = fc.integer({ min: 1, max: 8 });
    const bond = fc.tuple(id, id).filter(([a, b]) => a < b);
    const property = fc.property(
      fc.uniqueArray(bond, { selector: String, maxLength: 10 }),
      fc.array(bond, { maxLength: 5 }),
      (before, flips) => {
        const bonds = new Map(before.map((one) => [String(one), one]));
        const steps = flips.map((one) => {
          if (bonds.delete(String(one))) return breaking(one[1], one[0]);
          bonds.set(String(one), one);
          return binding(...one);
        });
        const product = apply(
          { topology: topologyOf(8, before), coordinates: groOf(new Array(8).fill('C')) },
          ...steps,
        );
        expect(termsIn(product.topology)).toEqual(termsIn(topologyOf(8, [...bonds.values()])));
      },
    );
    fc.assert(property, { seed: 7, numRuns: 400 });
  });

  test('a hydrogen transfer reports its terms, its radical and the atoms to review', () => {
    const { changes, files } = apply({}, breaking(8, 9), binding(9, 1));
    expect(changes.removed.map(({ atoms }) => atoms.join('-'))).toEqual([
      '8-9',
      '5-8-9',
      '1-5-8-9',
      '6-5-8-9',
      '7-5-8-9',
      '1-9',
    ]);
    expect(changes.added[0]).toEqual({ section: 'bonds', atoms: [1, 9], parameters: '1' });
    expect(changes).toMatchObject({
      radicals: [8],
      review: [{ id: 1, type: 'CT', charge: -0.18 }, { id: 8 }, { id: 9 }],
    });
    expect(Object.keys(files)).toEqual(['product.top', 'product.gro']);
  });

  test('new terms take the function that the molecule uses', () => {
    const topology = ethanol.topology.replace(/^((?: +\d){4} +)9$/gm, '$13');
    const dihedrals = apply({ topology }, binding(2, 9)).changes.added.filter(
      ({ section }) => section === 'dihedrals',
    );
    expect(new Set(dihedrals.map(({ parameters }) => parameters))).toEqual(new Set(['3']));
  });

  test('what no step touches stays as it was, and a bond goes from every branch', () => {
    const bond = '#ifdef STIFF\n8 9 1 0.1 9e5\n#else\n8 9 1 \\\n 0.1 4e5 ; soft\n#endif\n';
    const topology = `* a title\n${ethanol.topology.replace('   8   9      1\n', bond)}`.replaceAll(
      '\n',
      '\r\n',
    );
    const product = apply({ topology }, breaking(8, 9));
    const kept = topology.replace(/^(?:(?: +\d)* +9 +[19]|8 9.*| 0\.1.*)\r\n/gm, '');
    expect(product.topology).toBe(kept.replace('-0.68', '-0.26').replace('0.42', '   0'));
    expect(product.coordinates).toBe(ethanol.coordinates);
    expect(product.changes.removed[0]).toMatchObject({
      parameters: '1 0.1 9e5',
      inactiveUnder: '#ifdef STIFF',
    });
  });

  test('a comment in a legacy code page keeps its bytes', () => {
    const topology = Buffer.from(`; 1.5 \xc5 \x81\n${ethanol.topology}`, 'latin1');
    expect(apply({ topology }, breaking(8, 9)).files['product.top'].subarray(0, 10)).toEqual(
      topology.subarray(0, 10),
    );
  });

  test('Bind drops the exclusions of its atoms', () => {
    const topology = ethanol.topology.replace('[ system ]', '[ exclusions ]\n9 2\n3 9 8\n[ system ]');
    expect(apply({ topology }, binding(9, 1)).topology).toMatch(/\[ exclusions \]\n +3 +8\n\[ system/);
  });
});

describe('several molecules', () => {
  test('only the copy that reacts changes', () => {
    const educt = {
      topology: withMolecules('Ethanol 3\n'),
      coordinates: groOf([...NAMES, ...NAMES, ...NAMES]),
    };
    const { topology, changes, warnings } = apply(educt, breaking(17, 18));
    const [original, reactive] = topology.split('Reactive 3');
    expect(termsIn(original)).toEqual(termsIn(ethanol.topology));
    expect(termsIn(reactive)).toEqual(termsIn(apply({}, breaking(8, 9)).topology));
    expect(topology).toMatch(/Ethanol 1\nReactive 1\nEthanol 1\n$/);
    expect(changes.removed[0].atoms).toEqual([17, 18]);
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining('stands for 1 Ethanol'),
      expect.stringContaining('force field was not given'),
    ]);
  });

  test('molecules that bind become one', () => {
    const educt = { topology: withMolecules('Ethanol 2\n'), coordinates: groOf([...NAMES, ...NAMES]) };
    const { topology } = apply(educt, breaking(8, 9), breaking(17, 18), binding(8, 17));
    const skeleton = [
      [1, 2],
      [1, 3],
      [1, 4],
      [1, 5],
      [5, 6],
      [5, 7],
      [5, 8],
    ];
    const bonds = [...skeleton, ...skeleton.map(([a, b]) => [a + 9, b + 9]), [8, 17]];
    expect(termsIn(topology.split('Reactive 3')[1])).toEqual(termsIn(topologyOf(18, bonds)));
    expect(topology).toMatch(/\[ molecules \]\nReactive 1\n$/);
  });

  test('ids skip solvent that comes first', () => {
    const educt = {
      topology: withMolecules('SOL 2\nEthanol 1\n'),
      coordinates: groOf([...WATER, ...WATER, ...NAMES]),
    };
    const { coordinates, warnings } = apply(educt, breaking(1, 2), place(1, [7, 8, 9]));
    expect(coordinates).toContain('C1    7   0.700   0.800   0.900');
    expect(warnings[0].message).toContain('id 1 is atom 7');
  });
});

describe('includes', () => {
  const [, molecule, system] = ethanol.topology.split(/(?=\[ (?:moleculetype|system) \])/);

  test('a molecule is edited in its own file, under the path that includes it', () => {
    const educt = {
      topology: `#include "absent.itp"\n#include "parts/ethanol.itp"\n${system}`,
      includes: { 'ethanol.itp': molecule, 'spare.itp': '' },
    };
    const { topology, files, changes, warnings } = apply(educt, breaking(8, 9));
    expect(topology).toBe(educt.topology);
    expect(changes.changedFiles).toEqual(['parts/ethanol.itp']);
    expect(termsIn(String(files['parts/ethanol.itp']))).toEqual(termsIn(apply({}, breaking(8, 9)).topology));
    expect(warnings.map(({ file }) => file)).toEqual(['ethanol.itp', 'spare.itp', undefined]);
  });

  test('no path of the product leaves its folder, and none is read from the disk', () => {
    const topology = `#include "../../ethanol.itp"\n#include "examples/reactions/ethanol.top"\n${system}`;
    const { files } = apply({ topology, includes: { '../../ethanol.itp': molecule } }, breaking(8, 9));
    expect(Object.keys(files)).toEqual(['ethanol.itp', 'product.top', 'product.gro']);
  });
});

describe('the other steps', () => {
  test('Place writes nm at the precision of the file, and keeps the velocity', () => {
    const coordinates = ethanol.coordinates
      .replace(/(\d\.\d{3})(?=\s)/g, '$100')
      .replace('1.50000\n', '1.50000  0.100000 -0.200000  0.300000\n');
    const product = apply({ coordinates }, place(1, [12.3456, -4, 0]));
    expect(product.coordinates).toBe(
      coordinates.replace('   1.50000   1.50000   1.50000', '   1.23456  -0.40000   0.00000'),
    );
    expect(product.changes.moved).toEqual([{ id: 1, from: [1.5, 1.5, 1.5], to: [1.23456, -0.4, 0] }]);
  });

  test("CustomTopMod runs the caller's function between its neighbours", () => {
    const edit = (topology) => {
      topology.setAtom(8, { type: 'O2', charge: topology.atom(8).charge + 0.18 });
      for (const term of topology.termsOf(8).filter(({ section }) => section === 'pairs'))
        topology.removeTerm(term);
      topology.addTerm({ section: 'position_restraints', atoms: [8], parameters: '1 500 500 500' });
    };
    const { topology } = apply({}, breaking(8, 9), new CustomTopMod(edit));
    expect(topology).toMatch(/8 +O2 +1 +ETH +O +8 +-0.5 +16.000\n/);
    expect(topology).toMatch(/\[ position_restraints \]\n +8 +1 +500 +500 +500\n\n\[ system/);
    expect(termsIn(topology, ['pairs']).filter((pair) => /[89]/.test(pair))).toEqual([]);
  });

  test('deferred steps get their key and the peak, but with a Place start where it holds', () => {
    const steps = new DeferredSteps({ id: 8 }, ({ id }, time) => [
      breaking(id, id + 1),
      place(9, [time, 0, 0]),
      new Relax(),
    ]);
    const recipe = new ReactionRecipe(
      steps,
      [1, 5],
      [
        [0, 10],
        [10, 20],
      ],
    );
    const { changes, files } = applyRecipe(recipe, ethanol);
    expect(changes).toMatchObject({ time: 0, radicals: [8, 9], moved: [{ to: [2, 0, 0] }] });
    expect(String(files['relax.mdp'])).toMatch(/tinit += 0\n/);
    expect(applyRecipe(recipe, { ...ethanol, time: 5 }).changes.moved[0].to).toEqual([0.5, 0, 0]);
  });

  test.each([
    ['<15,get_steps>', /deferred.*cannot be replayed/],
    ['Relax()<>CustomTopMod(f=edit)', /Step 2, CustomTopMod\(f=edit\).*cannot be replayed/],
    ['<kimmdy.recipe.Place object at 0x7f80>', /did not save/],
  ])('%s from a CSV is refused', (steps, message) => {
    expect(() =>
      applyRecipe(RecipeCollection.fromCsv(csvOf([steps])).collection.recipes[0], ethanol),
    ).toThrow(message);
  });
});

describe('faults', () => {
  const solvated = {
    topology: withMolecules('Ethanol 1\nSOL 1\n'),
    coordinates: groOf([...NAMES, ...WATER]),
  };

  test.each([
    [
      {},
      [new Relax(), breaking(1, 8)],
      /Step 2, Break\(atom_ix_1=0, atom_ix_2=7\): .*no bond between atom 1 \(C1 of ETH 1\) and atom 8/,
    ],
    [{}, [binding(5, 1)], /Step 1, Bind.*atom 5 .* and atom 1 .* already bonded/],
    [{}, [binding(5, 5)], /itself/],
    [{}, [new CustomTopMod(async () => {})], /must not be async/],
    [{}, [breaking(1, 10)], /Step 1, Break.*no atom 10: ids run from 1 to 9/],
    [{}, [place(10, [0, 0, 0])], /Step 1, Place.*no atom 10/],
    [{}, [place(1, [1e6, 0, 0])], /does not fit/],
    [solvated, [binding(1, 10)], /Atom 10 is in a molecule that is not defined \(SOL\)/],
    [{ coordinates: groOf(NAMES.slice(1)) }, [], /needs 9 atoms/],
    [{ coordinates: solvated.coordinates }, [], /has 9 atoms, but there are 12/],
    [{ coordinates: ethanol.coordinates.repeat(2) }, [], /several frames/],
    [{ coordinates: ethanol.topology }, [], /Is this a .gro/],
    [{ topology: ethanol.coordinates }, [], /Is this the .top/],
    [
      { topology: ethanol.topology.replace('   8   9      1', '8 19 1') },
      [],
      /topology, line 43: .*found "19"/,
    ],
    [{ topology: `#ifdef A\n${ethanol.topology}` }, [], /line 1: .*no #endif/],
    [
      { topology: '#include "a.itp"', includes: { 'a.itp': '\n#include "a.itp"' } },
      [],
      /a.itp, line 2: .*includes itself/,
    ],
  ])('case %# says what is wrong and where', (educt, steps, message) => {
    expect(() => apply(educt, ...steps)).toThrow(message);
  });

  test('an atom name that differs between the files is a warning', () => {
    expect(apply({ coordinates: groOf(NAMES.with(4, 'N')) }).warnings).toMatchObject([
      { file: 'coordinates', line: 7, message: expect.stringContaining('Atom 5 is N here, but C2') },
    ]);
  });

  test.each(['topology', 'coordinates'])('a damaged %s file gives a product or a located fault', (file) => {
    const educt = { topology: withMolecules('Ethanol 2\n'), coordinates: groOf([...NAMES, ...NAMES]) };
    const lines = [
      '#ifdef A',
      '#ifndef A',
      '#else',
      '#endif',
      '#define A',
      '#include "a.itp"',
      '#include',
      '[ moleculetype ]',
      '[ atoms ]',
      '[ settles ]',
      '[ exclusions ]',
      '[ virtual_sitesn ]',
      '[ molecules ]',
      'Ethanol 999999999999',
      '[ odd ]',
    ];
    const piece = fc.oneof(
      fc.constantFrom(...lines.map((line) => `\n${line}\n`)),
      fc.constantFrom('', '\n', '\\', ';', '[', '0', '9', '.', '-'),
      fc.string({ unit: 'binary', maxLength: 3 }),
    );
    const edit = fc.tuple(fc.noBias(fc.nat(educt[file].length)), fc.nat(8), piece);
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      const text = edits.reduce(
        (soFar, [at, cut, added]) => soFar.slice(0, at) + added + soFar.slice(at + cut),
        educt[file],
      );
      const damaged = { ...educt, [file]: text, includes: { 'a.itp': '[ bonds ]\n1 9\n' } };
      const faults = faultsOf(() => apply(damaged, breaking(8, 9), place(9, [1, 2, 3]), binding(9, 10)));
      return faults.every((fault) => fault.file !== undefined || fault.message.startsWith('Step'));
    });
    fc.assert(property, { seed: 8, numRuns: 1500 });
  });
});

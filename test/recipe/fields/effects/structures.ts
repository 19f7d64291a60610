import { assemblyRemarks, coil, pdbOf, structure } from '../../../support/molecules.js';
import { boxOf } from '../../../support/recipes.js';
import { member, placed, radius } from '../measures.js';
import { ball, box, brick, config, object, top } from '../settings.js';

const CHAINS = coil(16, 1).map((atom, index) => ({ ...atom, chain: index < 8 ? 'A' : 'B' }));
const OPERATORS = [0, 9, 18].map((shift) => [
  [1, 0, 0, shift],
  [0, 1, 0, 0],
  [0, 0, 1, 0],
]);
const assets = {
  '1abc.pdb': pdbOf(CHAINS, [...assemblyRemarks(OPERATORS), 'MODEL 1']).replace(
    'END',
    `ENDMDL\nMODEL 2\n${pdbOf(coil(20, 2))}`,
  ),
  'a.itp': `[ moleculetype ]\nA 1\n[ atoms ]\n${CHAINS.map(({ name }, at) => `${at + 1} X 1 R ${name}\n`).join('')}`,
};

const molecule = (fields) => ({
  recipe: boxOf(box, { it: { ...structure('1abc.pdb'), ...fields } }),
  assets,
});
const atomic = (fields) => molecule(structure('1abc.pdb', fields));
const atoms = ({ named }) => named.it.atoms;

export default [
  ['assembly', atomic, {}, { assembly: 1 }, atoms],
  ['chains', atomic, { chains: ['B'] }, {}, atoms],
  ['model', atomic, {}, { model: 2 }, atoms],
  ['transform translate', atomic, {}, { transform: { translate: [20, 0, 0] } }, radius],
  ['atom_radius', molecule, {}, { atom_radius: 3 }, radius],
  [
    'topology',
    molecule,
    {},
    { representations: { atomic: { id: '1abc' }, topology: { name: 'a.itp' } } },
    member(({ molecule }) => molecule.blocks?.length ?? 0),
  ],
  [
    'topology_includes',
    config(molecule),
    {},
    { topology_includes: ['a.itp'] },
    ({ plan }) => plan.topology.files.length,
  ],
  ['mass_concentration', molecule, {}, { mass_concentration: 9 }, placed],
  ['volume_fraction', object(ball), {}, { volume_fraction: 0.001 }, placed],
  [
    'rotation',
    object({ ...brick, count: 1, position: [40, 0, 0] }),
    {},
    { rotation: [1, 0, 0, 0] },
    ({ named }) => named.it.rotations[0][0],
  ],
  ['unit', top, {}, { unit: 'nm' }, member(({ shape }) => shape.radius)],
];

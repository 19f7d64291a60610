import { inlineCube, PAIR } from '../../dialects/support.js';
import { compartments, meanX, member, near, outermost, placed, radius, tilt } from '../measures.js';
import { box, old, oldBall, oldGuest, oldTop } from '../settings.js';

const ball = (size) => ({ positions: [0, 0, 0], radii: [size] });
const inCell = (cell) =>
  oldTop({ cytoplasme: {}, compartments: { cell: { ...cell, interior: { ingredients: { it: oldBall } } } } });
const fromSource = (source) => ({
  ...old({ radii: [], nbMol: 1 })({ source: { pdb: 'pair.pdb', ...source } }),
  assets: { 'pair.pdb': PAIR },
});
const atoms = member(({ molecule }) => molecule.atoms);

export default [
  ['recipe cytoplasme ingredients Type', old({ radii: [[2, 2, 2]] }), { Type: 'SingleCube' }, {}, radius],
  ['include', old({}), oldBall, { include: 'a.json' }, radius],
  [
    'positions2',
    old({ Type: 'SingleCylinder', radii: [[1]], positions: [[[0, 0, 0]]] }),
    { positions2: [[[1, 0, 0]]] },
    { positions2: [[[5, 0, 0]]] },
    radius,
  ],
  [
    'sphereFile',
    old({ Type: 'MultiSphere', radii: [[1]], positions: [[[0, 0, 0]]] }),
    {},
    { sphereFile: 'a.sph' },
    radius,
  ],
  ['meshFile', old({ Type: 'Mesh' }), { meshFile: 'b/c.obj' }, { meshFile: 'd/c.obj' }, radius],
  [
    'paths',
    (recipe) =>
      oldTop({ recipe, cytoplasme: { ingredients: { it: { Type: 'Mesh', meshFile: 'b/c.obj' } } } }),
    { name: 'a' },
    { name: 'a', paths: [['b', 'd']] },
    radius,
  ],
  [
    'pdb source',
    old(oldBall),
    {},
    { source: { pdb: '1abc' } },
    member(({ display }) => Number(display.structure === '1abc')),
  ],
  [
    'orientBiasRotRangeMin orientBiasRotRangeMax',
    old({ Type: 'SingleCube', radii: [[1, 1, 1]], gradient: 'g', useOrientBias: true, rotAxis: [0, 0, 1] }),
    { orientBiasRotRangeMin: 0, orientBiasRotRangeMax: 0.1 },
    {},
    tilt([1, 0, 0], [1, 0, 0]),
  ],
  ['partners_name proba_binding', old(oldGuest), { proba_binding: 0.2 }, {}, near('hub')],
  ['partners_position', old(oldGuest), { partners_position: [[1, 0, 0]] }, {}, placed],
  [
    'partners_weight',
    old({ ...oldGuest, partners_name: ['hub', 'other'] }),
    {},
    { partners_weight: [99, 1] },
    near('hub'),
  ],
  [
    'excluded_partners_name proba_not_binding',
    old({ radii: [[3]], nbMol: 300, excluded_partners_name: ['hub'] }),
    {},
    { proba_not_binding: 0.1 },
    near('hub', 6),
  ],
  [
    'boundingBox',
    oldTop,
    {},
    {
      options: {
        boundingBox: [
          [0, 0, 0],
          [900, 9, 9],
        ],
      },
    },
    meanX,
  ],
  ['pickRandPt', oldTop, { options: { boundingBox: box, pickRandPt: false } }, {}, meanX],
  ['compartments geom', oldTop, {}, { compartments: { cell: { geom: 'a.obj' } } }, compartments],
  ['rep_file', oldTop, {}, { compartments: { cell: { rep_file: 'a.obj' } } }, compartments],
  ['overwrite', old({ include: 'a.json', nbMol: undefined }), {}, { overwrite: { nbMol: 9 } }, placed],
  ['molecularweight', old({ radii: [] }), { molecularweight: 100 }, { molecularweight: 900 }, radius],
  ['geom_type mb', inCell, { geom_type: 'mb', mb: ball(9) }, { geom_type: 'mb', mb: ball(40) }, outermost],
  ['filename', inCell, { radius: 5 }, { filename: 'a.obj' }, outermost],
  ['verts vertices faces', inCell, { geom: inlineCube(9) }, { geom: inlineCube(40) }, outermost],
  ['bu biomt', fromSource, { biomt: false }, { bu: 'BU1' }, atoms],
  ['selection', fromSource, { selection: ' or :A' }, {}, atoms],
  ['rotate', fromSource, {}, { transform: { rotate: [1, 0, 0, 0] } }, ({ notes }) => notes.length],
  ['from', oldTop, {}, { compartments: { include: [{ from: 'more.json' }] } }, compartments],
];

import { cellOf } from '../../../support/recipes.js';
import { meshObject } from '../../../support/solids.js';
import { compartments, meanX, near, outermost, placed } from '../measures.js';
import { ball, config, hubs, inRegion, object, sloped } from '../settings.js';

const inCell = (cell) => () => ({
  recipe: cellOf(
    [
      [-500, -500, -500],
      [500, 500, 500],
    ],
    cell,
    { interior: { it: ball } },
  ),
});

export default [
  ['spacing', config(object({ ...ball, max_jitter: [0, 0, 0] })), { spacing: 50 }, {}, placed],
  ['use_periodicity', config(object({ radius: 20, count: 99 })), { use_periodicity: true }, {}, placed],
  ['ordered_packing', config(object(ball)), { ordered_packing: true }, {}, meanX],
  ['box_containment', config(object({ radius: 20 })), { box_containment: 'whole' }, {}, outermost],
  [
    'membrane_containment',
    config(inRegion('interior', { radius: 9, count: 40 })),
    {},
    { membrane_containment: 'center' },
    placed,
  ],
  ['fit_to_contents', config(inCell({})), { fit_to_contents: true }, {}, outermost],
  ['mesh_transforms', config(inCell(meshObject('a.dae'))), {}, { mesh_transforms: true }, meanX],
  [
    'thickness',
    config(inRegion('interior', ball)),
    { compartments: { cell: { thickness: 20 } } },
    {},
    outermost,
  ],
  ['densify', config(object({ radius: 20, count: 25 })), {}, { densify: true }, placed],
  [
    'pickWeightedIngr',
    config(object({ radius: 20, count: 50 }, { large: { radius: 21, count: 50 } })),
    {},
    { pickWeightedIngr: false },
    placed,
  ],
  ['use_gradient', config(object(sloped)), {}, { use_gradient: false }, meanX],
  ['EnviroOnly', config(inRegion('exterior', ball)), { EnviroOnly: true }, {}, compartments],
  [
    'ingrLookForNeighbours',
    config(object({ ...ball, partners: [{ name: 'hub' }] }, hubs)),
    {},
    { ingrLookForNeighbours: true },
    near('hub'),
  ],
];

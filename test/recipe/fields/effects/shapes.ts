import { meshObject } from '../../../support/solids.js';
import { member, radius } from '../measures.js';
import { ball, box, brick, hubs, object } from '../settings.js';

export default [
  [
    'type',
    object({
      radius: 1,
      bounds: [
        [0, 0, 0],
        [3, 3, 3],
      ],
    }),
    {},
    { type: 'single_cube' },
    radius,
  ],
  ['inherit', object({ count: 1 }, hubs), { inherit: 'other' }, { inherit: 'hub' }, radius],
  ['color', object(ball), { color: [0, 0, 0] }, { color: [255, 0, 0] }, ({ named }) => named.it.color[0]],
  ['radius', object(ball), {}, { radius: 2 }, radius],
  ['encapsulating_radius', object({}), { encapsulating_radius: 1 }, { encapsulating_radius: 2 }, radius],
  [
    'bounds',
    object(brick),
    {},
    {
      bounds: [
        [0, 0, 0],
        [3, 3, 3],
      ],
    },
    radius,
  ],
  [
    'multi_bounds',
    object({ type: 'multi_cylinder', radii: [1] }),
    { multi_bounds: [box.map((at) => at.map((x) => x / 50))] },
    {
      multi_bounds: [
        [
          [0, 0, 0],
          [9, 0, 0],
        ],
      ],
    },
    radius,
  ],
  [
    'representations packing positions radii coords',
    object({ type: 'multi_sphere' }),
    { representations: { packing: { name: 'a.sph' } } },
    { representations: { packing: { positions: [{ coords: [2, 0, 0] }], radii: [[2]] } } },
    radius,
  ],
  [
    'mesh path',
    object({ type: 'mesh' }),
    { representations: { mesh: { path: 'b', name: 'c.obj' } } },
    { representations: { mesh: { path: 'd', name: 'c.obj' } } },
    radius,
  ],
  [
    'format',
    object({ type: 'mesh' }),
    meshObject('b/c.obj'),
    { representations: { mesh: { name: 'a.txt', format: '.obj' } } },
    radius,
  ],
  ['meshName', object(meshObject('two.obj')), {}, { meshName: 'other' }, radius],
  [
    'atomic',
    object(ball),
    {},
    { representations: { atomic: { id: '1abc' } } },
    member(({ display }) => Number(display.structure === '1abc')),
  ],
];

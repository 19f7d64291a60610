import { apart } from '../../../support/solids.js';
import { bend, joints, placed } from '../measures.js';
import { fibre, inRegion, object } from '../settings.js';

export default [
  ['length', object(fibre), {}, { length: 40 }, joints],
  ['uLength', object(fibre), {}, { uLength: 1 }, joints],
  ['marge', object(fibre), {}, { marge: 120 }, bend],
  [
    'constraintMarge',
    inRegion('interior', { ...fibre, marge: 1, length: 60, count: 1 }),
    { constraintMarge: true },
    {},
    placed,
  ],
  ['walkingMode', object(fibre), {}, { walkingMode: 'lattice' }, bend],
  [
    'orientation',
    object(fibre),
    {},
    { orientation: [0, 0, 1] },
    ({ named }) => Math.min(...named.it.paths.map((path) => path[1][2] - path[0][2])),
  ],
  [
    'closed',
    object(fibre),
    { closed: true },
    {},
    ({ named }) => apart(named.it.paths[0][0], named.it.paths[0].at(-1)),
  ],
];

import { meanX, radius, spread } from '../measures.js';
import { ball, entries, inRegion, top } from '../settings.js';

export default [
  ['id objects composition', entries, {}, { object: 'b' }, radius],
  [
    'regions interior inner_leaflet',
    ({ region }) => inRegion(region, ball)({}),
    { region: 'interior' },
    { region: 'inner_leaflet' },
    spread,
  ],
  [
    'inner-leaflet surface',
    ({ region }) => inRegion(region, ball)({}),
    { region: 'inner-leaflet' },
    { region: 'surface' },
    spread,
  ],
  [
    'outer_leaflet',
    ({ region }) => inRegion(region, ball)({}),
    { region: 'surface' },
    { region: 'outer_leaflet' },
    spread,
  ],
  [
    'outer-leaflet',
    ({ region }) => inRegion(region, ball)({}),
    { region: 'surface' },
    { region: 'outer-leaflet' },
    spread,
  ],
  ['version', top, { version: '1' }, { version: '2' }, ({ packing }) => Number(packing.version)],
  [
    'format_version',
    top,
    {},
    { format_version: undefined },
    ({ notes }) => notes.filter(({ path }) => path).length,
  ],
  [
    'bounding_box',
    top,
    {},
    {
      bounding_box: [
        [0, 0, 0],
        [900, 9, 9],
      ],
    },
    meanX,
  ],
  ['randomness_seed', top, { randomness_seed: 5 }, { randomness_seed: 6 }, ({ seeds }) => seeds[0]],
  [
    'options number_of_packings',
    top,
    {},
    { options: { number_of_packings: 2 } },
    ({ seeds }) => seeds.length,
  ],
];

import { near, placed } from '../measures.js';
import { guest, hubs, object } from '../settings.js';

export default [
  [
    'partners name',
    object(guest, { hub: { ...hubs.hub, name: 'alias' } }),
    {},
    { partners: [{ name: 'alias' }] },
    near('hub'),
  ],
  [
    'binding_probability',
    object(guest, hubs),
    { partners: [{ name: 'hub', binding_probability: 0.2 }] },
    { partners: [{ name: 'hub' }] },
    near('hub'),
  ],
  [
    'weight',
    object(guest, hubs),
    { partners: { names: ['hub', 'other'] } },
    { partners: { names: ['hub', 'other'], weight: [99, 1] } },
    near('hub'),
  ],
  [
    'position',
    object(guest, hubs),
    { partners: [{ name: 'hub', position: [1, 0, 0] }] },
    { partners: [{ name: 'hub' }] },
    placed,
  ],
  [
    'names probability_binding',
    object(guest, hubs),
    { partners: { names: ['hub'] } },
    { partners: { names: ['hub'], probability_binding: 1 } },
    near('hub'),
  ],
  [
    'excluded_partners',
    object({ radius: 3, count: 300 }, hubs),
    { excluded_partners: ['hub'] },
    {},
    near('hub', 6),
  ],
  [
    'excluded_names probability_repelled',
    object({ radius: 3, count: 300 }, hubs),
    { partners: { excluded_names: ['hub'] } },
    { partners: { excluded_names: ['hub'], probability_repelled: 0.1 } },
    near('hub', 6),
  ],
  [
    'is_attractor',
    (fields) => object(guest, { hub: { ...hubs.hub, ...fields } })({}),
    {},
    { is_attractor: true },
    near('hub'),
  ],
  [
    'attractor_probability',
    object(guest, { hub: { ...hubs.hub, is_attractor: true } }),
    { attractor_probability: 0.2 },
    {},
    near('hub'),
  ],
  [
    'force_random',
    object({ ...guest, partners: [{ name: 'hub' }] }, hubs),
    { force_random: true },
    {},
    near('hub'),
  ],
];

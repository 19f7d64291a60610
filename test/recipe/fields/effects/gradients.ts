import { meanX, spread } from '../measures.js';
import { gradient, nested } from '../settings.js';

export default [
  ['gblob', gradient({ weight_mode: 'half-gauss' }), { gblob: 8 }, { gblob: 2 }, meanX],
  ['mode', gradient({}), {}, { mode: 'uniform' }, meanX],
  ['weight_mode', gradient({}), { weight_mode: 'cube' }, {}, meanX],
  [
    'pick_mode',
    (fields) => ({ ...gradient({})(fields), config: { spacing: 9 } }),
    { pick_mode: 'max' },
    { pick_mode: 'min' },
    meanX,
  ],
  ['reversed', gradient({}), {}, { reversed: true }, meanX],
  ['invert', gradient({}), {}, { invert: true }, meanX],
  [
    'weight_mode_settings power',
    gradient({ weight_mode: 'power' }),
    { weight_mode_settings: { power: 9 } },
    { weight_mode_settings: { power: 1 } },
    meanX,
  ],
  [
    'decay_length',
    gradient({ weight_mode: 'exponential' }),
    { weight_mode_settings: { decay_length: 0.1 } },
    { weight_mode_settings: { decay_length: 1 } },
    meanX,
  ],
  [
    'mode_settings center',
    gradient({ mode: 'radial', weight_mode: 'cube' }),
    {},
    { mode_settings: { center: [50, 0, 0] } },
    meanX,
  ],
  [
    'direction',
    gradient({ mode: 'vector', center: [50, 50, 50] }),
    { direction: [0, 1, 0] },
    { direction: [1, 0, 0] },
    meanX,
  ],
  ['object', nested, {}, { object: 'cell' }, spread],
  ['scale_to_next_surface', nested, { scale_to_next_surface: true }, {}, spread],
];

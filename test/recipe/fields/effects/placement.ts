import { mean } from '../../../support/statistics.js';
import { meanX, member, near, outermost, placed, spread, tilt } from '../measures.js';
import { ball, box, brick, hubs, inRegion, object, sloped } from '../settings.js';

export default [
  ['packing_mode', object(ball, hubs), {}, { packing_mode: 'close' }, near('hub')],
  ['jitter_attempts', object(ball), {}, { jitter_attempts: 9 }, member(({ patience }) => patience)],
  [
    'rejection_threshold',
    object({ ...brick, bounds: box.map((at) => at.map((x) => x / 4)), count: 99 }),
    {},
    { rejection_threshold: 40_000 },
    placed,
  ],
  [
    'max_jitter',
    object(ball),
    { max_jitter: [0, 1, 1] },
    {},
    ({ named }) => mean(named.it.positions.map(([x]) => Math.abs(Math.abs(x % 1) - 0.5))),
  ],
  ['cutoff_boundary', object(ball), { cutoff_boundary: 20 }, {}, outermost],
  ['cutoff_surface', inRegion('interior', ball), { cutoff_surface: 10 }, {}, outermost],
  [
    'available_regions',
    object(ball),
    {},
    { available_regions: ['surface'] },
    ({ notes }) => notes.filter(({ path }) => path).length,
  ],
  ['principal_vector', inRegion('surface', brick), {}, { principal_vector: [0, 1, 0] }, tilt([1, 0, 0])],
  [
    'perturb_axis_amplitude',
    inRegion('surface', brick),
    {},
    { perturb_axis_amplitude: 0.5 },
    tilt([1, 0, 0]),
  ],
  ['offset', inRegion('surface', brick), {}, { offset: [3, 0, 0] }, spread],
  [
    'use_rotation_axis',
    object({ ...brick, rotation_axis: [0, 0, 1] }),
    {},
    { use_rotation_axis: false },
    tilt([0, 0, 1], [0, 0, 1]),
  ],
  [
    'rotation_axis',
    object(brick),
    { rotation_axis: [0, 0, 1] },
    { rotation_axis: [1, 0, 0] },
    tilt([0, 0, 1], [0, 0, 1]),
  ],
  [
    'rotation_range',
    object({ ...brick, rotation_axis: [0, 0, 1] }),
    { rotation_range: 0.1 },
    {},
    tilt([1, 0, 0], [1, 0, 0]),
  ],
  [
    'use_orient_bias',
    object({ ...brick, gradient: 'g' }),
    { use_orient_bias: true },
    {},
    tilt([1, 0, 0], [1, 0, 0]),
  ],
  [
    'orient_bias_range',
    object({ ...brick, gradient: 'g', use_orient_bias: true, rotation_axis: [0, 0, 1] }),
    { orient_bias_range: [0, 0.1] },
    {},
    tilt([1, 0, 0], [1, 0, 0]),
  ],
  ['gradient gradients', object(sloped), {}, { gradient: 'up' }, meanX],
  ['gradient_weights', object({ ...sloped, gradient: ['g', 'up'] }), {}, { gradient_weights: [1, 9] }, meanX],
];

import { meanRadius, placed } from '../measures.js';
import { ball, object } from '../settings.js';

export default [
  ['count', object(ball), {}, { count: 41 }, placed],
  ['molarity', object(ball), {}, { molarity: 0.01 }, placed],
  [
    'count_options distribution min max',
    object(ball),
    {},
    { count_options: { distribution: 'uniform', min: 50, max: 60 } },
    placed,
  ],
  [
    'size_options mean std',
    object(ball),
    {},
    { size_options: { distribution: 'normal', mean: 2, std: 0.1 } },
    meanRadius,
  ],
  ['list_values', object(ball), {}, { size_options: { distribution: 'list', list_values: [2] } }, meanRadius],
  [
    'priority',
    object({ radius: 20, count: 50 }, { large: { radius: 21, count: 50 } }),
    {},
    { priority: -1 },
    placed,
  ],
];

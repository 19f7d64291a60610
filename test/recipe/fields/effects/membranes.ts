import { cellOf } from '../../../support/recipes.js';
import { meanX, spread } from '../measures.js';
import { ball, box } from '../settings.js';

const lipid = { radius: 2 };
const vesicle = (fields) => {
  const recipe = cellOf(box, { radius: 30, thickness: 8, ...fields }, { interior: { it: ball } });
  return { recipe: { ...recipe, objects: { ...recipe.objects, a: lipid, b: lipid } } };
};
const plane = (fields) => ({ recipe: cellOf(box, { type: 'plane', ...fields }, { interior: { it: ball } }) });
const lipidsOf =
  (name) =>
  ({ ingredients }) =>
    ingredients.reduce((sum, entry) => sum + (entry.name === name ? entry.placed : 0), 0);

export default [
  ['normal', plane, { normal: 'x' }, { normal: 'y' }, meanX],
  ['thickness', vesicle, { thickness: 28 }, {}, spread],
  ['lipids', vesicle, {}, { lipids: true }, lipidsOf('lipid')],
  [
    'outer',
    vesicle,
    { lipids: { outer: { a: 3, b: 1 } } },
    { lipids: { outer: { a: 1, b: 3 } } },
    lipidsOf('b'),
  ],
  [
    'inner',
    vesicle,
    { lipids: { outer: { a: 1 } } },
    { lipids: { outer: { a: 1 }, inner: { b: 1 } } },
    lipidsOf('b'),
  ],
  ['area_per_lipid', vesicle, { lipids: true }, { lipids: { area_per_lipid: 30 } }, lipidsOf('lipid')],
];

import { boxOf, cellOf, packed, readerOf } from '../../support/recipes.js';
import { cubeObj, meshObject } from '../../support/solids.js';
import { cubeDae } from '../dialects/support.js';

export const box = [
  [-50, -50, -50],
  [50, 50, 50],
];
const ASSETS = {
  'a.sph': '0 0\n1\n1\n0 0 0 3\n',
  'a.obj': cubeObj(20),
  'a.txt': cubeObj(2),
  'b/c.obj': cubeObj(1),
  'd/c.obj': cubeObj(2),
  'two.obj': `o one\n${cubeObj(1)}o other\n${cubeObj(2).replace(/^f .*/gm, (face) => face.replace(/\d/g, (corner) => corner - 9))}`,
  'a.dae': cubeDae(20, '<translate>25 0 0</translate>'),
  'a.json': { radii: [[3]] },
  'more.json': { compartments: { cell: { geom: 'a.obj', interior: {} } } },
};

// Each setting puts fields into a recipe whose ingredient "it" is then measured.
export const ball = { radius: 1, count: 40 };
export const brick = {
  type: 'single_cube',
  bounds: [
    [-1, -1, -1],
    [1, 1, 1],
  ],
  count: 40,
};
export const fibre = { type: 'grow', radius: 0.5, length: 20, uLength: 2, count: 3 };
export const hubs = { hub: { radius: 5, count: 9 }, other: { radius: 4, count: 9 } };
export const guest = { ...ball, packing_mode: 'closePartner' };
export const sloped = { ...ball, count: 400, packing_mode: 'gradient', gradient: 'g' };
export const gradients = { g: { weight_mode: 'cube' }, up: { reversed: true, weight_mode: 'cube' } };

export const object = (base, others) => (fields) => ({
  recipe: boxOf(box, { it: { ...base, ...fields }, ...others }, { gradients }),
});
export const inRegion = (region, base) => (fields) => ({
  recipe: cellOf(box, { radius: 20 }, { [region]: { it: { ...base, ...fields } } }),
});
export const top = (fields) => ({ recipe: { ...boxOf(box, { it: ball }), ...fields } });
export const config = (setting) => (fields) => ({ ...setting({}), config: fields });
export const gradient = (base, fields) => (changes) => ({
  recipe: boxOf(box, { it: { ...sloped, ...fields } }, { gradients: { g: { ...base, ...changes } } }),
});
export const entries = (fields) =>
  top({
    objects: { a: ball, b: { ...ball, radius: 2 } },
    composition: { s: { regions: { interior: ['x'] } }, it: { id: 'x', object: 'a', ...fields } },
  });
export const old = (base) => (fields) =>
  oldTop({
    cytoplasme: {
      ingredients: {
        it: { nbMol: 40, ...base, ...fields },
        hub: { radii: [[5]], nbMol: 9 },
        other: { radii: [[4]], nbMol: 9 },
      },
    },
  });
export const oldTop = (fields) => ({
  recipe: {
    recipe: { name: 'old' },
    options: { boundingBox: box },
    gradients,
    cytoplasme: { ingredients: { it: { radii: [[1]] } } },
    ...fields,
  },
});
export const oldBall = { radii: [[1]] };
export const oldGuest = { ...oldBall, packingMode: 'closePartner', partners_name: ['hub'], proba_binding: 1 };

export function nested(settings) {
  const recipe = cellOf(
    box,
    meshObject('a.obj'),
    { interior: { it: sloped } },
    {
      gradients: {
        g: { mode: 'surface', weight_mode: 'cube', mode_settings: { object: 'core', ...settings } },
      },
    },
  );
  Object.assign(recipe.objects, { core: { radius: 2 } });
  recipe.composition.core = { object: 'core', regions: { interior: [] } };
  recipe.composition.cell.regions.interior.push('core');
  return { recipe };
}

/** Many rows start from the same recipe. */
const results = new Map();

export function resultOf(submission) {
  const key = JSON.stringify(submission);
  if (!results.has(key)) results.set(key, packAndRead(submission));
  return results.get(key);
}

async function packAndRead({ recipe, config, assets = ASSETS }) {
  const read = () => {
    const reader = readerOf(recipe, { config, assets });
    return { seeds: reader.plan(1).seeds, notes: reader.warnings };
  };
  return {
    ...(await packed(recipe, { config, assets })),
    get seeds() {
      return read().seeds;
    },
    get notes() {
      return read().notes;
    },
  };
}

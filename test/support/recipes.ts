import { writeJson } from '../../src/export/json.js';
import { InputError } from '../../src/input/fault.js';
import { shareBundle } from '../../src/memory/bundle.js';
import { pack } from '../../src/packing/pack.js';
import { RecipeReader } from '../../src/recipe/read.js';

export const cube = (side) => [
  [0, 0, 0],
  [side, side, side],
];

/** A recipe in which each object, with its own count, fills the box. */
export function boxOf(box, objects, rest = {}) {
  const interior = Object.keys(objects).map((object) => ({ object }));
  const bounding_box = Array.isArray(box) ? box : cube(box);
  return {
    format_version: '2.1',
    name: 'test',
    bounding_box,
    objects,
    composition: { space: { regions: { interior } } },
    ...rest,
  };
}

/** A recipe with one compartment, "cell". `regions` maps each region to its objects. */
export function cellOf(box, cell, regions, rest = {}) {
  const { exterior = {}, ...inner } = regions;
  const recipe = boxOf(box, exterior, rest);
  const entries = Object.entries(inner).map(([region, objects]) => [
    region,
    Object.keys(objects).map((object) => ({ object })),
  ]);
  recipe.objects = Object.assign({ cell }, ...Object.values(regions));
  recipe.composition.space.regions.interior.push('cell');
  recipe.composition.cell = { object: 'cell', regions: { interior: [], ...Object.fromEntries(entries) } };
  return recipe;
}

/** Equal spheres of diameter 1 at a volume fraction. */
export function equalSpheres(count, fraction) {
  return boxOf(Math.cbrt((count * Math.PI) / 6 / fraction), { ball: { radius: 0.5, count } });
}

export const bytesOf = (content) =>
  new Uint8Array(
    content instanceof Uint8Array
      ? content
      : Buffer.from(typeof content === 'string' ? content : JSON.stringify(content, null, 2)),
  );

/** `assets` maps file names to contents. */
export function readerOf(recipe, { config, assets = {} } = {}) {
  return new RecipeReader({
    recipe: { bytes: bytesOf(recipe) },
    config: config && { name: 'config', bytes: bytesOf(config) },
    assets: Object.entries(assets).map(([name, content]) => ({ name, bytes: bytesOf(content) })),
  });
}

export const planOf = (recipe, options) => readerOf(recipe, options).plan(1).plan;

export function findingsOf(recipe, options) {
  const reader = readerOf(recipe, options);
  try {
    reader.plan(1);
    return { errors: [], warnings: reader.warnings };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { errors: error.faults, warnings: reader.warnings, refusal: error.refusal };
  }
}

/** Packs on this thread. Gives the JSON result, with each entry also under its name in `named`. */
export async function packed(recipe, { seed = 1, ...options } = {}) {
  const { plan } = readerOf(recipe, options).plan(seed);
  const { packing, warnings } = await pack(shareBundle(plan), seed);
  const text = Buffer.concat(Array.from(writeJson(packing), (chunk) => Buffer.from(chunk))).toString();
  const result = JSON.parse(text);
  const named = Object.fromEntries(
    [...result.compartments, ...result.ingredients].map((entry) => [entry.name, entry]),
  );
  return { ...result, text, named, warnings, plan, packing };
}

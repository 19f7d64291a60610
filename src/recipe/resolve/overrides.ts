import { pointer } from '../../input/fault.js';
import { didYouMean } from '../../input/suggest.js';
import { type Located, presentEntries } from '../document.js';
import type { CompartmentSettings, Config } from '../schema/config.js';
import type { Entry, PackingRecipe } from '../schema/recipe.js';

/** In Å: Mesoscope's default, which is no bilayer's. */
const EDITOR_THICKNESS = 7.5;

/** Writes the config's box into the recipe, and its `compartments` into their entries, where they override the objects. */
export function applyOverrides(
  { value: recipe, reporter }: Located<PackingRecipe>,
  config: Located<Config>,
): void {
  if (config.value.bounding_box) {
    recipe.bounding_box = config.value.bounding_box;
    reporter.moved('/bounding_box', config.reporter, '/bounding_box');
  }
  const entries = new Map(
    presentEntries(recipe.composition).filter(([, { regions, object }]) => regions && object),
  );
  for (const [name, settings] of presentEntries(config.value.compartments)) {
    const source = pointer('/compartments', name);
    const entry = entries.get(name);
    if (!entry) {
      const hint =
        didYouMean(name, entries.keys()) ||
        ` The recipe has ${[...entries.keys()].slice(0, 20).join(', ') || 'none'}.`;
      config.reporter.error(source, `There is no compartment "${name}".${hint}`);
      continue;
    }
    const { mesh, ...fields } = settings;
    const path = pointer('/composition', name);
    if (mesh && fields.radius)
      config.reporter.error(`${source}/mesh`, 'Give a "radius" or a "mesh", not both.');
    if (fields.lipids && entry.thickness === EDITOR_THICKNESS) delete entry.thickness;
    Object.assign(entry, Object.fromEntries(presentEntries<unknown>(fields)), shapeOf(settings));
    for (const [key] of presentEntries<unknown>(fields))
      reporter.moved(`${path}/${key}`, config.reporter, `${source}/${key}`);
    if (mesh) reporter.moved(`${path}/representations/mesh/name`, config.reporter, `${source}/mesh`);
  }
}

/** What is undefined takes away what the object has. */
function shapeOf({ radius, mesh }: CompartmentSettings): Entry {
  if (radius) return { type: 'single_sphere', representations: { packing: undefined, mesh: undefined } };
  if (!mesh) return {};
  const file = { name: mesh, path: undefined, format: undefined, vertices: undefined };
  return { type: 'mesh', representations: { packing: undefined, mesh: file } };
}

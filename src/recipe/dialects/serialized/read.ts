/** Mesoscope's serialized JSON, a tree of compartments and groups of ingredients, rewritten as format 1.0. */

import { validateNode } from '../../../bundled/validators.js';
import { conformer } from '../../../input/conform.js';
import { pointer } from '../../../input/fault.js';
import { isObject, type JsonObject } from '../../../input/json.js';
import { Reporter } from '../../../input/reporter.js';
import { type Located, presentEntries } from '../../document.js';
import { freeName } from '../names.js';
import { Rewrite } from '../rewrite.js';
import { isNote } from '../v1/notes.js';
import { NodeSchema, type SerializedNode } from './schema.js';

const conformNode = conformer(NodeSchema, validateNode);

const TREE_KEYS = ['name', 'Compartments', 'IngredientGroups', 'local_id', 'unique_id'];
const REGIONS: Record<string, 'surface' | 'interior' | undefined> = Object.assign(Object.create(null), {
  surface: 'surface',
  interior: 'interior',
  cytoplasme: 'interior',
});

/** A compartment of the format 1.0 recipe, or its root. */
interface Compartment {
  path: string;
  compartments: JsonObject;
  interior: JsonObject;
  surface: JsonObject;
}

export function readSerialized({ value, reporter }: Located<JsonObject>): Located<JsonObject> {
  const target = new Reporter(reporter.findings, (_path, message) => reporter.locate('', message));
  const root = emptyCompartment('');
  const node = conformNode(value, reporter);
  warnOfShape({ value: node, reporter }, ['options']);
  addContents({ value: node, reporter }, root, 'interior', target);
  target.moved('/options', reporter, '/options');
  const recipe = {
    recipe: { name: node.name ?? 'recipe' },
    options: value.options,
    cytoplasme: { ingredients: root.interior },
    compartments: root.compartments,
  };
  return { value: recipe, reporter: target };
}

function emptyCompartment(path: string): Compartment {
  return {
    path,
    compartments: Object.create(null),
    interior: Object.create(null),
    surface: Object.create(null),
  };
}

function addContents(
  { value: node, reporter }: Located<SerializedNode>,
  owner: Compartment,
  region: 'surface' | 'interior',
  target: Reporter,
): void {
  const regionPath = owner.path ? `${owner.path}/${region}` : '/cytoplasme';
  for (const [group, { Ingredients = [] }] of (node.IngredientGroups ?? []).entries()) {
    for (const [index, ingredient] of Ingredients.entries()) {
      const source = reporter.within(`/IngredientGroups/${group}/Ingredients/${index}`);
      if (region === 'surface' && !owner.path)
        source.error('', 'The root has no membrane for this to stand on.');
      const key = freeName(nameOf(ingredient, source), owner[region]);
      owner[region][key] = toIngredient(
        ingredient,
        new Rewrite(source, target, pointer(regionPath, 'ingredients', key)),
      );
    }
  }
  for (const [index, written] of (node.Compartments ?? []).entries()) {
    const source = reporter.within(`/Compartments/${index}`);
    const child = { value: conformNode(written, source), reporter: source };
    const name = nameOf(written, source);
    const childRegion = REGIONS[name.toLowerCase()];
    if (childRegion) {
      warnOfShape(child);
      addContents(child, owner, childRegion, target);
    } else addCompartment(child, freeName(name, owner.compartments), owner, target);
  }
}

function addCompartment(
  node: Located<SerializedNode>,
  key: string,
  parent: Compartment,
  target: Reporter,
): void {
  const owner = emptyCompartment(pointer(parent.path, 'compartments', key));
  const rewrite = new Rewrite(node.reporter, target, owner.path);
  rewrite.carry(node.value, { mesh: 'geom' }, TREE_KEYS);
  parent.compartments[key] = Object.assign(rewrite.result, {
    surface: { ingredients: owner.surface },
    interior: { ingredients: owner.interior },
    compartments: owner.compartments,
  });
  addContents(node, owner, 'interior', target);
}

/** The root and the regions have contents, but nothing of their own. */
function warnOfShape({ value, reporter }: Located<SerializedNode>, known: string[] = []): void {
  for (const [key, item] of presentEntries(value)) {
    if ([...TREE_KEYS, ...known].includes(key) || item === 'None' || isNote(key, value)) continue;
    reporter.warn(
      pointer('', key),
      'No effect on the root or a region. To set the box, give the config a "bounding_box".',
    );
  }
}

function nameOf({ name }: JsonObject, reporter: Reporter): string {
  if (typeof name === 'number' || (typeof name === 'string' && name !== '')) return String(name);
  reporter.error('/name', '"name" is required.');
  return 'unnamed';
}

function toIngredient(written: JsonObject, rewrite: Rewrite): JsonObject {
  const { partners_properties: partners, ingtype, buildtype } = written;
  rewrite.carry(written, { radii_lod: 'radii' }, ['partners_properties']);
  rewrite.result.Type ??= ingtype === 'fiber' ? 'Grow' : 'MultiSphere';
  if (Array.isArray(partners) && partners.length > 0) {
    const names = partners.map((partner) => (isObject(partner) ? partner.partner_name : partner));
    rewrite.put('partners_name', names, 'partners_properties');
  }
  const isWanted = [written.nbMol, written.molarity].some(
    (amount) => typeof amount !== 'object' && Number(amount) > 0,
  );
  if (isWanted && (buildtype === 'file' || buildtype === 'supercell')) {
    const message = `Mesoscope builds this from a ${buildtype}, but here its copies are placed at random.`;
    rewrite.source.warn('/buildtype', message, 'placed-at-random');
  }
  return rewrite.result;
}

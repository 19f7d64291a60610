/** The composition as a graph of references, whose cycles are found by depth-first search. */
import { pointer } from '../../input/fault.js';
import { isObject } from '../../input/json.js';
import type { Reporter } from '../../input/reporter.js';
import { didYouMean, suggester } from '../../input/suggest.js';
import { presentEntries } from '../document.js';
import { overLimit } from '../limits.js';
import type { RegionName } from '../plan.js';
import type { Entry, PackingRecipe } from '../schema/recipe.js';

const REGIONS: RegionName[] = ['interior', 'surface', 'inner_leaflet', 'outer_leaflet'];
const MOST_NESTING = 500;

export interface Node {
  key?: string;
  entry: Entry;
  path: string;
  children: { node: Node; region: RegionName; path: string }[];
}

export function linkNodes(recipe: PackingRecipe, reporter: Reporter): Node[] {
  const { objects, composition = {} } = recipe;
  const nodes: Node[] = presentEntries(composition).map(([key, entry]) => ({
    key,
    entry,
    path: pointer('/composition', key),
    children: [],
  }));
  const byName = new Map(nodes.map((node) => [node.key ?? '', node]));
  const ids = new Set<string>();
  const suggestObject = suggester(() => Object.keys(objects ?? {}));
  const suggestEntry = suggester(() => byName.keys());

  function checkId(node: Node): void {
    const { id } = node.entry;
    if (id === undefined) return;
    if (ids.has(id) || (byName.get(id) ?? node) !== node)
      reporter.error(`${node.path}/id`, `"${id}" already names another entry.`);
    else if (node.key !== undefined) byName.set(id, node);
    ids.add(id);
  }

  function checkObject({ entry: { object }, path }: Node): void {
    if (object === undefined) reporter.error(`${path}/object`, '"object" is required.');
    else if (objects && !objects[object] && !reporter.wasDiscarded(pointer('/objects', object))) {
      reporter.error(`${path}/object`, `There is no object "${object}".${suggestObject(object)}`);
    }
  }

  function find(name: string, path: string): Node | undefined {
    if (byName.has(name) || reporter.wasDiscarded(pointer('/composition', name))) return byName.get(name);
    const hint = objects?.[name] ? ` To pack that object, write {"object": "${name}"}.` : suggestEntry(name);
    reporter.error(path, `There is no composition entry "${name}".${hint}`);
    return undefined;
  }

  function inline(entry: Omit<Entry, 'regions'> & { regions?: unknown }, path: string): Node {
    if (isObject(entry.regions) && Object.keys(entry.regions).length > 0) {
      reporter.error(`${path}/regions`, 'A compartment needs a key of its own in "composition".');
    }
    const node = { entry: entry as Entry, path, children: [] };
    checkId(node);
    return node;
  }

  nodes.forEach(checkId);
  for (const parent of nodes) {
    for (const [written, items] of presentEntries(parent.entry.regions)) {
      const regionPath = pointer(parent.path, 'regions', written);
      const region = REGIONS.find((name) => name === written.replace('-', '_'));
      if (!region)
        reporter.error(regionPath, `There is no region "${written}".${didYouMean(written, REGIONS)}`);
      for (const [index, item] of items.entries()) {
        const path = `${regionPath}/${index}`;
        const node = typeof item === 'string' ? find(item, path) : inline(item, path);
        if (!node) continue;
        checkObject(node);
        parent.children.push({ node, region: region ?? 'interior', path });
      }
    }
  }
  return nodes;
}

/** Reports each reference that closes a circle, and cuts it. */
export function breakCycles(nodes: Node[], reporter: Reporter): boolean {
  const heights = new Map<Node, number>();
  let found = false;

  function visit(node: Node, trail: Node[]): number {
    let height = heights.get(node);
    if (trail.length + (height ?? 0) > MOST_NESTING)
      throw overLimit('nested compartments', MOST_NESTING, reporter.locate(node.path, ''), 'fixed');
    if (height !== undefined) return height;
    const onward = [...trail, node];
    node.children = node.children.filter((child) => {
      if (!onward.includes(child.node)) return true;
      const circle = [...onward.slice(onward.indexOf(child.node)), child.node].map(({ key }) => key);
      reporter.error(child.path, `A compartment cannot contain itself: ${circle.join(' → ')}.`);
      found = true;
      return false;
    });
    height = node.children.reduce((most, child) => Math.max(most, 1 + visit(child.node, onward)), 0);
    heights.set(node, height);
    return height;
  }

  const hadRoot = unreferenced(nodes).length > 0;
  for (const node of nodes) visit(node, []);
  if (found && !hadRoot)
    reporter.error('/composition', 'There is no root: every entry is listed in a region.');
  return found;
}

export function unreferenced(nodes: Node[]): Node[] {
  const referenced = new Set(nodes.flatMap((node) => node.children.map((child) => child.node)));
  return nodes.filter((node) => !referenced.has(node));
}

export function findRoot(nodes: Node[], reporter: Reporter): Node | undefined {
  const roots = unreferenced(nodes);
  const [root] = roots;
  if (roots.length === 1 && root.entry.regions) {
    for (const [key] of presentEntries<unknown>(root.entry)) {
      if (key !== 'regions' && key !== 'id')
        reporter.warn(pointer(root.path, key), 'No effect: the root stands for the box.');
    }
    return root;
  }
  // A discarded list or entry may have held the missing references.
  const lostReferences = (node: Node): boolean => reporter.discardedUnder(`${node.path}/regions`);
  if (nodes.some(lostReferences)) return undefined;
  if (roots.length === 0) reporter.error('/composition', 'There is no root: add an entry with "regions".');
  else if (roots.length === 1)
    reporter.error(`${root.path}/regions`, 'The root needs "regions" that list what to pack.');
  else {
    const names = roots.map(({ key }) => `"${key}"`).join(', ');
    reporter.error(
      '/composition',
      `There must be one root, but no region lists ${names}. List all but one of them.`,
    );
  }
  return undefined;
}

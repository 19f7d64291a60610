import { pointer } from '../../input/fault.js';
import { type Located, presentEntries } from '../document.js';
import { overLimit } from '../limits.js';
import { EXTERIOR, type RegionName } from '../plan.js';
import type { Entry, PackingRecipe } from '../schema/recipe.js';
import { breakCycles, findRoot, linkNodes, type Node, unreferenced } from './composition-graph.js';
import { lineageOf, Spec } from './inherit.js';
import { listLipids } from './lipids.js';

/** One use of an object in one region. */
export interface Listing {
  /** The composition key, or the object's for an inline entry. */
  name: string;
  id?: string;
  object: string;
  path: string;
  host: number;
  region: RegionName;
  isCompartment: boolean;
  spec: Spec;
  /** Of a lipid, in its leaflet. */
  share?: number;
}

/** Flattens the composition into listings, depth first. */
export function resolveComposition(
  { value: recipe, reporter }: Located<PackingRecipe>,
  mostListings: number,
): { rootName: string; listings: Listing[] } {
  const nodes = linkNodes(recipe, reporter);
  const root = breakCycles(nodes, reporter) ? undefined : findRoot(nodes, reporter);
  const listings: Listing[] = [];

  function list(node: Node, host: number, region: RegionName): void {
    if (listings.length >= mostListings)
      throw overLimit(
        'ingredients, once references are multiplied out',
        mostListings,
        reporter.locate('/composition', ''),
        'members',
      );
    // As in cellPACK, a null in an entry leaves the object's value in force.
    const {
      regions,
      id,
      object = '',
      ...given
    }: Entry = Object.fromEntries(presentEntries<unknown>(node.entry));
    for (const key of Object.keys(node.entry)) {
      if (reporter.wasDiscarded(pointer(node.path, key))) Object.assign(given, { [key]: undefined });
    }
    const spec = new Spec(
      [{ fields: given, path: node.path }, ...lineageOf(object, recipe.objects ?? {})],
      reporter,
    );
    const { lipids, thickness, type } = spec.fields;
    const hasRegions =
      node.key !== undefined && (presentEntries(regions).length > 0 || (regions && thickness));
    const isCompartment = Boolean(hasRegions || lipids || type === 'plane');
    const index =
      listings.push({
        name: node.key ?? object,
        id,
        object,
        path: node.path,
        host,
        region,
        isCompartment,
        spec,
      }) - 1;
    for (const child of node.children) list(child.node, index, child.region);
    listings.push(...listLipids(spec, index, recipe));
  }

  // Without one root, everything that could be one is listed, so that its faults are found too.
  for (const top of root ? [root] : unreferenced(nodes)) {
    for (const { node, region, path } of top.children) {
      if (region !== 'interior')
        reporter.warn(
          path,
          `The root has no membrane, so its ${region} is the exterior too.`,
          'region-unexpected',
        );
      list(node, EXTERIOR, 'interior');
    }
  }
  return { rootName: root?.key ?? '', listings };
}

import type { Located } from '../document.js';
import { EXTERIOR, type Plan } from '../plan.js';
import type { Config } from '../schema/config.js';
import type { PackingRecipe } from '../schema/recipe.js';
import { ANGSTROMS_PER } from '../units.js';
import { addAmounts } from './amounts.js';
import { resolveBilayers } from './bilayers.js';
import { checkCompartments } from './compartments.js';
import { type Listing, resolveComposition } from './composition.js';
import { checkEffort } from './effort.js';
import { checkFeasibility } from './feasibility.js';
import { fitBox } from './fit/box.js';
import { fitCompartments } from './fit/compartments.js';
import { checkFixed } from './fixed.js';
import { Gradients } from './gradients.js';
import { checkInheritance } from './inherit.js';
import { checkListing, toMember } from './members.js';
import { anchorCompartments } from './membranes.js';
import { Partners } from './partners.js';
import { resolvePlacement } from './placement.js';
import { warnOfBox } from './review/box.js';
import { warnOfCoincidence } from './review/coincidence.js';
import { warnOfRequests } from './review/requests.js';
import { resolveBox, resolveImage, resolveSpace } from './settings.js';
import { type Matter, resolveMatter, type ShapeSources } from './shapes.js';
import { Topologies } from './topologies.js';
import { warnOfUnusedFields } from './unused.js';

/** Goes on past each fault as far as it can, then throws them all. */
export function buildPlan(
  recipe: Located<PackingRecipe>,
  settings: Located<Config>,
  { assets, limits }: Pick<ShapeSources, 'assets' | 'limits'>,
): Plan {
  const { value: config } = settings;
  const { findings } = recipe.reporter;
  const { name = '', version = 'default', objects = {}, unit = 'angstrom' } = recipe.value;
  const topologies = new Topologies(assets, settings);
  const sources = {
    assets,
    limits,
    topologies,
    scale: ANGSTROMS_PER[unit],
    atomRadius: config.atom_radius,
    appliesTransforms: config.mesh_transforms,
  };
  const givenBox = resolveBox(recipe);
  checkInheritance(objects, recipe.reporter);
  const { rootName, listings: all } = resolveComposition(recipe, sources.limits.members);
  const listings = config.EnviroOnly
    ? all.filter(({ host, isCompartment }) => host === EXTERIOR && !isCompartment)
    : all;
  if (listings.length < all.length)
    settings.reporter.warn('/EnviroOnly', 'Compartments and their contents are left out.', 'left-out');

  const matterOf = (listing: Listing): Matter | undefined => resolveMatter(listing, sources);
  const matters = config.fit_to_contents ? fitCompartments(listings, matterOf) : listings.map(matterOf);
  const fitsBox = config.fit_to_contents && !recipe.value.bounding_box;
  const box = fitsBox ? fitBox(listings, matters, recipe.reporter) : givenBox;
  if (config.atom_radius && matters.every((matter) => matter && matter.shape.kind !== 'atoms'))
    settings.reporter.warn('/atom_radius', 'No effect: no object is a structure.');
  const space = resolveSpace(box, config, smallestRadius(listings, matters));
  const gradients = new Gradients(recipe, box, listings);
  const partners = new Partners(listings, [...Object.keys(objects), ...all.map((listing) => listing.name)]);
  const members = listings.flatMap((listing, index) => {
    checkListing(listing);
    const matter = matters[index];
    const placement = resolvePlacement(listing, matter?.shape, { space, config, gradients, partners });
    return matter ? [toMember(listing, index, matter, placement, sources.assets)] : [];
  });
  findings.throwIfFailed();

  anchorCompartments(members, listings, space);
  checkFixed(members, listings, space);
  resolveBilayers(members, listings, space, unit);
  addAmounts(members, listings, space);
  warnOfUnusedFields(members, listings);
  checkCompartments(members, listings, space);
  warnOfBox(members, listings, space);
  warnOfCoincidence(members, listings);
  warnOfRequests(members, listings, space, recipe.reporter);
  const evenly = config.pickWeightedIngr === false;
  const plan = {
    name,
    version,
    rootName,
    unit,
    space,
    members,
    evenly,
    densify: config.densify ?? false,
    image: resolveImage(config, space),
    topology: topologies.system(),
  };
  checkEffort(plan, listings, recipe.reporter, sources.limits);
  checkFeasibility(plan, listings, sources.limits);
  findings.throwIfFailed();
  return plan;
}

function smallestRadius(listings: Listing[], matters: (Matter | undefined)[]): number {
  return matters.reduce(
    (least, matter, index) =>
      matter && !listings[index].isCompartment ? Math.min(least, matter.measures.smallestRadius) : least,
    Infinity,
  );
}

import { ballVolume } from '../../../geometry/shape.js';
import { norm } from '../../../geometry/vector.js';
import type { Listing } from '../composition.js';
import { type Matter, typeOf } from '../shapes.js';
import { needsOf, roundUp } from './needs.js';

/** In Å, for a compartment that holds nothing. */
const LEAST_RADIUS = 100;

/** Every listing's matter. A compartment without a shape becomes a sphere that holds its contents. */
export function fitCompartments(
  listings: Listing[],
  matterOf: (listing: Listing) => Matter | undefined,
): (Matter | undefined)[] {
  const matters = listings.map((listing) => (isUnshaped(listing) ? undefined : matterOf(listing)));
  // A compartment is listed before those in it.
  for (const [index, listing] of [...listings.entries()].reverse()) {
    if (!isUnshaped(listing)) continue;
    const { name, spec, path } = listing;
    spec.fields.radius = radiusFor(index, listings, matters);
    matters[index] = matterOf(listing);
    const message = `"${name}" has no shape, so it is a sphere of radius ${spec.fields.radius} Å, which holds its contents. To set it, add "compartments": {"${name}": {"radius": ${spec.fields.radius}}} to the config, or use --compartment ${name}=${spec.fields.radius}. A mesh will do too.`;
    spec.reporter.warn(path, message, 'compartment-assumed');
  }
  return matters;
}

function isUnshaped(listing: Listing): boolean {
  const { radius, encapsulating_radius: around, size_options: sizes } = listing.spec.fields;
  return listing.isCompartment && typeOf(listing) === 'single_sphere' && !(radius || around || sizes);
}

function radiusFor(host: number, listings: Listing[], matters: (Matter | undefined)[]): number {
  const { volume, area, reach, height } = needsOf(host, listings, matters);
  const inner = listings.flatMap(({ host: own, isCompartment, spec }, index) => {
    const matter = matters[index];
    if (own !== host || !isCompartment || !matter) return [];
    return [
      matter.measures.reach +
        norm(...(spec.fields.position ?? [0, 0, 0])) +
        needsOf(index, listings, matters).height,
    ];
  });
  const [largest = 0, second = 0] = inner.sort((a, b) => b - a);
  // Wherever the largest of several lands, the next must find room. Other bodies pass between the membranes.
  const bodies = needsOf(host, listings, matters, (index) => listings[index].isCompartment).reach;
  const around = largest + Math.max(2.2 * second, 2 * bodies);
  const core = Math.max(Math.cbrt(volume / ballVolume(1)), inner.length > 0 ? 1.05 * around : 2 * reach);
  return roundUp(Math.max(LEAST_RADIUS, core + height, Math.sqrt(area / (4 * Math.PI))));
}

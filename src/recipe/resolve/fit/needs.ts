/** How much room the contents of a compartment, or of the box, need so that all of them go in with ease. */

import { ballVolume } from '../../../geometry/shape.js';
import { norm } from '../../../geometry/vector.js';
import { VOLUME_PER_DALTON } from '../../quantities.js';
import { PER_CUBIC_ANGSTROM } from '../amount-fields.js';
import type { Listing } from '../composition.js';
import { thicknessOf } from '../lipids.js';
import { countOf } from '../members.js';
import type { Matter } from '../shapes.js';

export interface Needs {
  volume: number;
  /** Of the membrane. */
  area: number;
  /** Of the largest body in the volume. */
  reach: number;
  /** How far the membrane and the bodies on it stand out, to either side. */
  height: number;
}

/** Random insertion of proteins stalls near 0.3 of a volume, and near half of a membrane. */
const FILLED = { volume: 0.15, area: 0.25 };
/** A concentration asks for no size, so it gets room for this many copies, up to a micrometre cubed. */
const BY_CONCENTRATION = { copies: 200, mostVolume: 1e12 };

/** Of the listings that `host` holds, less those that `isLeftOut` names. */
export function needsOf(
  host: number,
  listings: Listing[],
  matters: (Matter | undefined)[],
  isLeftOut: (index: number) => boolean = () => false,
): Needs {
  const needs = { volume: 0, area: 0, reach: 0, height: 0 };
  let molarity = 0;
  for (const [index, listing] of listings.entries()) {
    const matter = matters[index];
    if (listing.host !== host || !matter || isLeftOut(index)) continue;
    const { fields } = listing.spec;
    const { shape, measures, molecule } = matter;
    const count = countOf(listing);
    const ownMolarity =
      (fields.molarity ?? 0) + (molecule ? (fields.mass_concentration ?? 0) / molecule.mass : 0);
    if (count === 0 && !ownMolarity && !fields.volume_fraction) continue;
    const reach = measures.reach + (listing.isCompartment ? needsOf(index, listings, matters).height : 0);
    // Atoms leave gaps between them that no other molecule can use.
    const volume =
      shape.kind === 'atoms' && molecule
        ? Math.max(measures.volume, VOLUME_PER_DALTON * molecule.mass)
        : measures.volume;
    if (listing.region === 'interior') {
      // A lone compartment needs only to fit, and its parent's other contents go around it.
      needs.volume += listing.isCompartment
        ? count * ballVolume(reach) * 2
        : (count * volume) / FILLED.volume;
      needs.reach = Math.max(needs.reach, reach);
      molarity += ownMolarity;
    } else {
      const radius = Math.max(Math.cbrt(volume / ballVolume(1)), shape.kind === 'fibre' ? 0 : reach / 2);
      needs.area += (count * Math.PI * radius ** 2) / FILLED.area;
      needs.height = Math.max(needs.height, reach + norm(...(fields.offset ?? [0, 0, 0])));
    }
  }
  needs.height += thicknessOf(listings[host]?.spec.fields ?? {}) / 2;
  if (molarity > 0) {
    const { copies, mostVolume } = BY_CONCENTRATION;
    needs.volume = Math.max(needs.volume, Math.min(mostVolume, copies / (molarity * PER_CUBIC_ANGSTROM)));
  }
  return needs;
}

/** To two significant digits, so that the figure in a warning can be typed back in. */
export function roundUp(length: number): number {
  const step = 10 ** (Math.floor(Math.log10(length)) - 1);
  return Number((Math.ceil(length / step) * step).toPrecision(3));
}

/** Counts from concentrations. */

import { Random } from '../../geometry/random.js';
import { ballVolume, partsOf } from '../../geometry/shape.js';
import { unionVolume } from '../../geometry/volume.js';
import type { Member, Space } from '../plan.js';
import { roughly } from '../quantities.js';
import { AMOUNTS, PER_CUBIC_ANGSTROM } from './amount-fields.js';
import type { Listing } from './composition.js';
import { meanCubeOf } from './distribution.js';
import type { Spec } from './inherit.js';
import { RegionSizes } from './region-sizes.js';

/** Adds to each count what its amounts ask for. */
export function addAmounts(members: Member[], listings: Listing[], space: Space): void {
  const regions = new RegionSizes(members, space);
  // Compartments first: the ingredients' volume is what they leave.
  for (const ofCompartments of [true, false]) {
    for (const [index, member] of members.entries()) {
      if (member.fixed || member.mode.kind === 'lipid' || (member.membrane !== undefined) !== ofCompartments)
        continue;
      const density = numberDensity(member, listings[index].spec, space);
      if (density === 0) continue;
      const { host, region } = member;
      const size =
        region !== 'interior'
          ? regions.area(host)
          : ofCompartments
            ? regions.volume(host)
            : regions.ownVolume(host);
      // The fraction is a probability, so many rare species still add up. It does not follow the packing's seed.
      const copies = Math.floor(density * size + new Random(index).uniform());
      warnOfAmount(member, listings[index].spec, { expected: density * size, copies, size });
      member.count += copies;
    }
  }
}

/** `member.count` is still without the amount. */
function warnOfAmount(
  { name, count, countOptions, region }: Member,
  spec: Spec,
  { expected, copies, size }: { expected: number; copies: number; size: number },
): void {
  const field = AMOUNTS.find((amount) => spec.entry[amount]) ?? AMOUNTS.find((amount) => spec.fields[amount]);
  if (!field || countOptions) return;
  if (count > 0 && copies > 0) {
    const message = `"${name}" has both a count and a ${field}, and they add: ${count} + ${copies} = ${count + copies} copies. If they say the same thing twice, set one to 0.`;
    spec.warn(field, message, 'amounts-added');
  }
  if (count + copies > 0) return;
  const why =
    size === 0
      ? 'none of its region lies in the box, outside other compartments. Enlarge the box.'
      : region === 'interior'
        ? `it gives ${roughly(expected)} in the region's ${size.toPrecision(2)} Å³. Raise it, or give a count.`
        : `a membrane counts as 1 Å thick, which gives ${roughly(expected)}. Give a count.`;
  spec.warn(field, `The ${field} of "${name}" comes to no copy: ${why}`, 'no-copies');
}

/** Copies per Å³. */
function numberDensity(member: Member, spec: Spec, { flat }: Space): number {
  // An entry that gives one kind of amount replaces its object's other kinds.
  const given = AMOUNTS.some((field) => spec.entry[field] !== undefined) ? spec.entry : spec.fields;
  const { molarity = 0, volume_fraction: fraction = 0, mass_concentration: gramsPerLitre = 0 } = given;
  const { name, region, molecule } = member;
  for (const field of ['volume_fraction', 'mass_concentration'] as const) {
    if (given[field] && region !== 'interior') spec.error(field, 'A membrane has no volume. Give a "count".');
  }
  if (fraction && flat.includes(true))
    spec.warn(
      'volume_fraction',
      'A flat box counts as one "spacing" thick, so this is no share of its area.',
      'amount-inexact',
    );
  if (gramsPerLitre && !molecule)
    spec.error(
      'mass_concentration',
      `"${name}" has no atoms, so its mass is unknown. Give it "representations.atomic", or a "molarity".`,
    );
  const molar = molarity + (molecule ? gramsPerLitre / molecule.mass : 0);
  return molar * PER_CUBIC_ANGSTROM + (fraction && fraction / volumeOfCopy(member));
}

function volumeOfCopy({ shape, sizeOptions, measures }: Member): number {
  if (sizeOptions) return ballVolume(1) * meanCubeOf(sizeOptions);
  return shape.kind === 'fibre' ? measures.volume : unionVolume(partsOf(shape));
}

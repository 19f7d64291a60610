/** Counts from concentrations. */
import { Random } from '../../geometry/random.js';
import { ballVolume, partsOf } from '../../geometry/shape.js';
import { unionVolume } from '../../geometry/volume.js';
import type { Member, Space } from '../plan.js';
import type { ObjectFields } from '../schema/object.js';
import type { Listing } from './composition.js';
import { meanCubeOf } from './distribution.js';
import type { Spec } from './inherit.js';
import { RegionSizes } from './region-sizes.js';

/** The ways to ask for copies other than by counting them. They add up. */
export const AMOUNTS = ['molarity', 'volume_fraction', 'mass_concentration'] as const;

/** Copies per Å³ at 1 mol/L, as cellPACK rounds it. */
const PER_CUBIC_ANGSTROM = 0.0006022;

export function asksByAmount(fields: ObjectFields): boolean {
  return AMOUNTS.some((field) => fields[field]);
}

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
      member.count += Math.floor(density * size + new Random(index).uniform());
    }
  }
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

import { multiply, transform } from '../../geometry/transform.js';
import { sidesOf } from '../../geometry/vector.js';
import { InputError, invalid } from '../../input/fault.js';
import type { PackedMember, Packing } from '../../packing/result.js';
import type { Molecule, Plan } from '../../recipe/plan.js';
import { DEFAULT_MOST_ATOMS } from '../source.js';
import { NANOMETRES_PER_ANGSTROM } from '../units.js';
import { AtomLines, templateOf } from './gro-lines.js';
import { moleculesIn, posesOfMolecules, subunitFrames } from './placed-atoms.js';

export interface AtomicMember {
  member: PackedMember;
  molecule: Molecule;
}

/** The ingredients that have copies, and any compartment with atoms. An ingredient without atoms would be lost, so it is refused. */
export function atomicMembers(packing: Packing, plan: Plan, mostAtoms = DEFAULT_MOST_ATOMS): AtomicMember[] {
  const placed = packing.members
    .map((member, index) => ({ member, molecule: plan.members[index].molecule }))
    .filter(({ member }) => member.placed > 0);
  const lacking = placed
    .filter(({ member, molecule }) => !molecule && !member.isCompartment)
    .map(({ member }) => `"${member.name}"`);
  if (lacking.length > 0)
    throw invalid(
      `This format holds only atoms, and there are none for ${[...new Set(lacking)].join(', ')}. Give each a structure in "representations.atomic", or use cif or mesoscale.`,
      '/format',
    );
  const members = placed.flatMap(({ member, molecule }) => (molecule ? [{ member, molecule }] : []));
  const atoms = countAtoms(members);
  if (atoms <= mostAtoms) return members;
  const [count, limit] = [atoms, mostAtoms].map((number) => number.toLocaleString('en'));
  const message = `Too many atoms to write one by one (${count}): the limit is ${limit} (MESOPACK_MAX_EXPORT_ATOMS). The formats cif and mesoscale hold each structure once.`;
  throw new InputError('too-large', [{ path: '/format', message }]);
}

/** In nm, with the box's lowest corner at the origin. Molecules are whole. */
export function* writeGro(
  packing: Packing,
  members: AtomicMember[],
  { topology }: Plan,
): Generator<string | Uint8Array> {
  const sides = sidesOf(packing.box).map((side) => NANOMETRES_PER_ANGSTROM * side);
  const lines = new AtomLines(packing);
  yield `${packing.name.replace(/\p{Cc}/gu, ' ').slice(0, 200)}, packed by mesopack with seed ${packing.seed}\n${countAtoms(members)}\n`;
  for (const { member, molecule } of members) {
    const subunits = molecule.assembly.map((subunit, index) => {
      // The topology's names, which grompp compares.
      const names = molecule.blocks?.[index].flatMap(({ name, count }) =>
        Array<string[]>(count).fill(topology.atomNames[name]).flat(),
      );
      return { template: templateOf(subunit.atoms, names), frames: subunitFrames(molecule, subunit) };
    });
    for (const pose of posesOfMolecules(member, molecule)) {
      for (const { template, frames } of subunits)
        for (const frame of frames) yield* lines.add(template, multiply(transform(), pose, frame));
    }
  }
  yield lines.take();
  yield `${sides.map((side) => ` ${side.toFixed(5).padStart(9)}`).join('')}\n`;
}

function countAtoms(members: AtomicMember[]): number {
  return members.reduce((sum, { member, molecule }) => sum + moleculesIn(member) * molecule.atoms, 0);
}

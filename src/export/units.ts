import { perAxis } from '../geometry/vector.js';
import type { Packing } from '../packing/result.js';
import { ANGSTROMS_PER, roundOff } from '../recipe/units.js';

export const NANOMETRES_PER_ANGSTROM = 0.1;

/** With its box, positions and radii in the recipe's unit. Shapes and `origin` stay in ångström. */
export function inRecipeUnit(packing: Packing): Packing {
  if (!packing.unit) return packing;
  const scale = ANGSTROMS_PER[packing.unit];
  const one = (length: number): number => roundOff(length / scale);
  const all = (lengths: Float64Array): Float64Array => lengths.map((length) => length / scale);
  const [low, high] = packing.box.map((corner) => perAxis((axis) => one(corner[axis])));
  return {
    ...packing,
    box: [low, high],
    members: packing.members.map((member) => ({
      ...member,
      radius: one(member.radius),
      thickness: member.thickness && one(member.thickness),
      positions: all(member.positions),
      radii: member.radii && all(member.radii),
      paths: member.paths && all(member.paths),
    })),
  };
}

import { inRecipeUnit } from '../export/units.js';
import {
  compartmentsOf,
  hostName,
  ingredientsOf,
  type PackedMember,
  type Packing,
} from '../packing/result.js';
import type { Bodies, Replicate } from './types.js';

export function replicateOf(stored: Packing): Replicate {
  const packing = inRecipeUnit(stored);
  const bodiesOf = (member: PackedMember): Bodies => {
    const {
      name,
      object,
      type,
      region,
      requested,
      placed,
      radius,
      positions,
      rotations,
      radii,
      atoms,
      origin,
    } = member;
    const compartment = hostName(packing, member);
    const columns = { positions, ...(rotations && { rotations }), ...(radii && { radii }) };
    return {
      name,
      object,
      type,
      compartment,
      region,
      requested,
      placed,
      radius,
      ...(origin && { atoms, origin }),
      ...columns,
    };
  };
  const ingredients = ingredientsOf(packing).map(bodiesOf);
  return {
    seed: packing.seed,
    requested: ingredients.reduce((sum, { requested }) => sum + requested, 0),
    placed: ingredients.reduce((sum, { placed }) => sum + placed, 0),
    compartments: compartmentsOf(packing).map(bodiesOf),
    ingredients,
  };
}

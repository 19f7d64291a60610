import {
  compartmentsOf,
  hostName,
  ingredientsOf,
  type PackedMember,
  type Packing,
} from '../packing/result.js';
import type { Bodies, Replicate } from './types.js';

export function replicateOf(packing: Packing): Replicate {
  const bodiesOf = (member: PackedMember): Bodies => {
    const { name, object, type, region, requested, placed, radius, positions, rotations, radii } = member;
    const compartment = hostName(packing, member);
    const columns = { positions, ...(rotations && { rotations }), ...(radii && { radii }) };
    return { name, object, type, compartment, region, requested, placed, radius, ...columns };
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

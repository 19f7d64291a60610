import {
  compartmentsOf,
  hostName,
  ingredientsOf,
  type PackedMember,
  type Packing,
} from '../packing/result.js';
import { EXTERIOR } from '../recipe/plan.js';
import type { RowWriter } from './rows.js';

export function writeRotation(out: RowWriter, { rotations }: PackedMember, copy: number): RowWriter {
  return rotations ? out.numbers(rotations, 4 * copy, 4) : out.ascii('0,0,0,1');
}

/** The numbers of one fibre's joints. */
export function pathOf({ paths, placed }: PackedMember, copy: number): Float64Array | undefined {
  return paths?.subarray((copy * paths.length) / placed, ((copy + 1) * paths.length) / placed);
}

/** The sphere's or the fibre's; else from the origin to the farthest point. */
export function radiusOf({ radii, radius }: PackedMember, copy: number): number {
  return radii?.[copy] ?? radius;
}

/** cellPACK's name for the region that an ingredient is in. */
export function regionName(packing: Packing, member: PackedMember): string {
  return member.host === EXTERIOR ? 'ext' : `${hostName(packing, member)}_${member.region}`;
}

/** cellPACK's output name, which says where an ingredient is. */
export function outputName(packing: Packing, member: PackedMember): string {
  const prefix = regionName(packing, member);
  return member.isCompartment || member.name.includes(prefix) ? member.name : `${prefix}_${member.name}`;
}

/** Its lipids show where it is, so an outline would only be in their way. */
export function hasLipids({ members }: Packing, compartment: PackedMember): boolean {
  return (
    compartment.isCompartment && members.some(({ host, isLipid }) => isLipid && members[host] === compartment)
  );
}

/** Those with at least one copy, compartments first. */
export function placedMembers(packing: Packing): PackedMember[] {
  return [...compartmentsOf(packing), ...ingredientsOf(packing)].filter(({ placed }) => placed > 0);
}

/** A member's own name, unless another has it too: then its output name, numbered if need be. */
export function distinctNames(packing: Packing, members: PackedMember[]): Map<PackedMember, string> {
  const uses = new Map<string, number>();
  for (const { name } of members) uses.set(name, (uses.get(name) ?? 0) + 1);
  const taken = new Set(uses.keys());
  return new Map(
    members.map((member) => {
      if (uses.get(member.name) === 1) return [member, member.name];
      const stem = outputName(packing, member);
      let name = stem;
      for (let number = 2; taken.has(name); number++) name = `${stem}_${number}`;
      taken.add(name);
      return [member, name];
    }),
  );
}

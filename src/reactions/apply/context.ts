import type { ForceField } from '../../gromacs/force-field/force-field.js';
import type { Template } from '../../gromacs/force-field/rtp.js';
import type { System } from './system.js';
import type { Atom } from './topology.js';

/** A Break or a Bind. Atoms are ids. */
export interface BondChange {
  isBind: boolean;
  atoms: [number, number];
}

/** What the rules of a reaction work on. */
export interface Context {
  /** The product, as far as the steps have got. */
  system: System;
  educt: System;
  forceField: ForceField;
  /** The bonds that have changed so far, in order. */
  changes: BondChange[];
}

/** In u. A hydrogen may have been made four times as heavy, for longer time steps. */
const HEAVIEST_HYDROGEN = 4.5;

export function massOf(forceField: ForceField, { mass, type }: Atom): number | undefined {
  return mass ?? forceField.atomTypes.get(type)?.mass;
}

export function chargeOf(forceField: ForceField, { charge, type }: Atom): number | undefined {
  return charge ?? forceField.atomTypes.get(type)?.charge;
}

/** By mass and name, since the types of OPLS are numbers. */
export function isHydrogen({ system, forceField }: Context, id: number): boolean {
  const atom = system.atom(id);
  const mass = massOf(forceField, atom);
  if (mass === undefined) return /^\d*H/.test(atom.name) && /^(h|opls)/i.test(atom.type);
  return Math.round(mass) === 1 || (mass < HEAVIEST_HYDROGEN && /^\d*H/.test(atom.name));
}

export function templateOf({ system, forceField }: Context, id: number): Template | undefined {
  const atoms = system.residueOf(id).map((member) => system.atom(member));
  return forceField.residues.match(system.atom(id).residue, atoms);
}

export function reactingAtoms({ changes }: Context): number[] {
  return [...new Set(changes.flatMap(({ atoms }) => atoms))].sort((a, b) => a - b);
}

export function typesOf(system: System, atoms: number[]): string[] {
  return atoms.map((id) => system.atom(id).type);
}

export function label(system: System, id: number): string {
  const { name, residue, residueNumber } = system.atom(id);
  return `atom ${id} (${name} of ${residue} ${residueNumber})`;
}

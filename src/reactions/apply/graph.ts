/** Walks along the bonds of a system. Atoms are ids. */
import { functionOf, isChemicalBond, kindOf } from '../../gromacs/molecule.js';
import type { System } from './system.js';
import type { Term } from './topology.js';

/** Breadth first: the number of bonds to each atom within `most` of one of `sources`. */
export function distancesFrom(
  sources: number[],
  most: number,
  neighbours: (atom: number) => number[],
): Map<number, number> {
  const distances = new Map(sources.map((atom) => [atom, 0]));
  for (const [atom, distance] of distances) {
    if (distance === most) break;
    for (const next of neighbours(atom)) if (!distances.has(next)) distances.set(next, distance + 1);
  }
  return distances;
}

export function within(system: System, sources: number[], most: number): number[] {
  return [...distancesFrom(sources, most, system.bondedTo).keys()];
}

/** The atoms that are three bonds away by the shortest way, which in a ring is not every dihedral's end. */
export function pairPartners(system: System, atom: number): number[] {
  const distances = distancesFrom([atom], 3, system.bondedTo);
  return [...distances.keys()].filter((other) => distances.get(other) === 3);
}

/** All that hangs together with an atom. A virtual site goes with the first atom that it is built from. */
export function fragmentOf(system: System, atom: number, admits = (_atom: number) => true): number[] {
  const neighbours = (own: number): number[] =>
    [...system.bondedTo(own), ...system.sitesOn(own)].filter(admits);
  return [...distancesFrom([atom], Infinity, neighbours).keys()];
}

/** The part of an atom's fragment that is reached without leaving its residue. */
export function pieceOf(system: System, atom: number): number[] {
  return fragmentOf(system, atom, (other) => system.areInOneResidue(atom, other));
}

/** Every chain of `length` atoms that runs along the bond, turned as pdb2gmx would write it. */
export function chainsAlong(system: System, a: number, b: number, length: number): number[][] {
  const longer = (chain: number[]): number[][] =>
    system
      .bondedTo(chain[chain.length - 1])
      .filter((next) => !chain.includes(next))
      .map((next) => [...chain, next]);
  let chains = [[a, b]];
  for (let size = 2; size < length; size++)
    chains = chains.flatMap((chain) => [...longer(chain), ...longer(chain.toReversed())]);
  const turned = chains.map((chain) => {
    const [left, right] = length === 4 ? [chain[1], chain[2]] : [chain[0], chain[length - 1]];
    return left < right ? chain : chain.toReversed();
  });
  return [...new Map(turned.map((chain) => [chain.join(), chain])).values()];
}

export function isChain(system: System, atoms: number[]): boolean {
  return atoms.slice(1).every((atom, before) => system.bondedTo(atoms[before]).includes(atom));
}

export function isConnected(system: System, atoms: number[]): boolean {
  return fragmentOf(system, atoms[0], (atom) => atoms.includes(atom)).length === atoms.length;
}

export function runsAlong(chain: number[], a: number, b: number): boolean {
  return chain.includes(a) && chain.includes(b) && Math.abs(chain.indexOf(a) - chain.indexOf(b)) === 1;
}

/** The same in either direction. */
export function keyOf(atoms: number[]): string {
  return (atoms[0] < atoms[atoms.length - 1] ? atoms : atoms.toReversed()).join('-');
}

export function isBond({ section, parameters }: Term): boolean {
  return isChemicalBond(section, functionOf(parameters));
}

/** Its section, or `impropers`. OPLS gives those the function of a proper dihedral, but they are no chain. */
export function kindIn(system: System, { section, atoms, parameters }: Term): string {
  return section === 'dihedrals' && !isChain(system, atoms) ? 'impropers' : kindOf(section, parameters);
}

/** The terms of a kind on just these atoms, in every `#ifdef` branch. */
export function termsOn(system: System, kind: string, atoms: number[]): Term[] {
  return system
    .termsOf(atoms[0])
    .filter((term) => keyOf(term.atoms) === keyOf(atoms) && kindIn(system, term) === kind);
}

export function isActive({ inactiveUnder }: Term): boolean {
  return inactiveUnder === undefined;
}

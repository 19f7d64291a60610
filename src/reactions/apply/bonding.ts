/** What Break and Bind do to the bonded terms. Atoms are ids. */

import { functionOf, kindOf } from '../../gromacs/molecule.js';
import { invalid } from '../../input/fault.js';
import type { System } from './system.js';
import type { Term } from './topology.js';

/** The others (6, 9, 10) are restraints, which GROMACS does not count as chemical bonds. */
const CHEMICAL_BONDS = [1, 2, 3, 4, 5, 7, 8];
const DEFAULT_FUNCTIONS: Record<string, number> = { bonds: 1, pairs: 1, angles: 1, dihedrals: 9 };

export function breakBond(system: System, a: number, b: number): void {
  system.isolate([a]);
  loosenWater(system, a);
  if (!neighbours(system, a).includes(b))
    throw invalid(`There is no bond between ${label(system, a)} and ${label(system, b)}.`);
  const before = pairsAround(system, [a, b]);
  for (const term of system.termsOf(a)) {
    if (!term.atoms.includes(b)) continue;
    const kind = kindOf(term.section, term.parameters);
    // In a ring of three or four, a chain can hold both atoms without running along their bond.
    const isChain = ['angles', 'dihedrals', 'cmap'].includes(kind);
    if (isChain && Math.abs(term.atoms.indexOf(a) - term.atoms.indexOf(b)) > 1) continue;
    if (isChain || kind === 'impropers' || isBond(term)) system.removeTerm(term);
    else if (term.section !== 'pairs' && term.section !== 'exclusions')
      system.notes.push(
        `The term ${term.atoms.join('-')} of [ ${term.section} ] spans the broken bond and is kept.`,
      );
  }
  updatePairs(system, before, []);
}

export function makeBond(system: System, a: number, b: number): void {
  if (a === b) throw invalid(`${label(system, a)} cannot bind to itself.`);
  system.isolate([a, b]);
  for (const atom of [a, b]) loosenWater(system, atom);
  if (neighbours(system, a).includes(b))
    throw invalid(`${label(system, a)} and ${label(system, b)} are already bonded.`);
  for (const atom of [a, b]) dropExclusions(system, atom);
  const before = pairsAround(system, [a, b]);
  addMissing(system, 'bonds', [[a, b]]);
  addMissing(system, 'angles', chainsThrough(system, [a, b], 3));
  const dihedrals = addMissing(system, 'dihedrals', chainsThrough(system, [a, b], 4));
  updatePairs(
    system,
    before,
    dihedrals.map((chain) => [chain[0], chain[3]]),
  );
}

export function label(system: System, id: number): string {
  const { name, residue, residueNumber } = system.atom(id);
  return `atom ${id} (${name} of ${residue} ${residueNumber})`;
}

function isBond({ section, parameters }: Term): boolean {
  if (section === 'constraints') return functionOf(parameters) === 1;
  return section === 'bonds' && CHEMICAL_BONDS.includes(functionOf(parameters));
}

function neighbours(system: System, atom: number): number[] {
  const bonds = system.termsOf(atom).filter((term) => isBond(term) && term.inactiveUnder === undefined);
  return [...new Set(bonds.flatMap(({ atoms }) => atoms))].filter((other) => other !== atom);
}

/** The atoms that are 0, 1, … `most` bonds away, by the shortest way. */
function shells(system: System, atom: number, most: number): number[][] {
  const found = [[atom]];
  while (found.length <= most) {
    const seen = new Set(found.flat());
    const next = new Set(found[found.length - 1].flatMap((inner) => neighbours(system, inner)));
    found.push([...next].filter((other) => !seen.has(other)));
  }
  return found;
}

/** Every chain of `length` bonded atoms that holds one of `atoms`. Each comes in both directions. */
function chainsThrough(system: System, atoms: number[], length: number): number[][] {
  let chains = [...new Set(atoms.flatMap((atom) => shells(system, atom, length - 1).flat()))].map((atom) => [
    atom,
  ]);
  for (let size = 1; size < length; size++) {
    chains = chains.flatMap((chain) =>
      neighbours(system, chain[size - 1])
        .filter((next) => !chain.includes(next))
        .map((next) => [...chain, next]),
    );
  }
  return chains.filter((chain) => atoms.some((atom) => chain.includes(atom)));
}

function termsOn(system: System, kind: string, chain: number[]): Term[] {
  const spellings = [chain.join(), chain.toReversed().join()];
  return system
    .termsOf(chain[0])
    .filter(
      (term) => kindOf(term.section, term.parameters) === kind && spellings.includes(term.atoms.join()),
    );
}

/** Gives the chains that it added, each turned as pdb2gmx would write it. */
function addMissing(system: System, section: string, chains: number[][]): number[][] {
  if (chains.length === 0) return [];
  const usual = system.usualFunction(chains[0][0], section) ?? 0;
  const fits = section === 'bonds' ? CHEMICAL_BONDS.includes(usual) : usual > 0;
  const parameters = String(fits ? usual : DEFAULT_FUNCTIONS[section]);
  const added: number[][] = [];
  for (const chain of chains) {
    const isThere = (term: Term): boolean =>
      term.inactiveUnder === undefined && (section !== 'bonds' || isBond(term));
    if (termsOn(system, section, chain).some(isThere)) continue;
    const [left, right] = chain.length === 4 ? [chain[1], chain[2]] : [chain[0], chain[chain.length - 1]];
    const atoms = left < right ? chain : chain.toReversed();
    system.addTerm({ section, atoms, parameters });
    added.push(atoms);
  }
  return added;
}

/** For each atom whose 1-4 partners a change of bond at `site` can alter, those partners. */
function pairsAround(system: System, site: number[]): Map<number, number[]> {
  const near = site.flatMap((atom) => shells(system, atom, 2).flat());
  return new Map(near.map((atom) => [atom, shells(system, atom, 3)[3]]));
}

/** A pair joins atoms that are three bonds apart by the shortest way, which in a ring is not every dihedral's ends. */
function updatePairs(system: System, before: Map<number, number[]>, wanted: number[][]): void {
  const gained = wanted.filter(([one, other]) => shells(system, one, 3)[3].includes(other));
  for (const [atom, old] of before) {
    const now = shells(system, atom, 3)[3];
    gained.push(...now.filter((other) => !old.includes(other)).map((other) => [atom, other]));
    for (const other of old.filter((partner) => !now.includes(partner)))
      for (const pair of termsOn(system, 'pairs', [atom, other])) system.removeTerm(pair);
  }
  addMissing(system, 'pairs', gained);
}

function dropExclusions(system: System, atom: number): void {
  for (const term of system.termsOf(atom).filter(({ section }) => section === 'exclusions')) {
    system.removeTerm(term);
    const others = term.atoms.filter((other) => other !== atom);
    if (term.atoms[0] !== atom && others.length > 1 && term.inactiveUnder === undefined)
      system.addTerm({ ...term, atoms: others });
  }
}

/** A rigid water has `[ settles ]` on its oxygen in place of bonds. To react, it gets its flexible terms. */
function loosenWater(system: System, atom: number): void {
  const settles = [atom, atom - 1, atom - 2]
    .flatMap((oxygen) => (system.areInOneMolecule(atom, oxygen) ? system.termsOf(oxygen) : []))
    .find(({ section, inactiveUnder }) => section === 'settles' && inactiveUnder === undefined);
  if (!settles) return;
  system.removeTerm(settles);
  const [oxygen] = settles.atoms;
  const chains = {
    bonds: [
      [oxygen, oxygen + 1],
      [oxygen, oxygen + 2],
    ],
    angles: [[oxygen + 1, oxygen, oxygen + 2]],
  };
  for (const [section, ofSection] of Object.entries(chains)) {
    for (const flexible of ofSection.flatMap((chain) => termsOn(system, section, chain).slice(0, 1))) {
      system.removeTerm(flexible);
      system.addTerm(flexible);
    }
    addMissing(system, section, ofSection);
  }
  for (const member of [oxygen, oxygen + 1, oxygen + 2]) dropExclusions(system, member);
}

import { invalid } from '../../../input/fault.js';
import { type Context, isHydrogen, label, templateOf } from '../context.js';
import { chainsAlong, isActive, isChain, isConnected, keyOf, runsAlong, termsOn } from '../graph.js';
import { idsOf } from '../molecules.js';
import type { System } from '../system.js';
import type { Term } from '../topology.js';
import type { Conventions } from './conventions.js';
import { dropExclusions } from './exclusions.js';
import { hydrogenFirst, retypeHydrogen } from './hydrogen.js';
import { pairsAround, updatePairs } from './pairs.js';
import { templateTerms, type WantedTerm } from './template-terms.js';
import { makeWaterFlexible } from './water.js';

/** A new bond between the ids `a` and `b`, with what the templates want around it. */
interface Binding {
  context: Context;
  conventions: Conventions;
  wanted: WantedTerm[];
  a: number;
  b: number;
}

export function checkUnbonded(system: System, a: number, b: number): void {
  if (a === b) throw invalid(`${label(system, a)} cannot bind to itself.`);
  if (system.bondedTo(a).includes(b))
    throw invalid(`${label(system, a)} and ${label(system, b)} are already bonded.`);
}

/** Adds a bond and the terms that run along it, with the templates' parameters where they give any. Atoms are ids. */
export function makeBond(context: Context, conventions: Conventions, a: number, b: number): void {
  const { system, forceField } = context;
  checkUnbonded(system, a, b);
  system.isolate([a, b]);
  for (const atom of [a, b]) makeWaterFlexible(system, atom);
  const moved = forceField.isComplete && hydrogenFirst(context, [a, b]);
  if (moved) retypeHydrogen(context, ...moved);

  const before = pairsAround(system, [a, b]);
  const bond = {
    section: 'bonds',
    atoms: [Math.min(a, b), Math.max(a, b)],
    parameters: String(conventions.functions.bonds),
  };
  system.addTerm(bond);
  // The templates can be laid over the atoms only once the bond is there.
  const wanted = templateTerms(context, [a, b]);
  const listedBond = listed(wanted, 'bonds', bond.atoms).at(-1);
  if (listedBond === undefined) for (const atom of [a, b]) dropExclusions(system, atom);
  else if (listedBond.includes(' ')) system.replaceTerm(bond, listedBond);

  const binding = { context, conventions, wanted, a, b };
  for (const chain of chainsAlong(system, a, b, 3)) addChain(binding, 'angles', chain);
  renewImpropers(binding);
  addDihedrals(binding, listedBond !== undefined);
  addCmap(binding);
  updatePairs(context, conventions, before, wanted);
}

/** The function and parameters of each line that the templates have for these atoms. */
function listed(wanted: WantedTerm[], kind: string, atoms: number[]): string[] {
  return wanted
    .filter((term) => term.kind === kind && keyOf(term.atoms) === keyOf(atoms))
    .map(({ parameters }) => parameters);
}

function addChain(
  { context: { system }, conventions, wanted }: Binding,
  section: string,
  atoms: number[],
): void {
  const usual = conventions.functions[section];
  if (!usual || termsOn(system, section, atoms).some(isActive)) return;
  const own = listed(wanted, section, atoms).filter((parameters) => parameters.includes(' '));
  for (const parameters of own.length > 0 ? own : [String(usual)])
    system.addTerm({ section, atoms, parameters });
}

/** Where a bond has one dihedral about it, the templates say which. Failing them, it is that with the fewest hydrogens. */
function addDihedrals(binding: Binding, isListed: boolean): void {
  const { context, conventions, wanted, a, b } = binding;
  const chains = chainsAlong(context.system, a, b, 4);
  for (const chain of chains)
    if (conventions.hasAllDihedrals || listed(wanted, 'dihedrals', chain).length > 0)
      addChain(binding, 'dihedrals', chain);
  if (conventions.hasAllDihedrals || isListed) return;
  const hydrogens = (chain: number[]): number => chain.filter((id) => isHydrogen(context, id)).length;
  for (const chain of chains.toSorted((one, other) => hydrogens(one) - hydrogens(other)))
    if (!hasDihedralAbout(context.system, chain[1], chain[2])) addChain(binding, 'dihedrals', chain);
}

/** Proper or improper, as pdb2gmx counts them. */
function hasDihedralAbout(system: System, a: number, b: number): boolean {
  return system
    .termsOf(a)
    .some(({ section, atoms }) => section === 'dihedrals' && keyOf(atoms.slice(1, 3)) === keyOf([a, b]));
}

/** Removes the impropers of the two atoms that their templates lack, such as a radical's, and adds those of the new bond. */
function renewImpropers({ context, wanted, a, b }: Binding): void {
  const { system } = context;
  const isKnown = (id: number): boolean => templateOf(context, id)?.atoms.has(system.atom(id).name) ?? false;
  const isStale = ({ section, atoms }: Term): boolean =>
    section === 'dihedrals' &&
    !isChain(system, atoms) &&
    isConnected(system, atoms) &&
    listed(wanted, 'impropers', atoms).length === 0 &&
    atoms.every(isKnown);
  for (const id of [a, b]) for (const term of system.termsOf(id).filter(isStale)) system.removeTerm(term);
  for (const { kind, atoms, parameters } of wanted) {
    const usesBond = kind === 'impropers' && atoms.includes(a) && atoms.includes(b);
    if (usesBond && !termsOn(system, kind, atoms).some(isActive))
      system.addTerm({ section: 'dihedrals', atoms, parameters });
  }
}

function addCmap({ context, wanted, a, b }: Binding): void {
  const { system } = context;
  const own = wanted.filter(({ kind, atoms }) => kind === 'cmap' && runsAlong(atoms, a, b));
  if (own.length === 0 || !usesCmap(context, a)) return;
  for (const { atoms, parameters } of own)
    if (!termsOn(system, 'cmap', atoms).some(isActive))
      system.addTerm({ section: 'cmap', atoms, parameters });
}

/** Not if the educt goes without the cmap terms of its templates, as after `pdb2gmx -nocmap`. */
function usesCmap(context: Context, atom: number): boolean {
  const copy = context.educt.copyOf(atom);
  if (copy.type.terms.some(({ section }) => section === 'cmap')) return true;
  const before = { ...context, system: context.educt };
  return !idsOf(copy).some((id) => templateTerms(before, [id]).some(({ kind }) => kind === 'cmap'));
}

/** Which kinds of term the reacting molecules have, and in which form. Force fields and bead models differ in both. */
import { functionOf, isChemicalBond, kindOf } from '../../../gromacs/molecule.js';
import { type Context, isHydrogen } from '../context.js';
import { isBond, isChain, keyOf, pairPartners } from '../graph.js';
import { type Copy, idsOf } from '../molecules.js';
import type { System } from '../system.js';

export interface Conventions {
  /** For `bonds`, `pairs`, `angles` and `dihedrals`, the function number. Absent for a kind that is not used. */
  functions: Record<string, number | undefined>;
  /** Otherwise a bond has one dihedral about it, as in GROMOS. */
  hasAllDihedrals: boolean;
}

const DEFAULT_FUNCTIONS: Record<string, number> = { bonds: 1, pairs: 1, angles: 1, dihedrals: 9 };
/** An all-atom molecule has a dihedral on each chain of four, and a GROMOS peptide on under half. */
const MOST_CHAINS = 0.75;

export function conventionsOf(context: Context, atoms: number[]): Conventions {
  const { educt, forceField } = context;
  const copies = educt.moleculesOf(atoms);
  const ids = copies.flatMap(idsOf);
  const { counts, dihedrals } = survey(context, copies);
  const chains = (): number => ids.reduce((sum, id) => sum + chainsOfFour(educt, [id]) / 2, 0);
  const { rules } = forceField.residues;

  // A molecule may lack a kind of term only because it is too small for one. Then the force field decides whether
  // the kind is used. Without a force field it is, unless the molecule looks like a bead model.
  const isKnown = (section: string): boolean =>
    forceField.isComplete ? forceField.bondedTypes.has(section) : !seemsBeads(context, ids);
  const mayUse: Record<string, () => boolean> = {
    bonds: () => true,
    angles: () =>
      isKnown('angles') && ids.every((id) => educt.bondedTo(id).length < 2 || educt.isRigidWater(id)),
    dihedrals: () => isKnown('dihedrals') && chains() === 0,
    pairs: () => isKnown('dihedrals') && ids.every((id) => pairPartners(educt, id).length === 0),
  };
  const functions = Object.entries(DEFAULT_FUNCTIONS).map(([kind, standard]) => {
    const usual = [...(counts.get(kind) ?? [])].sort((a, b) => b[1] - a[1]).at(0)?.[0];
    return [kind, usual ?? (mayUse[kind]() ? (rules?.functions[kind] ?? standard) : undefined)];
  });
  const hasAllDihedrals = rules?.hasAllDihedrals ?? dihedrals >= MOST_CHAINS * chains();
  return { functions: Object.fromEntries(functions), hasAllDihedrals };
}

/** How often each kind of term has each function, and how many chains have a proper dihedral. */
function survey(
  { educt }: Context,
  copies: Copy[],
): { counts: Map<string, Map<number, number>>; dihedrals: number } {
  const counts = new Map<string, Map<number, number>>();
  const chains = new Set<string>();
  for (const { type, shift } of copies) {
    for (const { section, fields, atoms, isActive } of type.terms) {
      const parameters = fields[atoms.length] ?? '';
      const number = functionOf(parameters);
      if (!isActive || kindOf(section, parameters) !== section) continue;
      if (section === 'bonds' && !isChemicalBond(section, number)) continue;
      if (section === 'dihedrals') {
        const chain = atoms.map((atom) => atom + shift);
        if (!isChain(educt, chain)) continue;
        chains.add(keyOf(chain));
      }
      const own = counts.get(section) ?? new Map<number, number>();
      counts.set(section, own.set(number, (own.get(number) ?? 0) + 1));
    }
  }
  return { counts, dihedrals: chains.size };
}

/** No hydrogens, and bonds with parameters of their own. */
function seemsBeads(context: Context, ids: number[]): boolean {
  const hasOwnBond = (id: number): boolean =>
    context.educt.termsOf(id).some((term) => isBond(term) && term.parameters.includes(' '));
  return !ids.some((id) => isHydrogen(context, id)) && ids.some(hasOwnBond);
}

/** How many chains of four atoms begin with `start`. */
function chainsOfFour(system: System, start: number[]): number {
  const onward = system.bondedTo(start[start.length - 1]).filter((next) => !start.includes(next));
  return start.length === 3
    ? onward.length
    : onward.reduce((sum, next) => sum + chainsOfFour(system, [...start, next]), 0);
}

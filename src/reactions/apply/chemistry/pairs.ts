/** Keeps `[ pairs ]` to the atoms that are three bonds apart. */
import { type Context, isHydrogen } from '../context.js';
import { isActive, keyOf, pairPartners, termsOn, within } from '../graph.js';
import type { System } from '../system.js';
import type { Conventions } from './conventions.js';
import { dropExclusions, excludedFrom } from './exclusions.js';
import type { WantedTerm } from './template-terms.js';

/** For each atom whose 1-4 partners a change of bond at `site` can alter, those partners. */
export function pairsAround(system: System, site: number[]): Map<number, number[]> {
  return new Map(within(system, site, 2).map((atom) => [atom, pairPartners(system, atom)]));
}

/** Atoms that a template excludes get no pair, as GROMOS does across an aromatic ring. */
export function updatePairs(
  context: Context,
  { functions }: Conventions,
  before: Map<number, number[]>,
  wanted: WantedTerm[],
): void {
  const { system, forceField } = context;
  const excluded = new Set(
    wanted.filter(({ kind }) => kind === 'exclusions').map(({ atoms }) => keyOf(atoms)),
  );
  const hasHydrogenPairs = forceField.residues.rules?.hasHydrogenPairs ?? true;
  for (const [atom, old] of before) {
    const now = pairPartners(system, atom);
    const lost = old.filter((other) => !now.includes(other));
    for (const pair of lost.flatMap((other) => termsOn(system, 'pairs', [atom, other])))
      system.removeTerm(pair);
    dropExclusions(system, atom, lost);
    for (const other of now.filter((partner) => !old.includes(partner))) {
      const atoms = [Math.min(atom, other), Math.max(atom, other)];
      if (termsOn(system, 'pairs', atoms).some(isActive) || excludedFrom(system, atom).includes(other))
        continue;
      if (excluded.has(keyOf(atoms))) continue;
      if (functions.pairs && (hasHydrogenPairs || !atoms.every((id) => isHydrogen(context, id))))
        system.addTerm({ section: 'pairs', atoms, parameters: String(functions.pairs) });
    }
  }
}

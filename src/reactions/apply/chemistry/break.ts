import { invalid } from '../../../input/fault.js';
import { type Context, label } from '../context.js';
import { isBond, isChain, kindIn, runsAlong } from '../graph.js';
import type { System } from '../system.js';
import type { Conventions } from './conventions.js';
import { pairsAround, updatePairs } from './pairs.js';
import { makeWaterFlexible } from './water.js';

export function checkBonded(system: System, a: number, b: number): void {
  if (!system.bondedTo(a).includes(b))
    throw invalid(`There is no bond between ${label(system, a)} and ${label(system, b)}.`);
}

/** Removes a bond and the terms that rest on it, in every `#ifdef` branch. Atoms are ids. */
export function breakBond(context: Context, conventions: Conventions, a: number, b: number): void {
  const { system } = context;
  checkBonded(system, a, b);
  system.isolate([a]);
  makeWaterFlexible(system, a);
  const before = pairsAround(system, [a, b]);
  const shared = system.termsOf(a).filter(({ atoms }) => atoms.includes(b));
  const lost = shared.filter((term) => {
    const kind = kindIn(system, term);
    // In a ring of three or four, a chain can hold both atoms without running along their bond.
    if (['angles', 'dihedrals', 'cmap'].includes(kind))
      return runsAlong(term.atoms, a, b) || !isChain(system, term.atoms);
    if (kind === 'impropers' || isBond(term)) return true;
    if (kind !== 'pairs' && kind !== 'exclusions')
      system.notes.push(
        `The term ${term.atoms.join('-')} of [ ${term.section} ] spans the broken bond and is kept.`,
      );
    return false;
  });
  for (const term of lost) system.removeTerm(term);
  updatePairs(context, conventions, before, []);
}

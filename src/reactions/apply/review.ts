import { bondsDue } from './chemistry/valence.js';
import { type Context, label, reactingAtoms, templateOf } from './context.js';
import { kindIn } from './graph.js';
import type { Atom } from './topology.js';

export interface ReviewedAtom extends Atom {
  reason: string;
}

/** The atoms that reacted and did not end up as a template has them, so that their type or charge may not fit. */
export function atomsToReview(context: Context): ReviewedAtom[] {
  const { system, changes } = context;
  const fits = (id: number): boolean => {
    const { name, type } = system.atom(id);
    return (
      templateOf(context, id)?.atoms.get(name)?.type === type &&
      system.bondedTo(id).length === bondsDue(context, id)
    );
  };
  return reactingAtoms(context)
    .filter((id) => !fits(id))
    .map((id) => {
      const events = changes
        .filter(({ atoms }) => atoms.includes(id))
        .map(
          ({ isBind, atoms: [a, b] }) =>
            `${isBind ? 'Gained a' : 'Lost its'} bond to ${label(system, a === id ? b : a)}.`,
        );
      if (system.termsOf(id).some((term) => kindIn(system, term) === 'impropers'))
        events.push('Its improper dihedrals may no longer fit.');
      return { ...system.atom(id), reason: events.join(' ') };
    });
}

/** The atoms with a new type, name, residue, charge or mass. */
export function editedAtoms({ system }: Context): { from: Atom; to: Atom }[] {
  return [...system.editedAtoms]
    .sort(([a], [b]) => a - b)
    .map(([id, from]) => ({ from, to: system.atom(id) }))
    .filter(({ from, to }) => JSON.stringify(from) !== JSON.stringify(to));
}

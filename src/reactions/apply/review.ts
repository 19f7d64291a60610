import { kindOf } from '../../gromacs/molecule.js';
import { Bind, BondOperation, type RecipeStep } from '../steps.js';
import { label } from './bonding.js';
import type { System } from './system.js';
import type { Atom } from './topology.js';

export interface Review {
  /** The atoms that the reaction leaves with fewer bonds than they had. */
  radicals: number[];
  /** The atoms whose type or charge may no longer fit, since only a force field could choose new ones. */
  review: (Atom & { reason: string })[];
}

export function reviewBonds(steps: readonly RecipeStep[], system: System): Review {
  const histories = new Map<number, { gained: number; events: string[] }>();
  for (const step of steps.filter((candidate) => candidate instanceof BondOperation)) {
    const ids = [step.atomIx1 + 1, step.atomIx2 + 1];
    for (const [id, partner] of [ids, ids.toReversed()]) {
      const history = histories.get(id) ?? { gained: 0, events: [] };
      history.gained += step instanceof Bind ? 1 : -1;
      history.events.push(
        `${step instanceof Bind ? 'Gained a' : 'Lost its'} bond to ${label(system, partner)}.`,
      );
      histories.set(id, history);
    }
  }
  const hasImproper = (id: number): boolean =>
    system.termsOf(id).some(({ section, parameters }) => kindOf(section, parameters) === 'impropers');
  const sorted = [...histories].sort(([a], [b]) => a - b);
  return {
    radicals: sorted.filter(([, { gained }]) => gained < 0).map(([id]) => id),
    review: sorted.map(([id, { events }]) => ({
      ...system.atom(id),
      reason: [...events, ...(hasImproper(id) ? ['Its improper dihedrals may no longer fit.'] : [])].join(
        ' ',
      ),
    })),
  };
}

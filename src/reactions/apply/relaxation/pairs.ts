/**
 * Exclusions cannot change during a run. So two atoms whose relation does are excluded throughout, and get a pair
 * with the Lennard-Jones parameters of each state.
 */
import type { LennardJones } from '../../../gromacs/force-field/atom-types.js';
import { excludedFrom } from '../chemistry/exclusions.js';
import { type Context, isHydrogen, reactingAtoms, typesOf } from '../context.js';
import { distancesFrom, isActive, termsOn } from '../graph.js';
import type { System } from '../system.js';

/** AMBER's H1, for a polar hydrogen that has no repulsion of its own and would fall into a charge. */
const HYDROGEN: LennardJones = { sigma: 0.247135, epsilon: 0.0656888 };

type Relation = 'excluded' | 'pair' | 'apart';

export function mixPairs(context: Context, mixed: System): void {
  const { educt, system } = context;
  const eitherState = (id: number): number[] => [...educt.bondedTo(id), ...system.bondedTo(id)];
  const reachOf = (id: number): number => system.copyOf(id).type.excludedBonds;
  const reacting = reactingAtoms(context);
  const near = distancesFrom(reacting, Math.max(3, ...reacting.map(reachOf)), eitherState);
  const isRetyped = (id: number): boolean => educt.atom(id).type !== system.atom(id).type;

  for (const one of [...near.keys()].sort((a, b) => a - b)) {
    for (const [other, distance] of distancesFrom([one], Math.max(3, reachOf(one)), eitherState)) {
      if (other <= one || !near.has(other)) continue;
      const atoms = [one, other];
      const [a, b] = [educt, system].map((state) => relationIn(state, one, other));
      // With both the lost and the new bonds there, grompp excludes some atoms that neither state does.
      const changes =
        a !== b || (a === 'apart' && distance <= reachOf(one)) || (a === 'pair' && atoms.some(isRetyped));
      const columns = changes
        ? [columnsOf(context, educt, atoms, a), columnsOf(context, system, atoms, b)]
        : [];
      if (!columns[0] || !columns[1]) continue;
      for (const pair of termsOn(mixed, 'pairs', atoms)) mixed.removeTerm(pair);
      const numbers = [...columns[0], ...columns[1]].map((value) => Number(value.toPrecision(6)));
      mixed.addTerm({ section: 'pairs', atoms, parameters: `1 ${numbers.join(' ')}` });
      mixed.addTerm({ section: 'exclusions', atoms, parameters: '' });
    }
  }
}

/** In nm: where the Lennard-Jones potential of the educt's types is lowest. */
export function contactDistance(context: Context, atoms: number[]): number {
  return 1.12 * (fullLennardJones(context, context.educt, atoms)?.sigma || HYDROGEN.sigma);
}

function fullLennardJones(context: Context, state: System, atoms: number[]): LennardJones | undefined {
  const { atomTypes } = context.forceField;
  const types = typesOf(state, atoms);
  return atomTypes.between(types[0], types[1], (type) => {
    const own = atomTypes.get(type)?.lennardJones;
    return own?.epsilon === 0 && isHydrogen(context, atoms[types.indexOf(type)]) ? HYDROGEN : own;
  });
}

function relationIn(state: System, one: number, other: number): Relation {
  if (termsOn(state, 'pairs', [one, other]).some(isActive)) return 'pair';
  const isNear = distancesFrom([one], state.copyOf(one).type.excludedBonds, state.bondedTo).has(other);
  return isNear || excludedFrom(state, one).includes(other) ? 'excluded' : 'apart';
}

function columnsOf(
  context: Context,
  state: System,
  atoms: number[],
  relation: Relation,
): number[] | undefined {
  if (relation === 'excluded') return [0, 0];
  const { forceField } = context;
  const types = typesOf(state, atoms);
  const own = termsOn(state, 'pairs', atoms).find((pair) => isActive(pair) && pair.parameters.includes(' '));
  if (own) return forceField.parametersOf('pairs', own.parameters, types)?.[0].slice(0, 2);
  const full = fullLennardJones(context, state, atoms);
  const found = relation === 'pair' ? forceField.atomTypes.ofPair(types[0], types[1], full) : full;
  return found && forceField.atomTypes.toColumns(found);
}

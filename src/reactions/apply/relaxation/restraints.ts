/**
 * A Morse potential hardly pulls from afar. With it alone, a loose hydrogen drifts off before its new bond can catch
 * it, and takes its exclusions beyond the cut-off, where mdrun stops. So a distance restraint keeps the atoms of each
 * bond near.
 */
import type { Context } from '../context.js';
import type { System } from '../system.js';
import { contactDistance } from './pairs.js';

/** In nm: how far beyond contact the atoms of a broken bond are free, and over what length the force then builds up. */
const SLACK = 0.1;
const RAMP = 0.1;

export function addRestraints(context: Context, mixed: System): void {
  const { system, changes } = context;
  if (changes.length === 0) return;
  const taken = mixed
    .copyOf(changes[0].atoms[0])
    .type.terms.filter(({ section }) => section === 'distance_restraints')
    .map(({ fields }) => Number(fields[3]));
  const firstLabel = Math.max(-1, ...taken) + 1;
  for (const [index, { atoms }] of changes.entries()) {
    const isBonded = system.bondedTo(atoms[0]).includes(atoms[1]);
    const free = contactDistance(context, atoms) + (isBonded ? 0 : SLACK);
    const bounds = [0, free, free + RAMP].map((distance) => distance.toFixed(3));
    mixed.addTerm({
      section: 'distance_restraints',
      atoms,
      parameters: `1 ${firstLabel + index} 1 ${bounds.join(' ')} 1`,
    });
  }
}

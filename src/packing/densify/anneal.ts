/**
 * Simulated annealing, by Langevin dynamics. Balls that have jammed are shaken, less and less, and so
 * settle about 2% closer than descent alone can bring them.
 */
import { isPlainBalls } from '../../geometry/shape.js';
import type { Plan } from '../../recipe/plan.js';
import type { ParticleSystem } from './particle-system.js';

/** In place of the descent's momentum and gain. */
export const THERMOSTAT = { momentum: 0.98, mobility: 0.15 };
/** The overlap per body that annealing can undo: a root mean square, as a share of the radius. */
export const CURABLE_STRAIN = 0.028;

/** The second run closes the holes of those that had to go after the first. */
const RUN_STEPS = [2000, 800];
/** For one run. Larger systems are not annealed, since fewer steps would gain little. */
const MOST_BALL_STEPS = 5e7;
/** The typical move in a step along an axis, as a share of a body's smallest radius. */
const SPEED = { first: 0.022, last: 0.009 };

export interface Annealing {
  /** Counted from 0. */
  run: number;
  firstStep: number;
}

/** Nothing once all runs are over, where they would cost too much, or where bodies were added to a membrane. */
export function nextAnnealing(
  { members }: Plan,
  system: ParticleSystem,
  last: Annealing | undefined,
  firstStep: number,
): Annealing | undefined {
  const run = last ? last.run + 1 : 0;
  if (run === RUN_STEPS.length || RUN_STEPS[0] * system.owners.length > MOST_BALL_STEPS) return undefined;
  const suits = system.members.every(
    (member, index) =>
      isPlainBalls(members[member].shape) &&
      (members[member].region === 'interior' || system.extras[index] === 0),
  );
  return suits ? { run, firstStep } : undefined;
}

/** The greatest random kick in a step, which keeps up the speed against friction; 0 once the run is over. */
export function kickAt({ run, firstStep }: Annealing, step: number): number {
  const progress = (step - firstStep) / RUN_STEPS[run];
  const speed = SPEED.first + progress * (SPEED.last - SPEED.first);
  return progress < 1 ? speed * Math.sqrt(3 * (1 - THERMOSTAT.momentum ** 2)) : 0;
}

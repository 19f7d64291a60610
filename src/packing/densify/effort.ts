/**
 * Bounds the work that goes to bodies which cannot all fit. Relaxing them until they jam takes
 * thousands of steps, and gains only the last few per cent.
 */
import { isPlainBalls } from '../../geometry/shape.js';
import { partsPerCopy } from '../../recipe/capacity.js';
import type { Member } from '../../recipe/plan.js';
import type { PackingState } from '../state/packing-state.js';
import { isMovable } from './movable.js';
import type { ParticleSystem } from './particle-system.js';
import { overload } from './prospects.js';

/** Against a step of a ball: one of any other part, and what sliding over a membrane adds. */
const STEP_COSTS = { form: 200, sliding: 1 };
/** In steps of a ball. In two dimensions a crowd spreads far more slowly, so waiting gains less. */
const BUDGETS = { volume: 4e7, membrane: 8e6, leaflet: 1e8, undecided: 3e8 };
/** Added bodies take this many steps to work their way in, and as many again to come clear. */
export const SPREADING_STEPS = 54;
/** A volume's capacity is the less certain: bodies may reach out of it, and small ones fill the gaps of large ones. */
const HOPELESS_OVERLOAD = { volume: 1.2, membrane: 1 };

/** The members of a system that will fall short. */
export interface Hopeless {
  members: boolean[];
  /** The share of the budget that a step takes. */
  effort: number;
}

/** Those whose region cannot hold its request; or, once the system has jammed, all that were added to. */
export function hopelessIn(state: PackingState, system: ParticleSystem, isJammed: boolean): Hopeless {
  const members = state.plan.members.map((_, index) => isOverloaded(state, index));
  for (let index = 0; isJammed && index < system.count; index++)
    members[system.members[index]] ||= system.extras[index] === 1;
  const efforts = state.plan.members.map((member, index) =>
    members[index] ? stepCost(member) / BUDGETS[kindOf(member)] : 0,
  );
  return { members, effort: system.members.reduce((sum, member) => sum + efforts[member], 0) };
}

/** The steps after which costly bodies on a membrane count as jammed. Whether they fit would take minutes to find out. */
export function mostStepsOn({ plan }: PackingState, { members, extras }: ParticleSystem): number {
  const costs = plan.members.map((member) =>
    kindOf(member) === 'membrane' && !isPlainBalls(member.shape) ? stepCost(member) : 0,
  );
  const isAddedTo = members.some((member, index) => extras[index] === 1 && costs[member] > 0);
  return isAddedTo ? BUDGETS.undecided / members.reduce((sum, member) => sum + costs[member], 0) : Infinity;
}

/** So many costly bodies are left as they were inserted: on a membrane that cannot hold them, and in a leaflet, which has `lipids` for that. */
export function isBeyondBudget(state: PackingState, index: number): boolean {
  const member = state.plan.members[index];
  const leastWork = 2 * SPREADING_STEPS * state.populations[index].placed * stepCost(member);
  if (member.region.endsWith('leaflet') && !isPlainBalls(member.shape) && leastWork > BUDGETS.leaflet)
    return true;
  return kindOf(member) === 'membrane' && leastWork > BUDGETS.volume && isOverloaded(state, index);
}

function isOverloaded(state: PackingState, index: number): boolean {
  const { plan } = state;
  return isMovable(plan, index) && overload(state, index) > HOPELESS_OVERLOAD[kindOf(plan.members[index])];
}

function kindOf({ region }: Member): 'volume' | 'membrane' {
  return region === 'interior' ? 'volume' : 'membrane';
}

function stepCost(member: Member): number {
  const perPart = isPlainBalls(member.shape) ? 1 : STEP_COSTS.form;
  return partsPerCopy(member) * perPart + (kindOf(member) === 'membrane' ? STEP_COSTS.sliding : 0);
}

/**
 * The work budget of densifying. Relaxing bodies that cannot all fit until they jam takes thousands of
 * steps, and gains only the last few per cent. Work is counted in steps of one ball.
 */
import { isPlainBalls } from '../../geometry/shape.js';
import { partsPerCopy } from '../../recipe/capacity.js';
import type { Member } from '../../recipe/plan.js';
import type { PackingState } from '../state/packing-state.js';
import { isMovable } from './movable.js';
import { overload } from './overload.js';
import type { ParticleSystem } from './particle-system.js';

/** The work in a step of a part that is no ball, and what sliding over a membrane adds for a body. */
const STEP_WORK = { form: 200, sliding: 1 };
/** The most work before each way of giving up. "Costly" bodies are those with other parts than balls. */
const MOST_WORK = {
  /** If the shortest wave takes more, a member is left as it was inserted. A leaflet has `lipids` for that. */
  skipped: { overloadedMembrane: 4e7, costlyLeaflet: 1e8 },
  /** Then costly bodies on a membrane count as jammed. Whether they fit would take minutes to find out. */
  jammed: 3e8,
  /** Then the hopeless members are thinned out. In two dimensions a crowd spreads far more slowly, so waiting gains less. */
  thinned: { volume: 4e7, membrane: 8e6 },
};
/** Added bodies take this many steps to work their way in, and as many again to come clear. */
export const SPREADING_STEPS = 54;
/** A volume's capacity is the less certain: bodies may reach out of it, and small ones fill the gaps of large ones. */
const HOPELESS_OVERLOAD = { volume: 1.2, membrane: 1 };

export interface Budget {
  /** Per member: it will fall short. Its region cannot hold the request, or it was added to a system that has jammed. */
  hopeless: boolean[];
  /** The share of the work for the hopeless members that a step takes. */
  effortPerStep: number;
  /** After this many steps, the system counts as jammed. */
  mostSteps: number;
}

export function budgetOf(state: PackingState, system: ParticleSystem, isJammed: boolean): Budget {
  const { members } = state.plan;
  const isAddedTo = members.map(() => false);
  for (let index = 0; index < system.count; index++)
    isAddedTo[system.members[index]] ||= system.extras[index] === 1;
  const overBodies = (perMember: number[]): number =>
    system.members.reduce((sum, member) => sum + perMember[member], 0);

  const hopeless = members.map((_, index) => isOverloaded(state, index) || (isJammed && isAddedTo[index]));
  const efforts = members.map((member, index) =>
    hopeless[index] ? workPerStep(member) / MOST_WORK.thinned[kindOf(member)] : 0,
  );
  const costlyWork = members.map((member) => (isCostlyOnMembrane(member) ? workPerStep(member) : 0));
  const isLimited = !isJammed && costlyWork.some((work, index) => work > 0 && isAddedTo[index]);
  return {
    hopeless,
    effortPerStep: overBodies(efforts),
    mostSteps: isLimited ? MOST_WORK.jammed / overBodies(costlyWork) : Infinity,
  };
}

/** Is a member not to be added to at all? */
export function isBeyondBudget(state: PackingState, index: number): boolean {
  const member = state.plan.members[index];
  const work = 2 * SPREADING_STEPS * state.populations[index].placed * workPerStep(member);
  const { costlyLeaflet, overloadedMembrane } = MOST_WORK.skipped;
  if (work > costlyLeaflet && member.region.endsWith('leaflet') && isCostlyOnMembrane(member)) return true;
  return work > overloadedMembrane && kindOf(member) === 'membrane' && isOverloaded(state, index);
}

function isOverloaded(state: PackingState, index: number): boolean {
  const { plan } = state;
  return isMovable(plan, index) && overload(state, index) > HOPELESS_OVERLOAD[kindOf(plan.members[index])];
}

function isCostlyOnMembrane(member: Member): boolean {
  return kindOf(member) === 'membrane' && !isPlainBalls(member.shape);
}

function kindOf({ region }: Member): 'volume' | 'membrane' {
  return region === 'interior' ? 'volume' : 'membrane';
}

/** Of one copy. */
function workPerStep(member: Member): number {
  const perPart = isPlainBalls(member.shape) ? 1 : STEP_WORK.form;
  return partsPerCopy(member) * perPart + (kindOf(member) === 'membrane' ? STEP_WORK.sliding : 0);
}

import type { Fault } from '../../input/fault.js';
import { summariseWarnings, warningOf } from '../../input/warnings.js';
import { EXTERIOR, type Member, type Plan } from '../../recipe/plan.js';
import { holdsBox, isMuchCut } from '../../recipe/resolve/review/box.js';
import { coincidentWith } from '../../recipe/resolve/review/coincidence.js';
import { isBeyondBudget } from '../densify/budget.js';
import { isMovable } from '../densify/movable.js';
import { mayDensifyHelp } from '../densify/overload.js';
import type { PackingState } from '../state/packing-state.js';
import { STOP } from '../state/population.js';

/** So many copies in a leaflet may be meant as its lipids. */
const LIPID_LIKE = 1000;

/** A warning for each member that did not all fit: how many did, why no more, and what would help. */
export function describeShortfalls(state: PackingState): Fault[] {
  const { plan, populations } = state;
  const warnings = plan.members.flatMap((member, index) => {
    const requested = state.requested(index);
    const { placed, stops } = populations[index];
    if (placed === requested) return [];
    const stop = stops.find((reason) => reason !== 0);
    const isTooMany = isMovable(plan, index) && isBeyondBudget(state, index);
    const undensified = plan.densify && isTooMany ? ' There are too many to densify.' : '';
    const why = stop
      ? explain(plan, member, stop, placed, mayDensifyHelp(state, index) && !isTooMany)
      : `not every copy of "${plan.members[member.host].name}" was placed. Make room for those first.`;
    return [
      warningOf(
        { ...member.source, message: `${placed} of ${requested} fit: ${why}${undensified}` },
        'shortfall',
      ),
    ];
  });
  return summariseWarnings(warnings);
}

function explain(plan: Plan, member: Member, stop: number, placed: number, advisesDensify: boolean): string {
  const { name, host, region, mode } = member;
  const home = host === EXTERIOR ? 'the box' : `"${plan.members[host].name}"`;
  const where = `"${name}" ${region === 'interior' ? 'in' : 'on'} ${home}`;
  if (stop === STOP.partners) {
    const help =
      mode.kind === 'close' ? 'use the mode "random"' : 'add partners, or lower the binding probability';
    return `no partner of ${where} has room beside it. Ask for fewer, ${help}.`;
  }
  if (mode.kind === 'fibre' && (stop === STOP.growing || stop === STOP.closing)) {
    const finding =
      stop === STOP.growing
        ? `growing failed: no room was found for the whole length of ${where}`
        : `closing failed: ${where} grew to its length, but its ends did not meet`;
    const options = [
      placed > 0 && 'ask for fewer',
      'shorten it',
      mode.bendYields ? 'lower its "uLength"' : 'raise its "marge"',
      member.priority >= 0 && plan.members.length > 2 && 'give it a negative "priority"',
    ];
    return `${finding}. Enlarge ${home}, or ${options.filter(Boolean).join(', or ')}.`;
  }
  if (mode.kind === 'lipid')
    return `the curvature of ${home}, or the width of "${name}", leaves too little room in the ${region.replace('_', ' ')}. Raise "area_per_lipid"${member.shape.kind === 'atoms' ? ', or lower "atom_radius"' : ''}.`;
  if (stop === STOP.sites) {
    const help = mode.kind === 'tile' ? `enlarge ${home}` : 'lower "spacing"';
    return `no free ${mode.kind === 'tile' ? 'tile' : 'lattice point'} is left for ${where}. Ask for fewer, or ${help}.`;
  }
  const noRoom =
    stop === STOP.full ? `there is no ${placed > 0 ? 'more ' : ''}room for` : 'many tries found no room for';
  const finding = stop === STOP.jammed ? 'densifying jammed, with no more room for' : noRoom;
  return `${finding} ${where}. ${obstacle(plan, member, placed) ?? remedies(plan, member, home, placed, advisesDensify)}`;
}

/** What leaves no room whatever the count, so that nothing else would help. */
function obstacle({ members, space }: Plan, member: Member, placed: number): string | undefined {
  if (placed > 0) return undefined;
  const around = members.find((other) => other.host === member.host && holdsBox(other, space.box));
  if (around) return `Enlarge the box, which lies wholly inside "${around.name}".`;
  const host: Member | undefined = members[member.host];
  if (!host) return undefined;
  const twin = coincidentWith(host, members);
  if (twin) return `Move "${twin.name}", which coincides with it.`;
  const isTooLarge = member.region === 'interior' && member.measures.leastVolume > host.measures.volume;
  return isMuchCut(host, space) && !isTooLarge
    ? `Enlarge the box, which leaves out too much of "${host.name}".`
    : undefined;
}

function remedies(plan: Plan, member: Member, home: string, placed: number, advisesDensify: boolean): string {
  const { members, space } = plan;
  const host: Member | undefined = members[member.host];
  const mayBeCut = host && !host.membrane?.fixedAt && !space.wholeInBox;
  const isCut = host !== undefined && placed > 0 && isMuchCut(host, space);
  const options = [
    placed > 0 ? 'Ask for fewer' : 'Make it smaller',
    isCut ? `enlarge the box, which cuts ${home}` : `enlarge ${home}`,
    advisesDensify && 'set "densify"',
    member.region.endsWith('leaflet') && placed > LIPID_LIKE && `make it one of the "lipids" of ${home}`,
    member.membraneGap > 0 && members.some(({ membrane }) => membrane) && 'lower its "cutoff_surface"',
    member.gradients.length > 0 && 'widen its gradient',
    member.wallGap > 0 && 'lower its "cutoff_boundary"',
    member.region === 'interior' &&
      member.jitter.some((share, axis) => share < 1 && !space.flat[axis]) &&
      'raise its "max_jitter"',
    member.priority >= 0 && members.length > 1 && !member.membrane && 'give it a negative "priority"',
    mayBeCut && 'set "box_containment" to "whole" if the box cuts the compartment',
  ].filter(Boolean);
  return `${options.slice(0, -1).join(', ')} or ${options.at(-1)}.`;
}

import type { Fault } from '../../input/fault.js';
import { EXTERIOR, type Member, type Plan } from '../../recipe/plan.js';
import { mayDensifyHelp } from '../densify/prospects.js';
import type { PackingState } from '../state/packing-state.js';
import { STOP } from '../state/population.js';

/** So many copies in a leaflet may be meant as its lipids. */
const LIPID_LIKE = 1000;

/** A warning for each member that did not all fit: how many did, why no more, and what would help. */
export function describeShortfalls(state: PackingState): Fault[] {
  const { plan, populations } = state;
  return plan.members.flatMap((member, index) => {
    const requested = state.requested(index);
    const { placed, stops } = populations[index];
    if (placed === requested) return [];
    const stop = stops.find((reason) => reason !== 0);
    const why = stop
      ? explain(plan, member, stop, placed, mayDensifyHelp(state, index))
      : `not every copy of "${plan.members[member.host].name}" was placed. Make room for those first.`;
    return [{ ...member.source, message: `${placed} of ${requested} fit: ${why}` }];
  });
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
  return `${finding} ${where}. ${remedies(plan, member, home, placed, advisesDensify)}`;
}

function remedies(plan: Plan, member: Member, home: string, placed: number, advisesDensify: boolean): string {
  const { members, space } = plan;
  const host: Member | undefined = members[member.host];
  const mayBeCut = host && !host.membrane?.fixedAt && !space.wholeInBox;
  const options = [
    placed > 0 ? 'Ask for fewer' : 'Make it smaller',
    `enlarge ${home}`,
    advisesDensify && 'set "densify"',
    member.region.endsWith('leaflet') && placed > LIPID_LIKE && `make it one of the "lipids" of ${home}`,
    member.membraneGap > 0 && members.some(({ membrane }) => membrane) && 'lower its "cutoff_surface"',
    member.gradients.length > 0 && 'widen its gradient',
    member.wallGap > 0 && 'lower its "cutoff_boundary"',
    member.jitter.some((share, axis) => share < 1 && !space.flat[axis]) && 'raise its "max_jitter"',
    member.priority >= 0 && members.length > 1 && !member.membrane && 'give it a negative "priority"',
    mayBeCut && 'set "box_containment" to "whole" if the box cuts the compartment',
  ].filter(Boolean);
  return `${options.slice(0, -1).join(', ')} or ${options.at(-1)}.`;
}

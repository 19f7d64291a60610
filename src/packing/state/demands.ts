import { Random } from '../../geometry/random.js';
import { ballVolume } from '../../geometry/shape.js';
import type { Solid } from '../../geometry/solid.js';
import { sidesOf } from '../../geometry/vector.js';
import { mostThatFit, partsPerCopy, reachRange, skinOf } from '../../recipe/capacity.js';
import { EXTERIOR, type Member, type Plan, totalCount } from '../../recipe/plan.js';
import { drawValue } from '../schedule/draws.js';
import type { Demand } from './levels.js';

/** How full its surroundings are taken to be, for a member that is not spread evenly. */
const CROWDED = 0.3;
const SIZE_SAMPLE = 128;

export function capacitiesOf({ members, space }: Plan, counts: number[]): number[] {
  return members.map((member, index) =>
    Math.min(totalCount(members, index, counts), mostThatFit(member, space)),
  );
}

/** What a member's copies will ask of a grid. */
export function demandsOf(
  plan: Plan,
  member: Member,
  model: Solid[],
  wanted: number,
  capacity: number,
): Demand[] {
  const { mode, gradients, region, sizeOptions, measures } = member;
  const isSpreadOut = mode.kind === 'scatter' && gradients.length === 0 && region === 'interior';
  const density = isSpreadOut ? Math.min(wanted, capacity) / roomFor(plan, member) : 0;
  const demand = (radius: number, count: number, volume: number): Demand => ({
    radius,
    count,
    density,
    crowdedDensity: isSpreadOut && model.length === 1 ? 0 : CROWDED / volume,
  });
  if (!sizeOptions) {
    const count = (capacity * partsPerCopy(member)) / model.length;
    return model.map(({ radius }) => demand(radius, count, measures.volume / partsPerCopy(member)));
  }
  // Any fixed stream gives a fair sample. Few spheres are as large as the largest may be.
  const random = new Random();
  const sample = Array.from({ length: SIZE_SAMPLE }, () => drawValue(sizeOptions, random) + skinOf(member));
  return [reachRange(member)[1], ...sample].map((radius) => ({
    ...demand(radius, capacity / SIZE_SAMPLE, ballVolume(radius)),
    density: density / SIZE_SAMPLE,
  }));
}

function roomFor({ members, space }: Plan, member: Member): number {
  const [, reach] = reachRange(member);
  const boxVolume = sidesOf(space.box).reduce((volume, side) => volume * Math.max(side, 4 * reach), 1);
  if (member.host === EXTERIOR) return boxVolume;
  const host = members[member.host];
  return Math.min(boxVolume, host.sizeOptions ? ballVolume(reachRange(host)[0]) : host.measures.volume);
}

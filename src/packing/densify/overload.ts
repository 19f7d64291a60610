/** Estimates whether a request can fit, from the density at which random packings jam. */
import { ballVolume, partsOf } from '../../geometry/shape.js';
import { unionVolume } from '../../geometry/volume.js';
import { EXTERIOR, type Member } from '../../recipe/plan.js';
import { meanCubeOf } from '../../recipe/resolve/distribution.js';
import { RegionSizes } from '../../recipe/resolve/region-sizes.js';
import type { PackingState } from '../state/packing-state.js';
import { isMovable } from './movable.js';

/** The shares of a volume, a membrane and a flat box at which it jams, for one kind of body. A mix of sizes gets a little further. */
const JAMS_AT = { volume: 0.64, area: 0.78, slice: 0.82, mixed: 1.1 };

/** What is asked of a member's region, against what densifying can put there. Above 1, not all will fit. */
export function overload(state: PackingState, index: number): number {
  const { members, space } = state.plan;
  const { host, region } = members[index];
  return state.memo(`overload ${host} ${region}`, () => {
    const sizes = state.memo('region sizes', () => new RegionSizes(members, space));
    const contents = [...members.keys()].filter(
      (other) =>
        members[other].host === host &&
        members[other].region === region &&
        !members[other].membrane &&
        state.counts[other] > 0,
    );
    const isMixed = contents.length > 1 || members[index].sizeOptions !== undefined;
    const inVolume = (member: Member): number =>
      space.flat.includes(true)
        ? (Math.PI * Math.max(0, member.measures.core) ** 2 * space.spacing) / JAMS_AT.slice
        : matterOf(member) / JAMS_AT.volume;
    const each = (member: Member): number =>
      region === 'interior'
        ? inVolume(member) / sizes.ownVolume(host)
        : footprintOf(member, members[host], isMixed) / sizes.area(host) / JAMS_AT.area;
    const asked = contents.reduce((sum, other) => sum + state.counts[other] * each(members[other]), 0);
    return asked / (isMixed ? JAMS_AT.mixed : 1);
  });
}

/** Whether to advise it for a member that fell short. A body that fits nowhere gains nothing by it. */
export function mayDensifyHelp(state: PackingState, index: number): boolean {
  const { plan, populations } = state;
  const { host, measures } = plan.members[index];
  const isTooLarge =
    populations[index].placed === 0 &&
    host !== EXTERIOR &&
    measures.core >= plan.members[host].measures.smallestRadius;
  const hasCompany = populations.some(({ placed }, other) => placed > 0 && isMovable(plan, other));
  return !plan.densify && isMovable(plan, index) && hasCompany && !isTooLarge && overload(state, index) <= 1;
}

function matterOf({ shape, sizeOptions, measures }: Member): number {
  if (sizeOptions) return ballVolume(1) * meanCubeOf(sizeOptions);
  return shape.kind === 'fibre' ? measures.volume : unionVolume(partsOf(shape));
}

/** The least that it takes of the middle of its membrane. Bodies of one kind are all widest at one height. */
function footprintOf(
  { shape, measures, region, sizeOptions }: Member,
  host: Member,
  isMixed: boolean,
): number {
  if (sizeOptions) return 0;
  const balls = isMixed ? [] : partsOf(shape).filter(({ form }) => !form);
  const width = Math.max(0, measures.core, ...balls.map(({ radius }) => radius));
  const height =
    region === 'surface'
      ? measures.reach - width
      : region === 'outer_leaflet'
        ? 2 * measures.reach - width
        : 0;
  return (Math.PI * width ** 2) / (1 + height / host.measures.reach) ** 2;
}

/** Compartments with a given place that the box does not hold. */

import {
  AXES,
  type Bounds,
  boundsOf,
  intersection,
  perAxis,
  sidesOf,
  vector,
} from '../../../geometry/vector.js';
import { EXTERIOR, type Member, type Space } from '../../plan.js';
import { roundOff } from '../../units.js';
import { roundedOutwards, solidOfCompartment, worldBounds } from '../bounds.js';
import type { Listing } from '../composition.js';

/** Of a compartment's size: what it may stick out by through rounding alone. */
const TOLERANCE = 1e-4;

/** As a share of the volume of its bounds. */
const MOSTLY_IN_BOX = 0.85;

/** The axes on which it reaches out of the box. A flat box is meant as a slice, so there it must lie wholly aside. */
function cutAxes(member: Member, { box, flat }: Space): number[] {
  const bounds = worldBounds(member);
  if (!bounds) return [];
  const shared = sidesOf(intersection(bounds, box));
  const excess = (axis: number): number =>
    Math.max(box[0][axis] - bounds[0][axis], bounds[1][axis] - box[1][axis]);
  return AXES.filter((axis) =>
    flat[axis] ? shared[axis] < 0 : excess(axis) > TOLERANCE * member.measures.reach,
  );
}

/** Whether the box cuts off so much of it that the remedy for a lack of room is a larger box, not a larger compartment. */
export function isMuchCut(member: Member, space: Space): boolean {
  const bounds = worldBounds(member);
  if (!bounds) return false;
  const [whole, shared] = [bounds, intersection(bounds, space.box)].map(sidesOf);
  return (
    cutAxes(member, space).reduce((share, axis) => share * Math.max(0, shared[axis] / whole[axis]), 1) <
    MOSTLY_IN_BOX
  );
}

/** Only of the outermost compartments, since the same advice serves those within them. */
export function warnOfBox(members: Member[], listings: Listing[], space: Space): void {
  const cut = [...members.keys()].filter(
    (index) =>
      members[index].host === EXTERIOR &&
      members[index].count > 0 &&
      cutAxes(members[index], space).length > 0,
  );
  const advice =
    cut.length > 0 ? `A box that would hold it is ${JSON.stringify(boxAround(cut, members, space))}.` : '';
  for (const index of cut) {
    const member = members[index];
    const { name } = member;
    const { spec, path } = listings[index];
    const axes = cutAxes(member, space);
    const named = axes.map((axis) => 'xyz'[axis]).join(', ');
    if (sidesOf(intersection(worldBounds(member) ?? space.box, space.box)).some((side) => side < 0)) {
      spec.reporter.warn(
        path,
        `The box misses "${name}", so nothing can go in it or on it. ${advice}`,
        'box-misses-compartment',
      );
    } else if (holdsBox(member, space.box)) {
      const message = `The box lies wholly inside "${name}" and misses its membrane, so nothing can go on it or outside it. ${advice}`;
      spec.reporter.warn(path, message, 'box-misses-compartment');
    } else if (axes.some((axis) => space.periods[axis] > 0)) {
      const message = `"${name}" crosses a periodic wall, but a compartment with a given place does not wrap. It is cut off in ${named}. ${advice}`;
      spec.reporter.warn(path, message, 'compartment-crosses-wall');
    } else {
      const rule = space.wholeInBox ? ' It has a given place, so "box_containment" has no effect on it.' : '';
      const message = `The box cuts "${name}", so only a part of it is filled. It reaches out of the box in ${named}.${rule} ${advice}`;
      spec.reporter.warn(path, message, 'box-cuts-compartment');
    }
  }
}

export function holdsBox(member: Member, box: Bounds): boolean {
  const at = member.membrane?.fixedAt;
  if (!at || member.shape.kind === 'plane') return false;
  const solid = solidOfCompartment(member);
  const cornerAt = (corner: number): Float64Array =>
    vector(perAxis((axis) => box[(corner >> axis) & 1][axis] - at[axis]));
  return [0, 1, 2, 3, 4, 5, 6, 7].every((corner) => solid.depth(cornerAt(corner), Number.MIN_VALUE) > 0);
}

/** The box, widened to hold these compartments and the centres of the bodies on them. It keeps its middle if one sits there. */
function boxAround(cut: number[], members: Member[], { box }: Space): Bounds {
  const corners = cut.flatMap((index) => {
    const [low, high] = worldBounds(members[index]) ?? box;
    const margin = members.reduce(
      (most, { host, region, measures, orientation }) =>
        host === index && region !== 'interior'
          ? Math.max(most, measures.reach + Math.hypot(...orientation.offset))
          : most,
      0,
    );
    return [...low.map((value) => value - margin), ...high.map((value) => value + margin)];
  });
  const [low, high] = boundsOf([...corners, ...box.flat()]);
  const isCentred = cut.some((index) => !members[index].fixed && members[index].shape.kind !== 'mesh');
  if (!isCentred) return roundedOutwards([low, high]);
  const growth = perAxis((axis) => Math.ceil(Math.max(box[0][axis] - low[axis], high[axis] - box[1][axis])));
  return [
    perAxis((axis) => roundOff(box[0][axis] - growth[axis])),
    perAxis((axis) => roundOff(box[1][axis] + growth[axis])),
  ];
}

/** Bodies and compartments that the recipe puts in a place of its own choosing. */
import type { Body } from '../../geometry/body.js';
import { encloses, MATTER_ONLY, overlaps } from '../../geometry/contact.js';
import { offsetSolid } from '../../geometry/enclosure.js';
import { someImage } from '../../geometry/periodic.js';
import { copyRotation, IDENTITY, renormalize, rotate, rotation } from '../../geometry/rotation.js';
import type { Shape } from '../../geometry/shape.js';
import { Solid } from '../../geometry/solid.js';
import { addScaled, copy, isWithin, vector } from '../../geometry/vector.js';
import { bodyOf } from '../capacity.js';
import { hostsOf, type Member, type Pose, type Space } from '../plan.js';
import type { Listing } from './composition.js';

/** How far from its membrane a fixed body's anchor may be, as a share of the membrane's radius. */
const ANCHOR_TOLERANCE = 1e-3;

export function fixedPose({ name, spec }: Listing, shape: Shape): Pose | undefined {
  const { position, rotation: written, size_options: sizes } = spec.fields;
  if (!position) return undefined;
  if (shape.kind === 'fibre') return spec.error('position', 'A fibre is grown, so it cannot be fixed.');
  if (sizes) return spec.error('size_options', 'A fixed body has one size. Give it a "radius".');
  const count = spec.entry.position ? spec.entry.count : spec.fields.count;
  if (count !== undefined && count > 1)
    return spec.error('count', `"position" fixes one copy of "${name}". Give each copy an entry of its own.`);
  const turn = copyRotation(rotation(), written ? Float64Array.from(written) : IDENTITY);
  if (turn.every((part) => part === 0))
    return spec.error(
      'rotation',
      'A rotation is a quaternion [x, y, z, w], and cannot be all zeros. [0, 0, 0, 1] is no turn.',
    );
  renormalize(turn);
  return { position: vector(position), turn };
}

interface Placed {
  index: number;
  member: Member;
  body: Body;
}

/** What is fixed must keep the guarantees by itself, since nothing will move it. */
export function checkFixed(members: Member[], listings: Listing[], space: Space): void {
  if (!members.some(({ fixed }) => fixed)) return;
  const placed = members.flatMap((member, index): Placed[] => {
    const { fixedAt, fixedTurn = IDENTITY } = member.membrane ?? {};
    const pose = fixedAt ? { position: fixedAt, turn: fixedTurn } : member.fixed;
    if (!pose || member.count === 0) return [];
    const body = bodyOf(member);
    copy(body.position, pose.position);
    copyRotation(body.turn, pose.turn);
    return [{ index, member, body }];
  });
  for (const own of placed.filter(({ member }) => member.fixed)) {
    const hosts = hostsOf(members, own.index);
    const others = placed.filter(
      ({ index, member }) =>
        (!member.fixed || index < own.index) &&
        !hosts.includes(index) &&
        !hostsOf(members, index).includes(own.index),
    );
    const around = hosts.map((host) => placed.find(({ index }) => index === host) ?? members[host].name);
    const fault = findMisplacement(own, around, space) ?? findOverlap(own, others, space);
    if (fault) listings[own.index].spec.error('position', `"${own.member.name}" ${fault}`);
  }
}

/** `around` has its compartments, innermost first: each as it stands, or its name if that is not known yet. */
function findMisplacement(
  { member, body }: Placed,
  around: (Placed | string)[],
  space: Space,
): string | undefined {
  const parts = body.model.map((_, index) => body.part(index));
  // A file's origin may lie far from its matter. A compartment may lie anywhere, since the box only cuts it.
  if (
    !member.membrane &&
    ![body.position, ...parts.map(({ centre }) => centre)].some((point) => isWithin(point, space.box))
  )
    return 'lies outside the box.';
  for (const [depth, host] of around.entries()) {
    if (typeof host === 'string')
      return `cannot be fixed: it is in "${host}", whose place is not known. Give that a "position" too.`;
    const outer = host.body.part(0);
    const [membrane, inner] = [1, 2].map((skins) =>
      offsetSolid(new Solid(outer.centre), outer, -skins * host.body.skin),
    );
    const region = depth === 0 ? member.region : 'interior';
    if (region === 'surface') {
      const anchor = addScaled(
        vector(),
        body.position,
        rotate(vector(), body.turn, member.orientation.offset),
        -1,
      );
      const gap = Math.abs(membrane.depth(anchor, Infinity));
      if (gap > ANCHOR_TOLERANCE * membrane.radius)
        return `is listed on "${host.member.name}", but lies ${gap.toPrecision(3)} Å from its membrane.`;
    } else if (region === 'outer_leaflet') {
      if (parts.some((part) => overlaps(outer, part, MATTER_ONLY)))
        return `is not wholly outside "${host.member.name}".`;
    } else if (
      space.wholeInMembranes
        ? !parts.every((part) => encloses(inner, part, MATTER_ONLY))
        : inner.depth(body.position, Infinity) < 0
    )
      return `is not wholly inside "${host.member.name}", which lists it.`;
  }
  return undefined;
}

function findOverlap({ member, body }: Placed, others: Placed[], space: Space): string | undefined {
  const meets = (other: Placed): boolean => {
    const test = (): boolean => body.overlaps(other.body, MATTER_ONLY);
    // Fixed compartments do not wrap.
    if (member.membrane && other.member.membrane) return test();
    if (member.membrane || other.member.membrane) {
      const moved = member.membrane ? other.body : body;
      return someImage(moved.position, moved.reach, space, test);
    }
    return someImage(body.position, 2 * (body.reach + other.body.reach), space, test);
  };
  const other = others.find(meets);
  return other && `overlaps "${other.member.name}", and neither can move.`;
}

import { MeshForm } from '../../geometry/forms/mesh.js';
import type { MeshData } from '../../geometry/mesh/prepare.js';
import { IDENTITY, rotate } from '../../geometry/rotation.js';
import { measureShape, partsOf } from '../../geometry/shape.js';
import {
  addScaled,
  centreOf,
  copy,
  perAxis,
  subtract,
  type Vec3,
  type Vector,
  vector,
} from '../../geometry/vector.js';
import { EXTERIOR, type Member, type Pose, type Space } from '../plan.js';
import { asksByAmount } from './amount-fields.js';
import type { Listing } from './composition.js';

const ORIGIN = vector();
const AT_REST: Pose = { position: ORIGIN, turn: IDENTITY };
const SAMPLED_CORNERS = 200;

/** Decides which compartments stand at a known place, and which are packed as bodies. */
export function anchorCompartments(members: Member[], listings: Listing[], space: Space): void {
  const compartments = [...members.keys()].filter(
    (index) => members[index].membrane && isWanted(members[index], listings[index]),
  );
  const siblings = new Map<number, number>();
  for (const index of compartments)
    siblings.set(members[index].host, (siblings.get(members[index].host) ?? -1) + 1);
  // Both in the frame of the nearest packed compartment around, or else the world's.
  const poses = new Map([[EXTERIOR, AT_REST]]);
  /** Where a mesh file's coordinates lie: a mesh that is moved takes those inside it along. */
  const fileFrames = new Map([[EXTERIOR, AT_REST]]);

  for (const index of compartments) {
    const member = members[index];
    const host: Member | undefined = members[member.host];
    const hostPose = poses.get(member.host) ?? AT_REST;
    const fileFrame = fileFrames.get(member.host) ?? AT_REST;
    const isSingle = member.count === 1 && !member.countOptions && !asksByAmount(listings[index].spec.fields);
    if (member.shape.kind === 'plane') spanBox(member, member.shape.axis, listings[index], space);
    let pose = member.fixed;
    if (!pose && isSingle && member.shape.kind === 'mesh') pose = fileFrame;
    else if (!pose && isSingle && siblings.get(member.host) === 0 && host?.shape.kind !== 'plane') {
      const centre = vector(host ? middleOf(host) : centreOf(space.box));
      addScaled(centre, hostPose.position, rotate(centre, hostPose.turn, centre), 1);
      pose = { ...AT_REST, position: subtract(centre, centre, middleOf(member)) };
    }
    if (!pose) continue;
    poses.set(index, pose);
    fileFrames.set(index, member.shape.kind === 'mesh' ? pose : fileFrame);
    const isFixed = !host || host.membrane?.fixedAt !== undefined;
    member.membrane = {
      thickness: 0,
      ...member.membrane,
      offset: subtract(vector(), pose.position, hostPose.position),
      ...(isFixed && { fixedAt: pose.position, fixedTurn: pose.turn }),
    };
  }
  nestSiblings(members, compartments);
}

/** Its origin, unless that lies outside it or is a file's. */
function middleOf({ shape, measures }: Member): Vector {
  return shape.kind !== 'mesh' && measures.core > 0 ? ORIGIN : partsOf(shape)[0].centre;
}

/** Fixes a plane at its position, or in the middle of the box. */
function spanBox(plane: Member, axis: number, { spec }: Listing, { box }: Space): void {
  const position = plane.fixed?.position ?? vector(centreOf(box));
  if (plane.count > 1 || plane.countOptions || asksByAmount(spec.fields))
    spec.error('count', `A plane has one copy. Give each an entry and a "position" of its own.`);
  if (plane.fixed && plane.fixed.turn[3] !== 1)
    spec.error('rotation', 'A plane cannot be turned. Set its "normal".');
  if (position[axis] < box[0][axis] || position[axis] > box[1][axis])
    spec.error('position', `"${plane.name}" lies outside the box.`);
  const fromPosition = (corner: Vec3): Vec3 => perAxis((along) => corner[along] - position[along]);
  plane.shape = { kind: 'plane', axis, box: [fromPosition(box[0]), fromPosition(box[1])] };
  plane.measures = measureShape(plane.shape);
  plane.fixed = { position, turn: IDENTITY };
}

function isWanted({ count, countOptions }: Member, { spec }: Listing): boolean {
  return count > 0 || countOptions !== undefined || asksByAmount(spec.fields);
}

/** Format 1.0 cannot nest compartments, so a mesh that lies within a sibling is taken to be in it. */
function nestSiblings(members: Member[], compartments: number[]): void {
  const meshes = compartments.flatMap((index) => {
    const { shape, membrane, host, fixed } = members[index];
    return shape.kind === 'mesh' && membrane?.offset && !fixed
      ? [{ index, host, form: new MeshForm(shape.mesh) }]
      : [];
  });
  meshes.sort((a, b) => a.form.volume - b.form.volume);
  for (const [rank, inner] of meshes.entries()) {
    const outer = meshes
      .slice(rank + 1)
      .find(({ host, form }) => host === inner.host && surrounds(form, inner.form.data));
    if (!outer) continue;
    const member = members[inner.index];
    member.host = outer.index;
    if (member.membrane) member.membrane.offset = ORIGIN;
  }
}

function surrounds(outer: MeshForm, inner: MeshData): boolean {
  const centre = vector(outer.data.centre);
  return sampleCorners(inner).every((point) => outer.contains(subtract(point, point, centre)));
}

/** A few of a mesh's corners, in its file's coordinates. */
export function sampleCorners({ corners, centre }: MeshData): Vector[] {
  const step = 3 * Math.ceil(corners.length / 3 / SAMPLED_CORNERS);
  return Array.from({ length: Math.ceil(corners.length / step) }, (_, sample) =>
    addScaled(vector(), copy(vector(), corners, sample * step), vector(centre), 1),
  );
}

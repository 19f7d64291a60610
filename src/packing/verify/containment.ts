/** The verifier's check of containment: each copy against the walls and the membranes, by the exact tests. */
import type { Body } from '../../geometry/body.js';
import { encloses, overlaps, VERIFYING } from '../../geometry/contact.js';
import { someImage, wrapIntoBox } from '../../geometry/periodic.js';
import { rotate } from '../../geometry/rotation.js';
import { Solid } from '../../geometry/solid.js';
import { addScaled, copy, distance, dot, unitAlong, vector } from '../../geometry/vector.js';
import { reachRange } from '../../recipe/capacity.js';
import { hostsOf, type Member, restsOnFace, type Space } from '../../recipe/plan.js';
import { CompartmentCopy } from '../space/compartment-copy.js';
import { piecesPerCopy } from '../state/pose.js';
import type { Copy, Scene } from './scene.js';
import type { Share } from './slab.js';

/** How far from its membrane an anchor may be, as a share of the membrane's radius. */
const ANCHOR_TOLERANCE = 1e-6;
/** With fewer, the parts are as quick to check as the ball around them. */
const LEAST_PARTS_TO_BOUND = 3;

const point = new Solid();
const anchor = vector();

/** The first copy in a share that is outside the box, or on the wrong side of a membrane around it or a fixed one. */
export function findEscape(scene: Scene, { index, of }: Share): string | undefined {
  const { members } = scene.plan;
  const fixed = [...members.keys()].filter(
    (other) => members[other].membrane?.fixedAt && scene.packing.members[other].placed > 0,
  );
  for (const [member, { placed, hosts, positions, paths }] of scene.packing.members.entries()) {
    // Reading the recipe has checked what it fixes.
    if (members[member].membrane?.fixedAt || members[member].fixed) continue;
    const around = hostsOf(members, member);
    const obstacles = fixed
      .filter((other) => !around.includes(other))
      .map((other) => scene.membrane({ member: other, copy: 0 }));
    // A lipid lies within its own membrane, and is not held to either side of it.
    const binding = around.length - Number(members[member].mode.kind === 'lipid');
    const hasOnlyWalls = binding + obstacles.length === 0 && !paths;
    const [, reach] = reachRange(members[member]);
    let check: Check | undefined;
    for (
      let copy = Math.floor((placed * index) / of), end = Math.floor((placed * (index + 1)) / of);
      copy < end;
      copy++
    ) {
      if (hasOnlyWalls && isClearOfWalls(positions, 3 * copy, reach, scene.plan.space)) continue;
      if (!check || hosts?.[copy] !== hosts?.[copy - 1])
        check = new Check(scene, { member, copy }, obstacles);
      const fault = check.copy(copy);
      if (fault) return `${scene.describe({ member, copy })} ${fault}`;
    }
  }
  return undefined;
}

function isClearOfWalls(positions: Float64Array, at: number, reach: number, { box }: Space): boolean {
  for (let axis = 0; axis < 3; axis++) {
    if (!(positions[at + axis] - reach >= box[0][axis] && positions[at + axis] + reach <= box[1][axis]))
      return false;
  }
  return true;
}

/** Checks the copies of one member that share a host. */
class Check {
  private readonly scene: Scene;
  private readonly index: number;
  private readonly member: Member;
  private readonly space: Space;
  private readonly around: CompartmentCopy[];
  private readonly own: CompartmentCopy | undefined;
  private readonly obstacles: Solid[];

  constructor(scene: Scene, first: Copy, obstacles: Solid[]) {
    const { members, space } = scene.plan;
    this.scene = scene;
    this.index = first.member;
    this.member = members[first.member];
    this.space = space;
    this.obstacles = obstacles;
    this.around = scene
      .hostsOf(first)
      .map((host) => new CompartmentCopy(scene.plan, host.member, scene.membrane(host)));
    this.own = this.member.region === 'interior' ? undefined : this.around.shift();
  }

  copy(copyIndex: number): string | undefined {
    const { paths } = this.scene.packing.members[this.index];
    const pieces = piecesPerCopy(this.member.shape);
    const { shape } = this.member;
    for (let joint = 0; paths && shape.kind === 'fibre' && joint <= pieces; joint++) {
      const at = 3 * (copyIndex * (pieces + 1) + joint);
      const link = joint === 0 ? shape.segmentLength : distance(paths.subarray(at - 3), paths.subarray(at));
      if (!(Math.abs(link / shape.segmentLength - 1) < 1e-6)) return 'has a link of the wrong length';
      wrapIntoBox(copy(anchor, paths, at), this.space);
      const fault = this.centre(anchor) ?? this.anchoring(anchor);
      if (fault) return fault;
    }
    for (let piece = copyIndex * pieces; piece < (copyIndex + 1) * pieces; piece++) {
      const body = this.scene.body(this.index, piece);
      if (paths) wrapIntoBox(body.position, this.space);
      const fault = (paths ? undefined : this.rigid(body)) ?? this.whole(body);
      if (fault) return fault;
    }
    return undefined;
  }

  private rigid(body: Body): string | undefined {
    // A compartment with a given place goes wherever its host takes it.
    if (this.member.membrane?.offset) return undefined;
    if (!this.own) return this.centre(body.position);
    addScaled(anchor, body.position, rotate(anchor, body.turn, this.member.orientation.offset), -1);
    return this.centre(body.position) ?? this.anchoring(anchor);
  }

  private centre(position: Float64Array): string | undefined {
    const { box, wholeInMembranes } = this.space;
    for (let axis = 0; axis < 3; axis++) {
      if (!(position[axis] >= box[0][axis] && position[axis] <= box[1][axis]))
        return 'has its centre outside the box';
    }
    if (wholeInMembranes || this.member.membrane) return undefined;
    this.follow(position);
    return this.isOnItsSide(point.setBall(position, 0)) ? undefined : 'has its centre beyond a membrane';
  }

  private anchoring(at: Float64Array): string | undefined {
    if (!this.own || this.member.region !== 'surface') return undefined;
    const { solid } = this.own;
    const tolerance = ANCHOR_TOLERANCE * solid.radius;
    this.follow(at);
    return Math.abs(solid.depth(at, 2 * tolerance)) <= tolerance
      ? undefined
      : 'is not anchored on its membrane';
  }

  private whole(body: Body): string | undefined {
    const { space, member, own } = this;
    if (space.wholeInBox && !member.membrane?.offset && this.leavesBox(body)) return 'reaches out of the box';
    if (!own && this.around.length + this.obstacles.length === 0) return undefined;
    const rests = own && restsOnFace(member);
    if (!rests && this.isClearOfMembranes(body)) return undefined;
    this.follow(body.part(0).centre);
    for (let index = 0; index < body.partCount; index++) {
      const part = body.part(index);
      if ((space.wholeInMembranes || member.membrane) && !this.isOnItsSide(part)) return 'crosses a membrane';
      if (!rests) continue;
      const strays =
        member.region === 'inner_leaflet'
          ? !encloses(own.inner, part, VERIFYING)
          : overlaps(own.outer, part, VERIFYING);
      if (strays) return 'crosses the membrane that it should rest against';
    }
    return undefined;
  }

  /** Whether its bounding ball is on the right side of every membrane, which spares a look at each part. */
  private isClearOfMembranes({ position, turn, reach, partCount }: Body): boolean {
    // A quaternion that is not of unit length would carry parts out of the ball.
    const isRotation = Math.abs(dot(turn, turn) + turn[3] * turn[3] - 1) < 1e-12;
    if (partCount < LEAST_PARTS_TO_BOUND || !isRotation) return false;
    this.follow(position);
    return this.isOnItsSide(point.setBall(position, reach / VERIFYING.shrink));
  }

  private leavesBox(body: Body): boolean {
    const { box, flat } = this.space;
    const slack = body.reach * (1 - VERIFYING.shrink);
    for (let along = 0; along < 3; along++) {
      const margin = Math.min(body.position[along] - box[0][along], box[1][along] - body.position[along]);
      if (flat[along] || margin >= body.reach) continue;
      const extent = (sign: number): number => body.extent(unitAlong(along, sign));
      if (extent(1) > box[1][along] + slack || -extent(-1) < box[0][along] - slack) return true;
    }
    return false;
  }

  private follow(target: Float64Array): void {
    for (const compartment of this.around) compartment.follow(target);
    this.own?.follow(target);
  }

  private isOnItsSide(part: Solid): boolean {
    for (const { inner } of this.around) if (!encloses(inner, part, VERIFYING)) return false;
    return this.obstacles.length === 0 || !this.meetsObstacle(part);
  }

  private meetsObstacle(part: Solid): boolean {
    return someImage(part.centre, part.radius, this.space, () =>
      this.obstacles.some((solid) => overlaps(part, solid, VERIFYING)),
    );
  }
}

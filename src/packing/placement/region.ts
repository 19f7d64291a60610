import type { Body } from '../../geometry/body.js';
import { encloses, overlaps, PACKING } from '../../geometry/contact.js';
import { moveToNearestImage, someImage } from '../../geometry/periodic.js';
import { Solid } from '../../geometry/solid.js';
import { AXES, type Bounds, intersection, perAxis, unitAlong } from '../../geometry/vector.js';
import { reachRange } from '../../recipe/capacity.js';
import { EXTERIOR, type Member, restsOnFace, type Space } from '../../recipe/plan.js';
import type { CompartmentCopy } from '../space/compartment-copy.js';
import type { Grid } from '../state/grid.js';
import type { PackingState } from '../state/packing-state.js';

const UNIT_AXES = [1, -1].flatMap((sign) => AXES.map((axis) => unitAlong(axis, sign)));

/** Says whether a body is allowed where it is: within the walls, and on the right side of every membrane. */
export class Region {
  /** The membrane that the member lies in or on. */
  readonly home: CompartmentCopy | undefined;
  /** Holds every position that may be allowed. */
  readonly domain: Bounds;
  /** Every allowed position lies at least this deep in the region. */
  private readonly clearance: number;
  private readonly space: Space;
  private readonly member: Member;
  private readonly whole: boolean;
  /** Limits for the centre: the lowest corner, then the highest. */
  readonly walls: Float64Array;
  private readonly around: CompartmentCopy[] = [];
  private readonly fixedObstacles: Solid[];
  private readonly packedObstacles: Grid;
  /** The slots of its home and the membranes around that. */
  private readonly ownSlots = new Set<number>();
  /** Its home's slot, if a body that rests on the outside could meet the home's next image. */
  private readonly crowdedHome: number | undefined;
  readonly hasMembranes: boolean;
  /** A part could reach out of a box that must hold it, though the centre keeps to `walls`. */
  readonly mayLeaveBox: boolean;
  private readonly ball = new Solid();
  private subject = this.ball;

  /** `core` is a radius about the position that every copy fills. */
  constructor(state: PackingState, index: number, hostCopy: number, core: number) {
    const { members, space } = state.plan;
    const member = members[index];
    this.space = space;
    this.member = member;
    this.whole = space.wholeInMembranes || member.membrane !== undefined;
    this.clearance = Math.max(this.whole ? core : 0, member.membraneGap || (this.whole ? -Infinity : 0));

    const hosts = new Set<number>();
    for (let host = member.host, copy = hostCopy; host !== EXTERIOR; host = members[host].host) {
      const population = state.populations[host];
      hosts.add(host);
      this.around.push(state.compartmentCopy(host, copy));
      this.ownSlots.add(population.slots[copy]);
      copy = population.columns.hosts?.[copy] ?? 0;
    }
    this.home = member.region === 'interior' ? this.around[0] : this.around.shift();
    const span = 2 * ((this.home?.outer.radius ?? 0) + 2 * reachRange(member)[1]);
    const restsOutside = member.region === 'outer_leaflet' && restsOnFace(member);
    if (restsOutside && this.home?.wraps && space.periods.some((period) => period > 0 && period < span))
      this.crowdedHome = state.populations[member.host].slots[hostCopy];
    const fixed = state.memo('fixed membranes', () =>
      [...members.keys()].filter((other) => members[other].membrane?.fixedAt),
    );
    this.fixedObstacles = fixed
      .filter((other) => !hosts.has(other) && state.populations[other].placed > 0)
      .map((other) => state.membraneOf(other, 0));
    this.packedObstacles = state.membranes;
    this.hasMembranes = this.around.length + this.fixedObstacles.length > 0 || state.membranes.hasLevels;

    const margin = Math.max(member.wallGap, space.wholeInBox ? core : 0);
    // A plain sphere is in the box when its centre is far enough in. The hair lets it touch a wall.
    const isPlain = member.shape.kind === 'sphere' && !member.sizeOptions;
    this.mayLeaveBox = space.wholeInBox && !isPlain;
    this.walls = Float64Array.from(
      inset(space, Math.max(member.wallGap, isPlain ? margin * PACKING.shrink : 0)).flat(),
    );
    this.domain = this.boundDomain(inset(space, margin), margin === 0);
  }

  allows(body: Body): boolean {
    if (!this.allowsCentre(body.position) || (this.mayLeaveBox && !this.isWhollyInBox(body))) return false;
    return (!this.hasMembranes || !this.whole || this.allowsParts(body)) && !this.meetsHomeImage(body);
  }

  meetsHomeImage(body: Body): boolean {
    const { crowdedHome, packedObstacles: grid } = this;
    if (crowdedHome === undefined) return false;
    const meets = (slot: number, probe: Solid): boolean =>
      slot === crowdedHome && overlaps(probe, grid.solidIn(slot), PACKING);
    for (let index = 0; index < body.partCount; index++) if (grid.some(body.part(index), meets)) return true;
    return false;
  }

  /** The tests that need no turn: the walls, the cutoffs, and the looser rule for membranes. */
  allowsCentre(point: Float64Array): boolean {
    const { walls } = this;
    for (let axis = 0; axis < 3; axis++) {
      if (!(point[axis] >= walls[axis] && point[axis] <= walls[3 + axis])) return false;
    }
    const { membraneGap } = this.member;
    if (!this.hasMembranes || (this.whole && membraneGap === 0)) return true;
    this.followImage(this.ball.setBall(point, membraneGap).centre);
    return this.isOnItsSide(this.ball);
  }

  allowsParts(body: Body): boolean {
    if (body.partCount > 2 && !this.hasMembraneNear(this.ball.setBall(body.position, body.reach)))
      return true;
    this.followImage(body.part(0).centre);
    for (let index = 0; index < body.partCount; index++)
      if (!this.isOnItsSide(body.part(index))) return false;
    return true;
  }

  /** Is the body's first part inside the compartments around it, whatever else it meets? */
  encloses(body: Body): boolean {
    this.followImage(body.part(0).centre);
    for (const { inner } of this.around) if (!encloses(inner, body.part(0), PACKING)) return false;
    return true;
  }

  isWhollyInBox(body: Body): boolean {
    const { box, flat } = this.space;
    const { position, reach } = body;
    for (let axis = 0; axis < 3; axis++) {
      if (flat[axis]) continue;
      const slack = reach * (1 - PACKING.shrink);
      const low = box[0][axis] - slack;
      const high = box[1][axis] + slack;
      if (position[axis] + reach > high && body.extent(UNIT_AXES[axis]) > high) return false;
      if (position[axis] - reach < low && -body.extent(UNIT_AXES[3 + axis]) < low) return false;
    }
    return true;
  }

  /** Does a membrane pass through a ball, or is the ball on its wrong side? */
  hasMembraneNear(ball: Solid): boolean {
    this.followImage(ball.centre);
    return !this.isOnItsSide(ball);
  }

  /** Visits the membranes that a solid must keep inside or outside of. */
  eachMembrane(
    part: Solid,
    margin: number,
    visit: (part: Solid, membrane: Solid, inside: boolean) => void,
  ): void {
    this.followImage(part.centre);
    for (const { inner } of this.around) visit(part, inner, true);
    for (const solid of this.fixedObstacles) visit(part, solid, false);
    const grid = this.packedObstacles;
    if (!grid.hasLevels) return;
    grid.some(this.ball.setBall(part.centre, part.radius + margin), (slot) => {
      const membrane = grid.solidIn(slot);
      moveToNearestImage(membrane.centre, part.centre, this.space);
      if (!this.ownSlots.has(slot)) visit(part, membrane, false);
      return false;
    });
  }

  /** Is it certain that no position within `radius` of a point in the box is allowed? */
  rulesOut(point: Float64Array, radius: number): boolean {
    const { walls, clearance, ball } = this;
    for (let axis = 0; axis < 3; axis++) {
      if (point[axis] + radius < walls[axis] || point[axis] - radius > walls[3 + axis]) return true;
    }
    if (!this.hasMembranes) return false;
    const needed = clearance - Math.abs(clearance) * 1e-9 - radius;
    const limit = Math.abs(needed) * 1.01 + Number.MIN_VALUE;
    this.followImage(point);
    // Another image of a wrapping compartment may be nearer to the rest of a wide cell.
    const seesOneImage = (solid: Solid): boolean =>
      this.space.periods.every((period) => period === 0 || solid.radius + radius < period / 2);
    if (
      this.around.some(
        ({ solid, inner, wraps }) => (!wraps || seesOneImage(solid)) && inner.depth(point, limit) < needed,
      )
    )
      return true;
    if (this.fixedObstacles.some((solid) => -solid.depth(point, limit) < needed)) return true;
    const grid = this.packedObstacles;
    return grid.some(
      ball.setBall(point, Math.max(needed, 0)),
      (slot, { centre }) => !this.ownSlots.has(slot) && -grid.solidIn(slot).depth(centre, limit) < needed,
    );
  }

  /** Brings the compartments around it to their images nearest a point. */
  private followImage(point: Float64Array): void {
    for (const compartment of this.around) compartment.follow(point);
  }

  private isOnItsSide(part: Solid): boolean {
    for (const { inner } of this.around) if (!encloses(inner, part, PACKING)) return false;
    this.subject = part;
    if (this.fixedObstacles.length > 0 && someImage(part.centre, part.radius, this.space, this.meetsFixed))
      return false;
    return !this.packedObstacles.some(part, this.meetsPacked);
  }

  private readonly meetsFixed = (): boolean => {
    for (const solid of this.fixedObstacles) if (overlaps(this.subject, solid, PACKING)) return true;
    return false;
  };

  private readonly meetsPacked = (slot: number, probe: Solid): boolean =>
    !this.ownSlots.has(slot) && overlaps(probe, this.packedObstacles.solidIn(slot), PACKING);

  private boundDomain(walls: Bounds, isOpen: boolean): Bounds {
    const { home, member, space } = this;
    if (!home) return walls;
    const inside = member.region === 'interior' ? this.clearance : -2 * reachRange(member)[1];
    const face = (side: number, axis: number): number =>
      (member.region === 'interior' ? home.inner : home.outer).extent(UNIT_AXES[3 * (1 - side) + axis]) -
      inside;
    const own: Bounds = [perAxis((axis) => -face(0, axis)), perAxis((axis) => face(1, axis))];
    const domain = intersection(own, walls);
    for (let axis = 0; axis < 3; axis++) {
      if (!home.wraps || space.periods[axis] === 0) continue;
      // It may lie across a wall. Positions beyond are wrapped afterwards, unless the lattice or a margin forbids it.
      const followsHome =
        isOpen && member.jitter[axis] === 1 && own[1][axis] - own[0][axis] <= space.periods[axis];
      const crosses = own[0][axis] < space.box[0][axis] || own[1][axis] > space.box[1][axis];
      for (const side of [0, 1]) if (crosses) domain[side][axis] = (followsHome ? own : walls)[side][axis];
    }
    return domain;
  }
}

/** The box, less a margin on each axis that is not flat. */
function inset({ box, flat }: Space, margin: number): Bounds {
  return [
    perAxis((axis) => box[0][axis] + (flat[axis] ? 0 : margin)),
    perAxis((axis) => box[1][axis] - (flat[axis] ? 0 : margin)),
  ];
}

import { aboutAxis, between, compose, renormalize, rotate, rotation } from '../../geometry/rotation.js';
import { Solid } from '../../geometry/solid.js';
import {
  addScaled,
  copy,
  cross,
  dot,
  length,
  perAxis,
  scale,
  subtract,
  vector,
} from '../../geometry/vector.js';
import type { Batch } from '../placement/batch.js';
import { steepestTilt } from '../placement/orientation.js';
import type { NetForce } from './net-force.js';
import { farthestAlong, pushFromSurface } from './penetration.js';
import { newPush } from './push.js';

const push = newPush();
const ball = new Solid();
const step = rotation();
const before = vector();
const foot = vector();
const offset = vector();
const axis = vector();

/** What confines the bodies of one batch, and how they are free to move. */
export class Constraints {
  readonly batch: Batch;
  readonly isResized: boolean;
  /** Per axis, 1 or 0. */
  private readonly freedom: Float64Array;
  private readonly onMembrane: boolean;
  /** `true` for any turn. */
  private readonly turnsAbout: boolean | Float64Array;
  /** Limits for the centre: the lowest corner, then the highest. */
  private readonly walls: Float64Array;
  private readonly boxHoldsParts: boolean;

  constructor(batch: Batch) {
    const { member, space, region } = batch;
    const { rule } = member.orientation;
    this.batch = batch;
    this.isResized = member.sizeOptions !== undefined;
    this.onMembrane = member.region !== 'interior';
    this.freedom = Float64Array.from(
      perAxis((along) => Number(!space.flat[along] && (this.onMembrane || member.jitter[along] === 1))),
    );
    const isFullCircle = rule.kind === 'axis' && Math.abs(rule.range[1] - rule.range[0]) > 6.28;
    this.turnsAbout = member.shape.kind !== 'sphere' && (isFullCircle ? rule.axis : rule.kind === 'uniform');
    const isOpen = member.wallGap === 0 && !space.wholeInBox;
    this.walls = region.walls.map((limit, at) =>
      space.flat[at % 3] || (isOpen && space.periods[at % 3] > 0) ? (at < 3 ? -Infinity : Infinity) : limit,
    );
    this.boxHoldsParts = region.mayLeaveBox;
  }

  /** Adds the pushes of the walls and the membranes on the batch's body. */
  confine(force: NetForce, margin: number): void {
    const { walls } = this;
    const { body, region, space, member } = this.batch;
    const { position } = body;
    for (let along = 0; along < 3; along++) {
      if (position[along] < walls[along] + margin)
        this.pushFromWall(force, along, 1, walls[along] - position[along], margin, position);
      if (position[along] > walls[3 + along] - margin)
        this.pushFromWall(force, along, -1, position[along] - walls[3 + along], margin, position);
    }
    if (this.boxHoldsParts) this.confineParts(force, margin);
    if (!region.hasMembranes) return;
    const press = (solid: Solid, membrane: Solid, inside: boolean): void =>
      force.add(pushFromSurface(push, solid, membrane, inside, margin), position);
    if (member.membraneGap > 0 || !space.wholeInMembranes)
      region.eachMembrane(ball.setBall(position, member.membraneGap), margin, press);
    if (!space.wholeInMembranes || !region.hasMembraneNear(ball.setBall(position, body.reach + margin)))
      return;
    for (let part = 0; part < body.partCount; part++) region.eachMembrane(body.part(part), margin, press);
  }

  /** Takes from a velocity and a spin what the body is not free to do. */
  restrain(velocity: Float64Array, spin: Float64Array): void {
    const { freedom, turnsAbout } = this;
    for (let along = 0; along < 3; along++) velocity[along] *= freedom[along];
    if (this.onMembrane) {
      const { normal } = this.findFoot();
      addScaled(velocity, velocity, normal, -dot(velocity, normal));
      scale(spin, normal, this.batch.population.columns.rotations ? dot(spin, normal) : 0);
    } else if (turnsAbout !== true) {
      if (turnsAbout) scale(spin, turnsAbout, dot(spin, turnsAbout));
      else spin[0] = spin[1] = spin[2] = 0;
    }
  }

  /** Call `restrain` first. */
  move(velocity: Float64Array, spin: Float64Array): void {
    const { position, turn } = this.batch.body;
    const angle = length(spin);
    if (angle > 0) renormalize(compose(turn, aboutAxis(step, scale(axis, spin, 1 / angle), angle), turn));
    if (this.onMembrane) this.slide(velocity);
    else for (let along = 0; along < 3; along++) position[along] += velocity[along];
  }

  /** Leaves the anchor, unwrapped, in the batch; and in `foot` the point above it that the offset starts from. */
  private findFoot(): Batch {
    const { batch } = this;
    const { body, anchor, normal, region, sampler } = batch;
    subtract(foot, body.position, rotate(offset, body.turn, batch.member.orientation.offset));
    region.home?.follow(foot);
    sampler.project(copy(anchor, foot), normal);
    return batch;
  }

  /** Carries the body over its membrane, at the same height and tilt. */
  private slide(velocity: Float64Array): void {
    const { body, anchor, normal, sampler, member, population } = this.batch;
    const lift = dot(subtract(foot, foot, anchor), copy(before, normal));
    sampler.project(addScaled(anchor, anchor, velocity, 1), normal);
    if (population.columns.rotations) {
      renormalize(compose(body.turn, between(step, before, normal), body.turn));
      this.limitTilt();
    }
    addScaled(body.position, anchor, normal, member.region === 'surface' ? 0 : lift);
    addScaled(body.position, body.position, rotate(offset, body.turn, member.orientation.offset), 1);
  }

  /** On an edge, a foot may find the other face's normal than the one it came with. Such errors must not add up. */
  private limitTilt(): void {
    const { body, member } = this.batch;
    const { principal, rule } = member.orientation;
    if (rule.kind !== 'normal') return;
    const facing = this.batch.facingAway();
    const sine = length(cross(before, rotate(axis, body.turn, principal), facing));
    const excess = Math.atan2(sine, dot(axis, facing)) - steepestTilt(rule.tilt);
    if (excess > 0 && sine > 0)
      compose(body.turn, aboutAxis(step, scale(before, before, 1 / sine), excess), body.turn);
  }

  private confineParts(force: NetForce, margin: number): void {
    const { body, space } = this.batch;
    for (let wall = 0; wall < 6; wall++) {
      const along = wall % 3;
      const inwards = wall < 3 ? 1 : -1;
      const limit = -inwards * space.box[wall < 3 ? 0 : 1][along];
      if (space.flat[along] || -inwards * body.position[along] + body.reach + margin < limit) continue;
      axis.fill(0)[along] = -inwards;
      for (let part = 0; part < body.partCount; part++) {
        this.pushFromWall(
          force,
          along,
          inwards,
          farthestAlong(before, body.part(part), axis) - limit,
          margin,
          before,
        );
      }
    }
  }

  private pushFromWall(
    force: NetForce,
    along: number,
    inwards: number,
    beyond: number,
    margin: number,
    at: Float64Array,
  ): void {
    push.direction.fill(0)[along] = inwards;
    copy(push.point, at);
    push.depth = beyond + margin;
    push.isTrue = beyond > -0.1 * margin;
    force.add(push, this.batch.body.position);
  }
}

/**
 * Gradient descent with momentum (the heavy-ball method) on the squared overlaps. Bodies are inflated by a
 * margin, so that the true shapes come clear long before the last of the overlap is gone.
 */
import { moveToNearestImage } from '../../geometry/periodic.js';
import type { Random } from '../../geometry/random.js';
import { isPlainBalls, unionOf } from '../../geometry/shape.js';
import { Solid } from '../../geometry/solid.js';
import { distance, length, norm, vector } from '../../geometry/vector.js';
import { Batch } from '../placement/batch.js';
import type { PackingState } from '../state/packing-state.js';
import { THERMOSTAT } from './anneal.js';
import { Constraints } from './constraints.js';
import { grainOf, type NeighbourLists, tetherOf } from './neighbour-lists.js';
import { NetForce } from './net-force.js';
import { loadBody, type ParticleSystem, POSE, ROLE, storeBody, systemBody } from './particle-system.js';
import { pushApart } from './penetration.js';
import { newPush } from './push.js';

/** Per share: the squared overlaps, the bodies with a true overlap, and those held back by their tether. */
export const SCORES = 3;

export interface Relaxation {
  system: ParticleSystem;
  lists: NeighbourLists;
  /** The margin, as a share of a body's smallest radius. */
  inflation: number;
  scores: Float64Array;
  /** While annealing: the greatest random kick, as a share of a body's smallest radius. Else 0. */
  kick: number;
}

interface ShareStep {
  share: number;
  /** Of the system's two buffers, the one to read. The other is written. */
  side: number;
  /** False only scores. */
  moves: boolean;
  /** Present while annealing. */
  kicks?: Random;
}

const MOMENTUM = 0.93;
/** Of the step that would undo a body's overlaps if its neighbours stood still. */
const GAIN = 0.8;
/** What is left of the speed of a body that touches nothing. */
const COASTING = 0.6;

/** Of its smallest radius: a free body that would move less than this in a step stops. */
const LEAST_TRAVEL = 1e-3;

const force = new NetForce();
const push = newPush();
const neighbour = new Solid();
const velocity = vector();
const spin = vector();
const draws = vector();

/** Over all shares, after a step that only scored. */
export function totalScores({ scores }: Relaxation): Record<'energy' | 'overlapping' | 'held', number> {
  const total = (score: number): number =>
    scores.reduce((sum, value, at) => sum + (at % SCORES === score ? value : 0), 0);
  return { energy: total(0), overlapping: total(1), held: total(2) };
}

/** One step for a share of the bodies. */
export function relaxShare(
  state: PackingState,
  relaxation: Relaxation,
  { share, side, moves, kicks }: ShareStep,
): void {
  const { system, scores, inflation, kick } = relaxation;
  const { roles, members, hosts, strain } = system;
  const constraintsOf = state.memo('constraints', (): Constraints[][] => state.plan.members.map(() => []));
  const hasForms = state.memo('has forms', () =>
    state.plan.members.some(({ membrane, shape }) => !membrane && !isPlainBalls(shape)),
  );
  const periods = Float64Array.from(state.plan.space.periods, (period) => period || Infinity);
  let energy = 0;
  let overlapping = 0;
  let held = 0;
  for (let index = system.shares[share], end = system.shares[share + 1]; index < end; index++) {
    if (roles[index] !== ROLE.movable) continue;
    constraintsOf[members[index]][hosts[index]] ??= new Constraints(
      new Batch(state, members[index], hosts[index]),
    );
    const constraints = constraintsOf[members[index]][hosts[index]];
    const body = loadBody(constraints.batch.body, system.poses[side], index, constraints.isResized);
    const grain = grainOf(constraints.batch.member, body.reach);
    force.clear();
    if (hasForms) pushSolids(constraints, relaxation, side, index);
    else pushBalls(relaxation, side, index, periods);
    constraints.confine(force, inflation * grain);
    const rests = kick === 0 && force.pushes === 0 && isAtRest(system, index);
    if (moves) system.awake[1 - side][index] = Number(!rests);
    if (moves && rests) continue;
    if (moves) {
      kicks?.fill(draws);
      if (!advanceBody(constraints, relaxation, index, grain)) held++;
      storeBody(system, 1 - side, index, body);
    } else {
      energy += force.squaredDepths / grain ** 2;
      strain[2 * index] = force.depths / (2 * grain * Math.max(1, force.pushes));
      strain[2 * index + 1] = Number(force.hasTrueOverlap);
      overlapping += strain[2 * index + 1];
    }
  }
  if (moves) scores[SCORES * share + 2] = held;
  else scores.set([energy, overlapping], SCORES * share);
}

/** The hot loop, for a system of nothing but balls. It does what `pushSolids` and `NetForce.add` would. */
function pushBalls(
  { system, lists, inflation }: Relaxation,
  side: number,
  index: number,
  periods: Float64Array,
): void {
  const { ranges, neighbours } = lists;
  const balls = system.balls[side];
  const poses = system.poses[side];
  const { sums, tallies } = force;
  const halfX = periods[0] / 2;
  const halfY = periods[1] / 2;
  const halfZ = periods[2] / 2;
  for (let part = system.firstPart[index], last = system.firstPart[index + 1]; part < last; part++) {
    const x = balls[4 * part];
    const y = balls[4 * part + 1];
    const z = balls[4 * part + 2];
    const radius = balls[4 * part + 3];
    let forceX = 0;
    let forceY = 0;
    let forceZ = 0;
    let pushes = 0;
    for (let entry = ranges[2 * part], end = ranges[2 * part + 1]; entry < end; entry++) {
      const at = neighbours[entry] << 2;
      let dx = x - balls[at];
      let dy = y - balls[at | 1];
      let dz = z - balls[at | 2];
      if (Math.abs(dx) > halfX) dx -= periods[0] * Math.round(dx / periods[0]);
      if (Math.abs(dy) > halfY) dy -= periods[1] * Math.round(dy / periods[1]);
      if (Math.abs(dz) > halfZ) dz -= periods[2] * Math.round(dz / periods[2]);
      const theirs = balls[at | 3];
      const margin = 2 * inflation * Math.min(theirs, radius);
      const wanted = radius + theirs + margin;
      const squared = dx * dx + dy * dy + dz * dz;
      if (squared >= wanted * wanted) continue;
      const apart = Math.sqrt(squared);
      const depth = wanted - apart;
      const perLength = depth / (apart + Number.MIN_VALUE ** 0.5);
      forceX += perLength * dx;
      forceY += perLength * dy;
      forceZ += perLength * dz;
      pushes++;
      tallies[2] += depth;
      tallies[3] += depth * depth;
      if (depth > 0.99 * margin) force.hasTrueOverlap = true;
    }
    if (pushes === 0) continue;
    const armX = x - poses[POSE * index];
    const armY = y - poses[POSE * index + 1];
    const armZ = z - poses[POSE * index + 2];
    sums[0] += forceX;
    sums[1] += forceY;
    sums[2] += forceZ;
    sums[3] += armY * forceZ - armZ * forceY;
    sums[4] += armZ * forceX - armX * forceZ;
    sums[5] += armX * forceY - armY * forceX;
    tallies[0] += pushes;
    tallies[1] += pushes * (armX * armX + armY * armY + armZ * armZ);
  }
}

function pushSolids(
  { batch }: Constraints,
  { system, lists, inflation }: Relaxation,
  side: number,
  index: number,
): void {
  const { state, body, space } = batch;
  const { members } = state.plan;
  const balls = system.balls[side];
  const grain = grainOf(batch.member, body.reach);
  const awake = system.awake[side];
  // Two bodies that neither moved nor were pushed are still apart. For a structure, showing that again is most of the work.
  const sleeps = awake[index] === 0 && unionOf(batch.member.shape) !== undefined;
  for (let part = system.firstPart[index]; part < system.firstPart[index + 1]; part++) {
    const solid = body.part(part - system.firstPart[index]);
    for (let entry = lists.ranges[2 * part]; entry < lists.ranges[2 * part + 1]; entry++) {
      const other = lists.neighbours[entry];
      if (sleeps && awake[system.owners[other]] === 0) continue;
      for (let axis = 0; axis < 3; axis++) neighbour.centre[axis] = balls[4 * other + axis];
      moveToNearestImage(neighbour.centre, solid.centre, space);
      if (
        distance(neighbour.centre, solid.centre) >
        solid.radius + balls[4 * other + 3] + 2 * inflation * grain
      )
        continue;
      const owner = system.owners[other];
      const member = members[system.members[owner]];
      const theirs = systemBody(state, system, system.poses[side], owner);
      moveToNearestImage(
        neighbour.copyFrom(theirs.part(other - system.firstPart[owner])).centre,
        solid.centre,
        space,
      );
      force.add(
        pushApart(push, solid, neighbour, 2 * inflation * Math.min(grain, grainOf(member, theirs.reach))),
        body.position,
      );
    }
  }
}

/** Then both sides of the buffers hold the same pose already. */
function isAtRest({ motion }: ParticleSystem, index: number): boolean {
  for (let at = 6 * index; at < 6 * index + 6; at++) if (motion[at] !== 0) return false;
  return true;
}

/** Moves the batch's body under the net force. False if its tether held it back. */
function advanceBody(
  constraints: Constraints,
  { system: { motion, tether }, kick }: Relaxation,
  index: number,
  grain: number,
): boolean {
  const { position, reach } = constraints.batch.body;
  const { sums, pushes, squaredLevers } = force;
  const kept = kick > 0 ? THERMOSTAT.momentum : pushes === 0 ? COASTING : MOMENTUM;
  const mobility = kick > 0 ? Math.min(THERMOSTAT.mobility, 2 / pushes) : GAIN / Math.max(2, pushes);
  const angularMobility = GAIN / Math.max(0.5 * reach * reach, squaredLevers);
  for (let axis = 0; axis < 3; axis++) {
    velocity[axis] =
      kept * motion[6 * index + axis] + mobility * sums[axis] + kick * grain * (2 * draws[axis] - 1);
    spin[axis] = Math.min(kept, MOMENTUM) * motion[6 * index + 3 + axis] + angularMobility * sums[3 + axis];
  }
  constraints.restrain(velocity, spin);

  const at = 4 * index;
  const slack = tetherOf(grain) - tether[at + 3];
  const sweep = length(spin) * reach;
  const strayed = norm(position[0] - tether[at], position[1] - tether[at + 1], position[2] - tether[at + 2]);
  const travel = length(velocity) + sweep;
  const isHeld = travel > slack - strayed;
  const hasStopped = travel === 0 || (pushes === 0 && travel < LEAST_TRAVEL * grain);
  const share = hasStopped ? 0 : isHeld ? Math.max(0, slack - strayed) / travel : 1;
  for (let axis = 0; axis < 3; axis++) {
    velocity[axis] *= share;
    spin[axis] *= share;
    motion[6 * index + axis] = velocity[axis];
    motion[6 * index + 3 + axis] = spin[axis];
  }
  tether[at + 3] += share * sweep;
  constraints.move(velocity, spin);
  return !isHeld;
}

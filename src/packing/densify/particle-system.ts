import type { Body } from '../../geometry/body.js';
import { copyRotation } from '../../geometry/rotation.js';
import { unionOf } from '../../geometry/shape.js';
import { copy } from '../../geometry/vector.js';
import { sharedFloats, sharedInts } from '../../memory/shared.js';
import type { PackingState } from '../state/packing-state.js';

/** The numbers per body: position, rotation and reach. */
export const POSE = 8;
export const REACH = 7;

export const ROLE = { fixed: 0, movable: 1, removed: 2 } as const;

/** A body on its way into a system. A fibre comes link by link. */
export interface Particle {
  member: number;
  host: number;
  role: number;
  /** It was not in the packing before. */
  isExtra: boolean;
  pose: number[];
}

/** Every body of a packing while they push each other apart. It is shared, and travels between tasks. */
export interface ParticleSystem {
  count: number;
  members: Int32Array;
  hosts: Int32Array;
  roles: Int32Array;
  extras: Int32Array;
  /** Per body, and one more. */
  firstPart: Int32Array;
  /** Per part: its body. */
  owners: Int32Array;
  /** Each step reads one copy and writes the other, so the order of bodies does not matter. */
  poses: [Float64Array, Float64Array];
  /** Per part: x, y, z and radius. */
  balls: [Float64Array, Float64Array];
  /** Per body: 1 if it has just moved, or been pushed. */
  awake: [Int32Array, Int32Array];
  startPoses: Float64Array;
  /** Per body: velocity, then angular velocity. */
  motion: Float64Array;
  /** Per body: its position when the neighbours were listed, and how far turning has swept its tip since. */
  tether: Float64Array;
  /** Per body: its mean overlap as a share of its size, and 1 if any overlap is a true one. */
  strain: Float64Array;
  /** Per share of the work, and one more: its first body. */
  shares: number[];
}

const PARTS_PER_SHARE = 2500;
/** What a structure costs in a step, in plain balls. */
const PARTS_PER_UNION = 20;
const MOST_SHARES = 64;

export function poseOf({ position, turn, reach }: Body): number[] {
  return [...position, ...turn, reach];
}

export function loadBody(body: Body, poses: Float64Array, index: number, isResized: boolean): Body {
  copy(body.position, poses, POSE * index);
  copyRotation(body.turn, poses, POSE * index + 3);
  if (isResized) body.resize(poses[POSE * index + REACH]);
  return body;
}

/** In the state's reusable body for its member. */
export function systemBody(
  state: PackingState,
  system: ParticleSystem,
  poses: Float64Array,
  index: number,
): Body {
  const member = system.members[index];
  const isResized = state.plan.members[member].sizeOptions !== undefined;
  return loadBody(state.bodyOf(member, 'placed'), poses, index, isResized);
}

export function storeBody(system: ParticleSystem, side: number, index: number, body: Body): void {
  const poses = system.poses[side];
  const balls = system.balls[side];
  for (let axis = 0; axis < 3; axis++) poses[POSE * index + axis] = body.position[axis];
  for (let part = 0; part < 4; part++) poses[POSE * index + 3 + part] = body.turn[part];
  poses[POSE * index + REACH] = body.reach;
  for (let part = 0, at = 4 * system.firstPart[index]; part < body.partCount; part++, at += 4) {
    const { centre, radius } = body.part(part);
    for (let axis = 0; axis < 3; axis++) balls[at + axis] = centre[axis];
    balls[at + 3] = radius;
  }
}

export function assembleSystem(state: PackingState, unsorted: Particle[]): ParticleSystem {
  const particles = sortByPlace(state, unsorted);
  const count = particles.length;
  const column = (value: (particle: Particle) => number): Int32Array => {
    const values = sharedInts(count);
    values.set(particles.map(value));
    return values;
  };
  const firstPart = sharedInts(count + 1);
  for (const [index, { member }] of particles.entries())
    firstPart[index + 1] = firstPart[index] + state.bodyOf(member, 'placed').partCount;
  const parts = firstPart[count];
  const system: ParticleSystem = {
    count,
    members: column(({ member }) => member),
    hosts: column(({ host }) => host),
    roles: column(({ role }) => role),
    extras: column(({ isExtra }) => Number(isExtra)),
    firstPart,
    owners: sharedInts(parts),
    poses: [sharedFloats(POSE * count), sharedFloats(POSE * count)],
    balls: [sharedFloats(4 * parts), sharedFloats(4 * parts)],
    awake: [column(({ isExtra }) => Number(isExtra)), sharedInts(count)],
    startPoses: sharedFloats(POSE * count),
    motion: sharedFloats(6 * count),
    tether: sharedFloats(4 * count),
    strain: sharedFloats(2 * count),
    shares: [0],
  };
  const work = state.plan.members.some(({ shape }) => unionOf(shape)) ? PARTS_PER_UNION * parts : parts;
  const shares =
    work < PARTS_PER_SHARE ? 1 : Math.min(MOST_SHARES, 2 * Math.ceil(work / PARTS_PER_SHARE / 2));
  for (const [index, { pose }] of particles.entries()) {
    system.startPoses.set(pose, POSE * index);
    system.owners.fill(index, firstPart[index], firstPart[index + 1]);
    const body = systemBody(state, system, system.startPoses, index);
    for (const side of [0, 1]) storeBody(system, side, index, body);
    if (firstPart[index + 1] >= (system.shares.length * parts) / shares) system.shares.push(index + 1);
  }
  return system;
}

/** Neighbours in space become neighbours in memory. */
function sortByPlace({ plan }: PackingState, particles: Particle[]): Particle[] {
  const [low, high] = plan.space.box;
  const cells = Math.ceil(Math.cbrt(particles.length / 8));
  const cellOf = ({ pose }: Particle): number =>
    low.reduce(
      (cell, from, axis) =>
        cell * cells + Math.floor(((pose[axis] - from) / (high[axis] - from || 1)) * cells),
      0,
    );
  const keys = particles.map(cellOf);
  return [...particles.keys()].sort((a, b) => keys[a] - keys[b]).map((index) => particles[index]);
}

/** Verlet lists of each part's neighbours. A body is tethered to where it was listed, so the lists never miss a contact. */

import { type PeriodicBox, wrapIntoBox } from '../../geometry/periodic.js';
import { Solid } from '../../geometry/solid.js';
import { copy } from '../../geometry/vector.js';
import { sharedInts } from '../../memory/shared.js';
import { reachRange } from '../../recipe/capacity.js';
import { type Member, wrappingOf } from '../../recipe/plan.js';
import { BumpAllocator } from '../state/allocator.js';
import { Grid } from '../state/grid.js';
import { type Demand, type LevelLayout, planLevels } from '../state/levels.js';
import type { PackingState } from '../state/packing-state.js';
import { Slots } from '../state/slots.js';
import { type ParticleSystem, POSE, ROLE, storeBody, systemBody } from './particle-system.js';

export interface NeighbourLists {
  levels: LevelLayout[];
  gridMemory: SharedArrayBuffer;
  /** Per part: where its neighbours start and end in `neighbours`. */
  ranges: Int32Array;
  neighbours: Int32Array;
  /** Set when a share's neighbours did not fit. */
  overflow: Int32Array;
}

/** Shares of a body's smallest radius: how far it may move between listings, and the most it is inflated. */
const TETHER = 0.35;
export const MOST_INFLATION = 0.01;
const FIRST_NEIGHBOURS_PER_PART = 24;

const ball = new Solid();

/** The radius that a body's steps and margins are measured in. */
export function grainOf({ sizeOptions, measures }: Member, reach: number): number {
  return sizeOptions ? reach : measures.smallestRadius;
}

export function tetherOf(grain: number): number {
  return TETHER * grain;
}

export function beginLists(state: PackingState, system: ParticleSystem): NeighbourLists {
  const { members, space } = state.plan;
  const counts = members.map(() => 0);
  for (const member of system.members) counts[member]++;
  const demands = members.flatMap((member, index): Demand[] => {
    if (counts[index] === 0) return [];
    const [least, most] = reachRange(member);
    const radii = member.sizeOptions
      ? [most, Math.max(least, most / 3)]
      : state.bodyOf(index, 'placed').model.map(({ radius }) => radius);
    return radii.map((radius) => ({
      radius: 1.001 * radius + skinOf(grainOf(member, radius)),
      count: counts[index],
      density: 0,
      crowdedDensity: 0.15 / radius ** 3,
    }));
  });
  const levels = planLevels(demands, space.box);
  const parts = system.owners.length;
  const allocator = new BumpAllocator();
  gridIn(allocator, state, parts, levels);
  return {
    levels,
    gridMemory: allocator.provide(undefined),
    ranges: sharedInts(2 * parts),
    neighbours: sharedInts(FIRST_NEIGHBOURS_PER_PART * parts + 1024),
    overflow: sharedInts(1),
  };
}

/** Tethers every body where it is now, and files its parts in the grid. */
export function fileParts(state: PackingState, system: ParticleSystem, lists: NeighbourLists): void {
  const { members } = state.plan;
  const wrappings = members.map((member) => wrappingOf(state.plan, member));
  const allocator = new BumpAllocator(lists.gridMemory);
  const grid = gridIn(allocator, state, system.owners.length, lists.levels);
  allocator.provide(lists.gridMemory);
  const [poses] = system.poses;
  for (let index = 0; index < system.count; index++) {
    if (system.roles[index] === ROLE.removed) continue;
    const space = wrappings[system.members[index]];
    if (hasLeftBox(poses, index, space)) {
      const body = systemBody(state, system, poses, index);
      wrapIntoBox(body.position, space);
      for (const side of [0, 1]) storeBody(system, side, index, body);
    }
    for (let axis = 0; axis < 3; axis++) system.tether[4 * index + axis] = poses[POSE * index + axis];
    system.tether[4 * index + 3] = 0;
    for (let part = system.firstPart[index]; part < system.firstPart[index + 1]; part++)
      grid.add(part + 1, listedBall(state, system, part));
  }
}

export function listNeighbours(
  state: PackingState,
  system: ParticleSystem,
  lists: NeighbourLists,
  share: number,
): void {
  const { owners, roles, firstPart, shares } = system;
  const { ranges, neighbours } = lists;
  const grid = gridIn(new BumpAllocator(lists.gridMemory), state, owners.length, lists.levels);
  const [first, last] = [firstPart[shares[share]], firstPart[shares[share + 1]]];
  const room = Math.floor((neighbours.length * last) / owners.length);
  let filled = Math.floor((neighbours.length * first) / owners.length);
  let owner = 0;
  const note = (slot: number): boolean => {
    if (owners[slot - 1] === owner) return false;
    if (filled === room) return true;
    neighbours[filled++] = slot - 1;
    return false;
  };
  for (let part = first; part < last; part++) {
    owner = owners[part];
    ranges[2 * part] = filled;
    if (roles[owner] === ROLE.movable && grid.some(listedBall(state, system, part), note))
      lists.overflow[0] = 1;
    ranges[2 * part + 1] = filled;
  }
}

/** Makes more room if the last listing needed it, and says whether it did. */
export function growLists(lists: NeighbourLists): boolean {
  if (lists.overflow[0] === 0) return false;
  lists.overflow[0] = 0;
  lists.neighbours = sharedInts(2 * lists.neighbours.length);
  return true;
}

/** Through a periodic wall. */
function hasLeftBox(poses: Float64Array, index: number, { periods, box }: PeriodicBox): boolean {
  return periods.some(
    (period, axis) =>
      period > 0 && Math.abs(2 * poses[POSE * index + axis] - box[0][axis] - box[1][axis]) > period,
  );
}

function skinOf(grain: number): number {
  return (TETHER + MOST_INFLATION) * grain;
}

function listedBall({ plan }: PackingState, system: ParticleSystem, part: number): Solid {
  const [balls] = system.balls;
  const radius = balls[4 * part + 3];
  copy(ball.centre, balls, 4 * part);
  ball.radius = radius + skinOf(grainOf(plan.members[system.members[system.owners[part]]], radius));
  return ball;
}

function gridIn(
  allocator: BumpAllocator,
  { plan }: PackingState,
  parts: number,
  levels: LevelLayout[],
): Grid {
  return new Grid(allocator, new Slots(allocator, parts + 1, []), levels, plan.space);
}

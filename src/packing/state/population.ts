import type { Body } from '../../geometry/body.js';
import { length } from '../../geometry/vector.js';
import type { Member } from '../../recipe/plan.js';
import type { Copies } from '../result.js';
import type { BumpAllocator } from './allocator.js';

/** Why a host took no more copies. 0 stands for no reason yet. */
export const STOP = {
  /** No room is left, for certain. */
  full: 1,
  tries: 2,
  partners: 3,
  /** The mode's lattice points or tiles ran out. */
  sites: 4,
  /** Densifying could clear no more. */
  jammed: 5,
  /** No fibre reached its length. */
  growing: 6,
  /** A ring did, but could not be closed. */
  closing: 7,
} as const;

export type Stop = (typeof STOP)[keyof typeof STOP];

export interface PopulationLayout {
  /** Per copy of the host. */
  wanted: number;
  capacity: number;
  hostCapacity: number;
  /** Another member binds to a given side of it. */
  hasBindingSide: boolean;
}

/** The placed copies of one member, in shared memory and in the order they were placed. */
export class Population {
  readonly wanted: number;
  readonly capacity: number;
  /** Room for `capacity` copies. */
  readonly columns: Copies;
  /** Per copy of a compartment: its slot. */
  readonly slots: Int32Array;
  /** Per copy of the host: how many it holds. */
  readonly filled: Int32Array;
  /** Per copy of the host: how far the mode has got, in its own terms. */
  readonly marks: Float64Array;
  /** Per copy of the host. */
  readonly stops: Int32Array;
  private readonly tally: Int32Array;

  constructor(
    allocator: BumpAllocator,
    member: Member,
    { wanted, capacity, hostCapacity, hasBindingSide }: PopulationLayout,
  ) {
    const { shape, sizeOptions, membrane } = member;
    this.wanted = wanted;
    this.capacity = capacity;
    this.columns = {
      positions: allocator.unclearedFloats(3 * capacity),
      rotations: isTurned(member, hasBindingSide) ? allocator.unclearedFloats(4 * capacity) : undefined,
      radii: sizeOptions ? allocator.unclearedFloats(capacity) : undefined,
      hosts: hostCapacity > 1 ? allocator.ints(capacity) : undefined,
      paths:
        shape.kind === 'fibre' ? allocator.unclearedFloats(3 * (shape.segments + 1) * capacity) : undefined,
    };
    this.slots = allocator.ints(membrane ? capacity : 0);
    this.filled = allocator.ints(hostCapacity);
    this.marks = allocator.floats(hostCapacity);
    this.stops = allocator.ints(hostCapacity);
    this.tally = allocator.ints(1);
  }

  get placed(): number {
    return this.tally[0];
  }

  add({ position, turn, reach, skin }: Body, host: number): void {
    this.addPose(position, 0, turn, 0, host);
    if (this.columns.radii) this.columns.radii[this.placed - 1] = reach - skin;
  }

  /** A position and a rotation, each at an offset in its array. */
  addPose(
    position: Float64Array,
    positionAt: number,
    turn: Float64Array,
    turnAt: number,
    host: number,
  ): void {
    const { positions, rotations, hosts } = this.columns;
    const copy = this.tally[0]++;
    for (let axis = 0; axis < 3; axis++) positions[3 * copy + axis] = position[positionAt + axis];
    for (let part = 0; rotations && part < 4; part++) rotations[4 * copy + part] = turn[turnAt + part];
    if (hosts) hosts[copy] = host;
    this.filled[host]++;
  }

  clear(): void {
    this.tally[0] = 0;
    this.filled.fill(0);
  }

  /** The filled part of each column. */
  copies(): Copies {
    const { placed, capacity } = this;
    const { positions, rotations, radii, hosts, paths } = this.columns;
    return {
      positions: positions.subarray(0, 3 * placed),
      rotations: rotations?.subarray(0, 4 * placed),
      radii: radii?.subarray(0, placed),
      hosts: hosts?.subarray(0, placed),
      paths: paths?.subarray(0, placed && (paths.length / capacity) * placed),
    };
  }
}

/** A plain sphere is not, unless its turn decides where it, its atoms, its neighbours or its contents go. */
function isTurned(
  { shape, mode, orientation, membrane, molecule, fixed }: Member,
  hasBindingSide: boolean,
): boolean {
  if (shape.kind !== 'fibre' && (molecule || (fixed && fixed.turn[3] !== 1))) return true;
  if (membrane?.offset && !membrane.fixedAt) return true;
  if (shape.kind === 'sphere')
    return mode.kind === 'tile' || (hasBindingSide && !membrane) || length(orientation.offset) > 0;
  return shape.kind !== 'fibre';
}

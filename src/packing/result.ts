import type { Shape } from '../geometry/shape.js';
import type { Bounds, Vec3 } from '../geometry/vector.js';
import type { Display, RegionName } from '../recipe/plan.js';
import type { Unit } from '../recipe/units.js';

/** Where the copies of one member went, as columns with an entry per copy. */
export interface Copies {
  /** x, y, z. A fibre's is its start. */
  positions: Float64Array;
  /** x, y, z, w. Absent where turning changes nothing. */
  rotations?: Float64Array;
  /** Present where sizes vary. */
  radii?: Float64Array;
  /** Which copy of its compartment holds it. Absent when there can be only one. */
  hosts?: Int32Array;
  /** Each fibre's segments + 1 joints, not wrapped into a periodic box. */
  paths?: Float64Array;
}

/**
 * A mesh keeps only its triangles: nine numbers each, wound outwards and relative to `centre`. A structure
 * keeps only some beads that look like it, since the job's input has its atoms. A plane is a mesh of two triangles.
 */
export type StoredShape =
  | Exclude<Shape, { kind: 'mesh' | 'atoms' | 'lobes' | 'plane' }>
  | { kind: 'mesh'; centre: Vec3; corners: Float64Array };

export interface PackedMember extends Copies {
  name: string;
  object: string;
  type: string;
  isCompartment: boolean;
  /** Of a compartment's membrane, unless it is 0. */
  thickness?: number;
  isLipid?: boolean;
  /** An index into `members`, or -1 for the exterior. */
  host: number;
  region: RegionName;
  color: Vec3;
  display: Display;
  shape: StoredShape;
  /** The sphere's or the fibre's; else from the origin to the farthest point. */
  radius: number;
  /** Of an object with atoms: their number, and the point of their file that is its origin. */
  atoms?: number;
  origin?: Vec3;
  requested: number;
  placed: number;
}

/** The one stored result, from which every download derives. Stores hold it as it is: add to it, never change it. */
export interface Packing {
  formatVersion: 1;
  name: string;
  version: string;
  rootName: string;
  seed: number;
  /** The recipe's, if it is not the ångström. Lengths here are in ångström all the same. */
  unit?: Unit;
  box: Bounds;
  periodic: boolean;
  members: PackedMember[];
}

export function hostName({ members, rootName }: Packing, { host }: PackedMember): string {
  return members[host]?.name ?? rootName;
}

export function compartmentsOf({ members }: Packing): PackedMember[] {
  return members.filter(({ isCompartment }) => isCompartment);
}

export function ingredientsOf({ members }: Packing): PackedMember[] {
  return members.filter(({ isCompartment }) => !isCompartment);
}

/** The packings of one job. Each is loaded when it is asked for, since all of them may not fit in memory. */
export interface Replicates {
  /** How many there are. */
  replicates: number;
  packing(replicate: number): Promise<Packing>;
}

export async function* eachReplicate({ replicates, packing }: Replicates): AsyncGenerator<Packing> {
  for (let replicate = 0; replicate < replicates; replicate++) yield packing(replicate);
}

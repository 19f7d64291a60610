/** What a recipe asks for, with every name resolved and every default filled in. Lengths are in ångström. */
import type { PeriodicBox } from '../geometry/periodic.js';
import type { Shape, ShapeMeasures } from '../geometry/shape.js';
import { perAxis, type Vec3, type Vector } from '../geometry/vector.js';
import type { MoleculeBlock, SystemTopology } from '../gromacs/system-topology.js';
import type { Fault } from '../input/fault.js';
import type { Assembly } from '../structure/assembly.js';
import type { Unit } from './units.js';

/** The `host` of whatever lies outside every compartment. */
export const EXTERIOR = -1;

export type RegionName = 'interior' | 'surface' | 'inner_leaflet' | 'outer_leaflet';

export interface Space extends PeriodicBox {
  /** Of the nominal lattice. */
  spacing: number;
  /** Per axis: the box is no thicker than the spacing. */
  flat: [boolean, boolean, boolean];
  wholeInBox: boolean;
  wholeInMembranes: boolean;
}

export interface Plan {
  name: string;
  version: string;
  /** The composition key that stands for the exterior. */
  rootName: string;
  /** In which the recipe is written, and wants its positions. */
  unit: Unit;
  space: Space;
  /** Compartments and ingredients, in the recipe's order. They refer to each other by index. */
  members: Member[];
  /** Ignore priorities and sizes, and interleave all ingredients. */
  evenly: boolean;
  densify: boolean;
  image: ImageOptions;
  /** What the molecules' topologies and the force field need of a `topol.top`. */
  topology: SystemTopology;
}

/** One object, listed in one region. */
export interface Member {
  name: string;
  object: string;
  /** As the recipe spells it. */
  type: string;
  /** Where the recipe lists it. */
  source: Omit<Fault, 'message'>;
  color: Vec3;
  display: Display;
  host: number;
  region: RegionName;
  /** Present on compartments only. */
  membrane?: Membrane;
  shape: Shape;
  measures: ShapeMeasures;
  /** Its atoms, whether or not they are its shape. */
  molecule?: Molecule;
  /** Where the recipe puts its one copy, in the world. */
  fixed?: Pose;

  /** Per copy of the host. */
  count: number;
  countOptions?: Distribution;
  sizeOptions?: Distribution;
  priority: number;

  mode: Mode;
  /** The mix of gradients that its density follows; empty for uniform. */
  gradients: Gradient[];
  exclusion?: { members: number[]; probability: number };
  orientation: Orientation;
  /** Per axis, from 0 (on a lattice plane) to 1 (free). */
  jitter: Vec3;
  /** Least distance from the centre to a wall. */
  wallGap: number;
  /** Least distance from the centre to a membrane it is not anchored on. */
  membraneGap: number;
  /** Least number of failed tries before giving up. */
  patience: number;
}

export interface Pose {
  position: Vector;
  /** A unit quaternion. */
  turn: Vector;
}

export interface Molecule {
  assembly: Assembly;
  /** The point of the file that is the object's origin. */
  origin: Vec3;
  /** Of the whole assembly. */
  atoms: number;
  /** In daltons. */
  mass: number;
  /** Of a fibre's: the direction that follows each link. */
  axis?: Vector;
  /** Per subunit: the GROMACS molecules that its atoms are, in order. Absent without a topology. */
  blocks?: MoleculeBlock[][];
}

export interface Membrane {
  /** Where it stands in its host's frame (the world's, for the exterior). Absent when it is packed as a body. */
  offset?: Vector;
  /** Its place in the world, when that is known before packing. */
  fixedAt?: Vector;
  /** With `fixedAt`: how it is turned. */
  fixedTurn?: Vector;
  /** Its shape is the middle of the membrane. */
  thickness: number;
  bilayer?: Bilayer;
}

export interface Bilayer {
  areaPerLipid: number;
  /** Triangles over the middle of the membrane, as far as it may be in the box: of the largest copy, in its own frame. */
  corners: Float64Array;
  /** Of a ball around that copy. */
  radius: number;
  /** The outer, then the inner. */
  leaflets: Leaflet[];
}

export interface Leaflet {
  /** From the middle of the membrane to half-way up the leaflet; negative for the inner. */
  lift: number;
  /** Per triangle: its area at that height. */
  areas: Float64Array;
  members: number[];
}

/** What viewers may show in place of the packed shape. */
export interface Display {
  mesh?: string;
  structure?: string;
}

export type Distribution =
  | { kind: 'uniform'; min: number; max: number }
  | { kind: 'normal'; mean: number; deviation: number }
  | { kind: 'list'; values: number[] };

export type Mode =
  | { kind: 'scatter' }
  | { kind: 'ordered' }
  | { kind: 'ranked'; pick: 'max' | 'min' | 'reg' }
  | { kind: 'close' }
  | { kind: 'partner'; nearest: boolean; partners: Partner[] }
  | { kind: 'tile'; sides: 3 | 4 | 6 }
  | FibreMode
  | LipidMode;

export interface FibreMode {
  kind: 'fibre';
  /** Radians per joint. */
  bend: number;
  /** The bend may be exceeded when a fibre cannot be finished otherwise. */
  bendYields: boolean;
  onLattice: boolean;
  firstDirection?: Vector;
}

export interface LipidMode {
  kind: 'lipid';
  /** Of its leaflet's sites; the shares add up to 1. */
  share: number;
  /** The point of its axis, in its own frame, that stands on the middle of the membrane. */
  tail: Vector;
  length: number;
  sections: LipidSection[];
}

/** A lipid at some height above its tail. */
export interface LipidSection {
  height: number;
  /** How far it reaches from its axis. */
  girth: number;
  /** The radius of a disc that is all matter. */
  core: number;
}

export interface Partner {
  members: number[];
  probability: number;
  weight: number;
  /** A unit vector in the partner's frame. */
  side?: Vector;
}

export interface Orientation {
  /** A unit vector in the object's frame. */
  principal: Vector;
  /** In the object's frame, for a body on a membrane. */
  offset: Vector;
  rule:
    | { kind: 'uniform' }
    | { kind: 'axis'; axis: Vector; range: [number, number] }
    | { kind: 'normal'; tilt: number }
    | { kind: 'gradient'; gradients: Gradient[]; axis?: Vector; range: [number, number] };
}

export interface Gradient {
  name: string;
  /** Of the mix; the shares add up to 1. */
  share: number;
  from: GradientSource;
  falloff:
    | { kind: 'power'; exponent: number }
    | { kind: 'exponential'; decay: number }
    | { kind: 'gauss'; peak: number; sharpness: number };
  flipsDistance: boolean;
  flipsWeight: boolean;
}

export type GradientSource =
  | { kind: 'uniform' }
  | { kind: 'plane'; point: Vector; normal: Vector }
  | { kind: 'point'; point: Vector; radius: number }
  | { kind: 'membrane'; member: number; scaled: boolean };

export interface ImageOptions {
  voxelSize: Vec3;
  hollow: boolean;
  axis: 'x' | 'y' | 'z';
  blur?: { kernel: 'gaussian' | 'box'; sigma: number; size: Vec3 };
}

/** The compartments around a member, innermost first. */
export function hostsOf(members: readonly Pick<Member, 'host'>[], index: number): number[] {
  const hosts: number[] = [];
  for (let { host } = members[index]; host !== EXTERIOR; host = members[host].host) hosts.push(host);
  return hosts;
}

/** Over all copies of the compartments around it, given the counts per copy. */
export function totalCount(members: readonly Member[], index: number, counts: readonly number[]): number {
  return hostsOf(members, index).reduce((total, host) => total * counts[host], counts[index]);
}

/** The walls that a member's copies may pass through. Across the box, a body would have left a fixed membrane behind, unless that is a plane. */
export function wrappingOf({ members, space }: Plan, { region, host }: Member): PeriodicBox {
  const { box, periods } = space;
  if (region === 'interior' || !members[host].membrane?.fixedAt) return space;
  const { shape } = members[host];
  return {
    box,
    periods: perAxis((axis) => (shape.kind === 'plane' && axis !== shape.axis ? periods[axis] : 0)),
  };
}

/** A leaflet's body keeps to its side of the membrane, unless it is a lipid or has been shifted. */
export function restsOnFace({ region, mode, orientation }: Member): boolean {
  return (
    region.endsWith('leaflet') && mode.kind !== 'lipid' && orientation.offset.every((shift) => shift === 0)
  );
}

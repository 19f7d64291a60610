import type { BallUnion } from './balls/union.js';
import { BallUnionForm } from './forms/ball-union.js';
import { BoxForm } from './forms/box.js';
import { CapsuleForm } from './forms/capsule.js';
import { CylinderForm } from './forms/cylinder.js';
import { HalfSpaceForm } from './forms/half-space.js';
import { LobesForm } from './forms/lobes.js';
import { MeshForm } from './forms/mesh.js';
import type { MeshData } from './mesh/prepare.js';
import { between } from './rotation.js';
import { type AnyForm, Solid } from './solid.js';
import {
  type Bounds,
  boundsOf,
  centreOf,
  copy,
  diagonalOf,
  normalize,
  perAxis,
  sidesOf,
  subtract,
  unitAlong,
  type Vec3,
  vector,
} from './vector.js';

export interface Cylinder {
  ends: [Vec3, Vec3];
  radius: number;
}

export interface FibreShape {
  kind: 'fibre';
  radius: number;
  segmentLength: number;
  segments: number;
  closed: boolean;
}

/** An object's matter, in the object's own coordinates. */
export type Shape =
  | { kind: 'sphere'; radius: number }
  /** x, y, z and radius of each bead. Many are packed as one `union`. */
  | { kind: 'beads'; beads: Float64Array; union?: BallUnion }
  | { kind: 'atoms'; union: BallUnion }
  | { kind: 'box'; bounds: Bounds }
  | { kind: 'cylinders'; cylinders: Cylinder[] }
  | { kind: 'mesh'; mesh: MeshData }
  /** Of a compartment: a few beads, fused. */
  | { kind: 'lobes'; beads: Float64Array; volume: number }
  /** Of a compartment: all below the origin on one axis. `box` is the packing's, as seen from there. */
  | { kind: 'plane'; axis: number; box: Bounds }
  | FibreShape;

export interface ShapeMeasures {
  /** From the origin to the farthest point. */
  reach: number;
  /** The radius of the largest ball about the origin that is all matter; negative when the origin is outside. */
  core: number;
  /** Half the width of the thinnest part. */
  smallestRadius: number;
  /** Summed over the parts, so too large where they overlap. */
  volume: number;
  /** Of the largest part: the shape has at least this. */
  leastVolume: number;
}

export const Z_AXIS = unitAlong(2);
const ORIGIN = vector();

export function ballVolume(radius: number): number {
  return (4 / 3) * Math.PI * radius ** 3;
}

/** Present if the shape is packed as one union of many balls. */
export function unionOf(shape: Shape): BallUnion | undefined {
  return 'union' in shape ? shape.union : undefined;
}

/** Whether all its parts are plain balls. */
export function isPlainBalls(shape: Shape): boolean {
  return shape.kind === 'sphere' || (shape.kind === 'beads' && !shape.union);
}

/** The solids that make up a shape. For a fibre, one link along z. */
export function partsOf(shape: Shape, trustsIndex = true): Solid[] {
  const unionPart = (union: BallUnion): Solid[] => [
    formAt(union.centre, new BallUnionForm(union, trustsIndex)),
  ];
  switch (shape.kind) {
    case 'sphere':
      return [new Solid().setBall(ORIGIN, shape.radius)];
    case 'atoms':
      return unionPart(shape.union);
    case 'beads':
      if (shape.union) return unionPart(shape.union);
      return Array.from({ length: shape.beads.length / 4 }, (_, bead) =>
        Solid.ball(copy(vector(), shape.beads, 4 * bead), shape.beads[4 * bead + 3]),
      );
    case 'box':
      return [
        formAt(centreOf(shape.bounds), new BoxForm(perAxis((axis) => sidesOf(shape.bounds)[axis] / 2))),
      ];
    case 'cylinders':
      return shape.cylinders.map(({ ends, radius }) => {
        const part = formAt(centreOf(ends), new CylinderForm(radius, diagonalOf(ends) / 2));
        between(part.turn, Z_AXIS, normalize(vector(), vector(sidesOf(ends))));
        return part;
      });
    case 'mesh':
      return [formAt(shape.mesh.centre, new MeshForm(shape.mesh, trustsIndex))];
    case 'lobes':
      return [lobesOf(shape.beads, shape.volume)];
    case 'plane':
      return [formAt([0, 0, 0], new HalfSpaceForm(shape.axis, shape.box))];
    case 'fibre':
      return [formAt([0, 0, 0], new CapsuleForm(shape.radius, shape.segmentLength / 2))];
  }
}

export function measureShape(shape: Shape): ShapeMeasures {
  const measures = { reach: 0, core: -Infinity, smallestRadius: Infinity, volume: 0, leastVolume: 0 };
  for (const part of partsOf(shape)) {
    const volume = part.form?.volume ?? ballVolume(part.radius);
    measures.reach = Math.max(measures.reach, part.farthest(ORIGIN));
    measures.core = Math.max(measures.core, part.depth(ORIGIN, Infinity));
    measures.smallestRadius = Math.min(measures.smallestRadius, halfThickness(shape, part));
    measures.volume += volume * (shape.kind === 'fibre' ? shape.segments : 1);
    measures.leastVolume = Math.max(measures.leastVolume, volume);
  }
  return measures;
}

/**
 * How many links apart two links of a fibre must be before they may not overlap. Neighbours share a
 * joint, and links shorter than the tube is wide overlap for half a turn of the tightest bend.
 */
export function fibreSelfGap({ radius, segmentLength }: FibreShape): number {
  return segmentLength >= 2 * radius ? 2 : 1 + Math.ceil((Math.PI * radius) / segmentLength);
}

function lobesOf(beads: Float64Array, volume: number): Solid {
  const balls = partsOf({ kind: 'beads', beads });
  const middle = centreOf(
    boundsOf(
      balls.flatMap(({ centre, radius }) =>
        [-radius, radius].flatMap((by) => [...centre].map((value) => value + by)),
      ),
    ),
  );
  const lobes = balls.map(({ centre, radius }) => ({
    centre: subtract(vector(), centre, vector(middle)),
    radius,
  }));
  return formAt(middle, new LobesForm(lobes, volume));
}

function formAt(centre: Vec3, form: AnyForm): Solid {
  const solid = new Solid();
  solid.centre.set(centre);
  solid.radius = form.radius;
  solid.form = form;
  return solid;
}

function halfThickness(shape: Shape, { form, radius }: Solid): number {
  if (!form) return radius;
  if (shape.kind === 'beads')
    return shape.beads.reduce(
      (least, value, at) => (at % 4 === 3 ? Math.min(least, value) : least),
      Infinity,
    );
  // A cylinder counts by its radius, however short it is.
  const axes = shape.kind === 'cylinders' ? [0] : [0, 1, 2];
  return Math.min(...axes.map((along) => form.extent(unitAlong(along))));
}

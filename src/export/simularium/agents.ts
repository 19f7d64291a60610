/** A member's copies as Simularium's agents. */
import { IDENTITY, rotate } from '../../geometry/rotation.js';
import {
  addScaled,
  boundsOf,
  centreOf,
  clamp,
  diagonalOf,
  perAxis,
  sidesOf,
  type Vec3,
  vector,
} from '../../geometry/vector.js';
import type { PackedMember } from '../../packing/result.js';
import { baseName, extensionOf, remoteUrl } from '../../recipe/assets/location.js';
import { beadsOf, chunked, dotsPerMembrane, traceMembrane, traceSphere } from '../beads.js';
import { pathOf, radiusOf } from '../bodies.js';

export interface Layout {
  /** The point of the world that is the viewer's origin. */
  centre: Vec3;
  /** The viewer's units per ångström. */
  scale: number;
  /** Every shape is drawn by its balls, so the viewer needs no other file. Else a body is one agent, as in cellPACK. */
  asBeads: boolean;
}

/** Its kind, and its numbers after the id and the type. */
type Agent = [kind: number, values: string];

const BODY = 1000;
const FIBRE = 1001;
const NO_ANGLES = '0,0,0';

export function* agentsOf(member: PackedMember, { centre, scale, asBeads }: Layout): Generator<Agent> {
  const { shape, positions, rotations } = member;
  const { displayType } = displayOf(member, asBeads);
  const ball = displayType === 'SPHERE' ? offCentreBall(member) : undefined;
  const beads = displayType === 'SPHERE' ? beadsToShow(member, asBeads) : undefined;
  const inView = (points: ArrayLike<number>): string => {
    let text = '';
    for (let at = 0; at < points.length; at++)
      text += `${at > 0 ? ',' : ''}${scale * (points[at] - centre[at % 3])}`;
    return text;
  };
  // The viewer takes a fibre's radius for its diameter.
  const tube = (points: ArrayLike<number>, radius: number): Agent => [
    FIBRE,
    `0,0,0,${NO_ANGLES},${2 * scale * radius},${points.length},${inView(points)}`,
  ];

  for (let copy = 0; copy < member.placed; copy++) {
    const position = perAxis((axis) => positions[3 * copy + axis]);
    const turn = rotations?.subarray(4 * copy, 4 * copy + 4);
    const inWorld = (local: Vec3): number[] => [
      ...addScaled(vector(), vector(position), rotate(vector(), turn ?? IDENTITY, vector(local)), 1),
    ];
    const path = pathOf(member, copy);
    if (path) yield tube(path, member.radius);
    else if (beads) {
      const size = radiusOf(member, copy) / member.radius;
      for (const [x, y, z, radius] of beads)
        yield [
          BODY,
          `${inView(inWorld([size * x, size * y, size * z]))},${NO_ANGLES},${scale * size * radius},0`,
        ];
    } else if (shape.kind === 'cylinders' && displayType === 'FIBER')
      yield* shape.cylinders.map(({ ends, radius }) => tube(ends.flatMap(inWorld), radius));
    else {
      // The viewer scales a mesh by the radius.
      const radius = displayType === 'OBJ' ? 1 : (ball?.radius ?? radiusOf(member, copy));
      const place = inView(ball ? inWorld(ball.centre) : position);
      yield [BODY, `${place},${turn ? eulerAngles(turn) : NO_ANGLES},${scale * radius},0`];
    }
  }
}

/** The balls of each copy, if it is shown as several. */
export function beadsToShow(member: PackedMember, asBeads: boolean): number[][] | undefined {
  const { shape, type, isCompartment, radius, placed } = member;
  if (shape.kind === 'fibre' || !(asBeads || type === 'structure')) return undefined;
  if (!isCompartment)
    return shape.kind === 'sphere' || shape.kind === 'cylinders' ? undefined : chunked(beadsOf(shape));
  const dots = dotsPerMembrane(placed);
  return chunked(shape.kind === 'sphere' ? traceSphere(radius, dots) : traceMembrane(shape, dots));
}

export function displayOf(member: PackedMember, asBeads: boolean): { displayType: string; url?: string } {
  const { type, shape, display, isCompartment } = member;
  const { mesh, structure } = asBeads ? { mesh: undefined, structure: undefined } : display;
  const urlOf = (location: string): string => (remoteUrl(location) ? location : baseName(location));
  if (shape.kind === 'fibre') return { displayType: 'FIBER' };
  if (shape.kind === 'sphere' || type === 'structure' || (asBeads && isCompartment))
    return { displayType: 'SPHERE' };
  if (shape.kind === 'beads' && structure) return { displayType: 'PDB', url: urlOf(structure) };
  if (mesh && extensionOf(mesh) === 'obj') return { displayType: 'OBJ', url: urlOf(mesh) };
  return { displayType: shape.kind === 'cylinders' ? 'FIBER' : 'SPHERE' };
}

/** A box or a mesh may lie far from its origin, so a ball about that would say little. */
function offCentreBall({ shape }: PackedMember): { centre: Vec3; radius: number } | undefined {
  if (shape.kind === 'box') return { centre: centreOf(shape.bounds), radius: diagonalOf(shape.bounds) / 2 };
  if (shape.kind !== 'mesh') return undefined;
  return { centre: shape.centre, radius: Math.max(...sidesOf(boundsOf(shape.corners))) / 2 };
}

/** Radians, such that the rotation is Rx · Ry · Rz. */
function eulerAngles([x, y, z, w]: Float64Array): Vec3 {
  const sine = clamp(2 * (x * z + y * w), -1, 1);
  if (Math.abs(sine) > 1 - 1e-12)
    return [Math.atan2(2 * (y * z + x * w), 1 - 2 * (x * x + z * z)), Math.asin(sine), 0];
  return [
    Math.atan2(2 * (x * w - y * z), 1 - 2 * (x * x + y * y)),
    Math.asin(sine),
    Math.atan2(2 * (z * w - x * y), 1 - 2 * (y * y + z * z)),
  ];
}

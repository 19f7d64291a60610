/** An orthographic camera that frames a packing, and the plane that cuts it open. */
import { partsOf } from '../../geometry/shape.js';
import { applyTransform } from '../../geometry/transform.js';
import { centreOf, dot, scale, sidesOf, unitAlong, type Vector, vector } from '../../geometry/vector.js';
import type { PackedMember, Packing } from '../../packing/result.js';
import type { Plan } from '../../recipe/plan.js';
import { poseOfCopy } from '../atomic/placed-atoms.js';
import { radiusOf } from '../bodies.js';
import type { FormatOptions } from '../options.js';
import { axesOf, directionOf } from './view.js';

export interface Camera {
  /** In samples. */
  width: number;
  height: number;
  /** Samples per ångström. */
  zoom: number;
  /** From the world to samples: x runs right, y down and z towards the viewer. */
  toScreen: Vector;
  /** In the world: towards the viewer, and how far that way the cut lies. Infinity for none. */
  front: Vector;
  cutAt: number;
}

/** Of the width, on each side. */
const MARGIN = 0.025;

/** The picture is `width` wide, and at most as high. `oversampling` is in samples per pixel. */
export function cameraFor(
  packing: Packing,
  plan: Plan,
  { view, cut, width: pixels }: FormatOptions & { width: number },
  oversampling: number,
): Camera {
  const { right, up, front } = axesOf(view === undefined ? usualDirection(plan) : directionOf(view));
  const [across, along, deep] = [right, up, front].map((way) => spanOf(packing, way));
  const width = pixels * oversampling;
  const zoom = (width * (1 - 2 * MARGIN)) / Math.max(across.size, along.size);
  const height = oversampling * Math.ceil((along.size * zoom + 2 * MARGIN * width) / oversampling - 1e-6);
  const toScreen = Float64Array.of(
    ...[...scale(vector(), right, zoom), width / 2 - zoom * across.middle],
    ...[...scale(vector(), up, -zoom), height / 2 + zoom * along.middle],
    ...[...scale(vector(), front, zoom), -zoom * deep.middle],
  );
  const asked = cut === 0 ? Infinity : deep.middle + (0.5 - (cut ?? 0)) * deep.size;
  const cutAt = cut === undefined ? usualCut(packing, plan, front) : asked;
  return { width, height, zoom, toScreen, front, cutAt };
}

/** A flat box is seen from above, and a flat membrane from the side. */
function usualDirection({ space, members }: Plan): Vector {
  if (space.flat.includes(true)) return unitAlong(space.flat.lastIndexOf(true));
  return members.some(({ shape }) => shape.kind === 'plane' && shape.axis === 2)
    ? unitAlong(1, -1)
    : unitAlong(2);
}

/** Through the middle of the largest compartment. Without one there is nothing to open. */
function usualCut({ members, box }: Packing, plan: Plan, front: Vector): number {
  let [largest, cutAt] = [0, Infinity];
  for (const [index, member] of members.entries()) {
    const { shape } = plan.members[index];
    if (!member.isCompartment || shape.kind === 'plane' || plan.space.flat.includes(true)) continue;
    const [{ centre }] = partsOf(shape);
    for (let copy = 0; copy < member.placed; copy++) {
      if (radiusOf(member, copy) <= largest) continue;
      largest = radiusOf(member, copy);
      cutAt = dot(front, applyTransform(vector(), poseOfCopy(member, copy), centre));
    }
  }
  const { middle, size } = spanOfBox(box, front);
  return cutAt === Infinity || Math.abs(cutAt - middle) < size / 2 ? cutAt : middle;
}

interface Span {
  middle: number;
  size: number;
}

function spanOfBox(box: Packing['box'], way: Vector): Span {
  return { middle: dot(way, vector(centreOf(box))), size: dot(way.map(Math.abs), vector(sidesOf(box))) };
}

/** Of all that was placed, along a direction. Membranes end at the box, and bodies may stand out of it. */
function spanOf({ members, box, periodic }: Packing, way: Vector): Span {
  const whole = spanOfBox(box, way);
  let [low, high] = [Infinity, -Infinity];
  for (const member of members) {
    // They are drawn wrapped, and may then reach any wall.
    if (periodic && member.paths?.length) {
      low = Math.min(low, whole.middle - whole.size / 2 - member.radius);
      high = Math.max(high, whole.middle + whole.size / 2 + member.radius);
      continue;
    }
    const limit = member.isCompartment ? whole.size / 2 : Infinity;
    eachSpan(member, way, (from, to) => {
      const skin = (member.thickness ?? 0) / 2;
      low = Math.min(low, Math.max(from, whole.middle - limit) - skin);
      high = Math.max(high, Math.min(to, whole.middle + limit) + skin);
    });
  }
  return high > low ? { middle: (low + high) / 2, size: high - low } : whole;
}

function eachSpan(member: PackedMember, way: Vector, visit: (from: number, to: number) => void): void {
  const { shape, paths, positions, isCompartment, placed } = member;
  const along = (points: Vector, at: number, [x, y, z]: Vector): number =>
    x * points[at] + y * points[at + 1] + z * points[at + 2];
  if (isCompartment && shape.kind === 'mesh') {
    // A ball around a flat cell would be mostly empty.
    for (let copy = 0; copy < placed; copy++) {
      const m = poseOfCopy(member, copy);
      const own = way.map((_, axis) => way[0] * m[axis] + way[1] * m[4 + axis] + way[2] * m[8 + axis]);
      const middle = along(positions, 3 * copy, way) + dot(own, vector(shape.centre));
      for (let at = 0; at < shape.corners.length; at += 3) {
        const corner = middle + along(shape.corners, at, own);
        visit(corner, corner);
      }
    }
    return;
  }
  const points = paths ?? positions;
  for (let at = 0; at < points.length; at += 3) {
    const [middle, radius] = [along(points, at, way), paths ? member.radius : radiusOf(member, at / 3)];
    visit(middle - radius, middle + radius);
  }
}

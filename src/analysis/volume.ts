/** Volumes; in a flat box, areas in its mid-plane. */
import { Body } from '../geometry/body.js';
import { ballVolume } from '../geometry/shape.js';
import { Solid } from '../geometry/solid.js';
import {
  AXES,
  type Bounds,
  centreOf,
  distance,
  intersection,
  isWithin,
  perAxis,
  sidesOf,
  unitAlong,
  vector,
} from '../geometry/vector.js';
import type { PackedMember } from '../packing/result.js';
import { loadPose } from '../packing/state/pose.js';
import type { Member, Space } from '../recipe/plan.js';
import { evenSample } from './statistics.js';

/** Spent on one shape, or on all copies of one compartment. */
export const PROBES = 2 ** 15;
const LEAST_PROBES = 512;
const CUT_COPIES = 256;
/** A sequence that fills a cube far more evenly than random points do. */
const STEPS = [0.8191725133961645, 0.6710436067037893, 0.5497004779019703];
const EVERYWHERE: Bounds = [perAxis(() => -Infinity), perAxis(() => Infinity)];

export function boundsVolume(bounds: Bounds, { flat }: Space): number {
  return sidesOf(bounds).reduce((volume, side, axis) => volume * (flat[axis] ? 1 : Math.max(0, side)), 1);
}

/** Of all copies, whole: what reaches out of the box stands for what would reach in. */
export function matterVolume({ shape }: Member, copies: PackedMember, space: Space): number {
  const { placed, radii } = copies;
  const dimensions = space.flat.filter((isFlat) => !isFlat).length;
  if (placed === 0) return 0;
  if (shape.kind === 'fibre') {
    const { radius, segments, segmentLength, closed } = shape;
    const balls = [1, 2 * radius, Math.PI * radius ** 2, ballVolume(radius)];
    return (
      placed * ((balls[dimensions - 1] ?? 0) * segments * segmentLength + (closed ? 0 : balls[dimensions]))
    );
  }
  const body = new Body(shape);
  if (dimensions === 3)
    return (
      radii?.reduce((sum, radius) => sum + ballVolume(radius), 0) ??
      placed * unionVolume(body.model, space, PROBES)
    );
  // A cut depends on how each copy lies.
  const sample = evenSample(placed, CUT_COPIES);
  const cut = sample.reduce((sum, copy) => {
    loadPose(body, shape, copies, copy);
    const parts = body.model.map((_, index) => new Solid().copyFrom(body.part(index)));
    return sum + unionVolume(parts, space, PROBES / sample.length);
  }, 0);
  return (cut * placed) / sample.length;
}

/** Exact for a part that nothing cuts; else estimated from points spread over it. */
export function unionVolume(parts: Solid[], space: Space, probes: number, window = EVERYWHERE): number {
  const count = Math.max(LEAST_PROBES, Math.ceil(probes / parts.length));
  const middle = centreOf(space.box);
  const point = vector();
  const holds = (solid: Solid): boolean => solid.depth(point, Number.MIN_VALUE) > 0;
  return parts.reduce((total, part, index) => {
    const earlier = parts.filter(
      (other, at) => at < index && distance(other.centre, part.centre) < other.radius + part.radius,
    );
    const around = boundsAround(part);
    const isWhole = !space.flat.includes(true) && around.every((corner) => isWithin(corner, window));
    const volume = part.form?.volume ?? ballVolume(part.radius);
    if (isWhole && earlier.length === 0) return total + volume;

    const zone = intersection(around, window);
    const sides = sidesOf(zone);
    let [inside, own] = [0, 0];
    for (let probe = 1; probe <= count; probe++) {
      for (const axis of AXES)
        point[axis] = space.flat[axis]
          ? middle[axis]
          : zone[0][axis] + ((probe * STEPS[axis]) % 1) * sides[axis];
      if (!holds(part)) continue;
      inside++;
      if (!earlier.some(holds)) own++;
    }
    return (
      total + (isWhole ? volume * (inside ? own / inside : 1) : (boundsVolume(zone, space) * own) / count)
    );
  }, 0);
}

export function boundsAround(solid: Solid): Bounds {
  const face = (sign: number): Bounds[0] => perAxis((along) => sign * solid.extent(unitAlong(along, sign)));
  return [face(-1), face(1)];
}

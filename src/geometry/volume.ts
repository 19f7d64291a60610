/** Volumes by quasi-Monte Carlo integration; in a flat box, areas in its mid-plane. */
import { ballVolume } from './shape.js';
import type { Solid } from './solid.js';
import {
  AXES,
  type Bounds,
  centreOf,
  distance,
  intersection,
  isWithin,
  perAxis,
  set,
  sidesOf,
  unitAlong,
  type Vector,
  vector,
} from './vector.js';

interface Space {
  box: Bounds;
  flat: [boolean, boolean, boolean];
}

/** Spent on one shape, or on all copies of one compartment. */
export const PROBES = 2 ** 15;
const LEAST_PROBES = 512;
const STEPS = [0.8191725133961645, 0.6710436067037893, 0.5497004779019703];
const EVERYWHERE: Bounds = [perAxis(() => -Infinity), perAxis(() => Infinity)];
const OPEN_SPACE: Space = { box: EVERYWHERE, flat: [false, false, false] };

/** A point of the R3 sequence, which fills the unit cube far more evenly than random points do. */
export function evenPoint(out: Vector, index: number): Vector {
  return set(out, (index * STEPS[0]) % 1, (index * STEPS[1]) % 1, (index * STEPS[2]) % 1);
}

export function boundsVolume(bounds: Bounds, { flat }: Space): number {
  return sidesOf(bounds).reduce((volume, side, axis) => volume * (flat[axis] ? 1 : Math.max(0, side)), 1);
}

/** Exact for a part that nothing cuts; else estimated from points spread over it. */
export function unionVolume(
  parts: Solid[],
  space = OPEN_SPACE,
  probes = PROBES,
  window = EVERYWHERE,
): number {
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
      evenPoint(point, probe);
      for (const axis of AXES)
        point[axis] = space.flat[axis] ? middle[axis] : zone[0][axis] + point[axis] * sides[axis];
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

import {
  type Bounds,
  clamp,
  copy,
  distance,
  dot,
  normalize,
  perAxis,
  subtract,
  type Vector,
  vector,
} from '../../geometry/vector.js';

/** Measures the distance that a gradient's weight falls with. */
export interface DistanceField {
  /** The least and the greatest distance in the box. */
  readonly range: [number, number];
  /** NaN where it is not defined. */
  measure(point: Float64Array): number;
  /** Bounds on the distance within `radius` of a point; a third entry of 1 says it may be undefined there. */
  bound(out: Float64Array, point: Float64Array, radius: number): void;
  /** The unit direction in which the gradient runs. */
  direction(out: Float64Array, point: Float64Array): void;
}

const offset = vector();

export function distanceToPlane(origin: Vector, normal: Vector, box: Bounds): DistanceField {
  const height = (point: Vector): number => dot(subtract(offset, point, origin), normal);
  const heights = cornersOf(box).map(height);
  const [lowest, highest] = [Math.min(...heights), Math.max(...heights)];
  return exactField(
    [Math.abs(clamp(0, lowest, highest)), Math.max(-lowest, highest)],
    (point) => Math.abs(height(point)),
    (out) => copy(out, normal),
  );
}

export function distanceToPoint(origin: Vector, radius: number, box: Bounds): DistanceField {
  const measure = (point: Vector): number => Math.min(radius, distance(point, origin));
  const nearest = perAxis((axis) => clamp(origin[axis], box[0][axis], box[1][axis]));
  return exactField(
    [measure(vector(nearest)), Math.max(...cornersOf(box).map(measure))],
    measure,
    (out, point) => normalize(out, subtract(out, point, origin)),
  );
}

/** For a distance that is defined everywhere and changes no faster than the point moves. */
function exactField(
  range: DistanceField['range'],
  measure: DistanceField['measure'],
  direction: DistanceField['direction'],
): DistanceField {
  return {
    range,
    measure,
    direction,
    bound(out, point, radius) {
      const here = measure(point);
      out[0] = here - radius;
      out[1] = here + radius;
      out[2] = 0;
    },
  };
}

function cornersOf(box: Bounds): Vector[] {
  return Array.from({ length: 8 }, (_, corner) => vector(perAxis((axis) => box[(corner >> axis) & 1][axis])));
}

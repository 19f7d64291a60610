import { type Bounds, clamp, perAxis, type Vec3 } from '../../geometry/vector.js';
import type { Space } from '../../recipe/plan.js';
import { nearestPlane, type Planes, planesWithin } from '../space/lattice.js';
import type { Sampler } from './sampler.js';

/** Anchors lie within `width / 2` of a plane. A free axis is one wide band. */
interface Bands extends Planes {
  width: number;
  isFree: boolean;
}

/** Uniform in a box, on each axis either freely or near the lattice's planes. A parameter's whole part picks the plane. */
export class VolumeSampler implements Sampler {
  readonly extent: Float64Array;
  private readonly bands: [Bands, Bands, Bands];
  /** The bands, flat for speed. Per axis: where the first begins; then their widths; then the gaps between them. */
  private readonly map: Float64Array;

  constructor(domain: Bounds, jitter: Vec3, space: Space) {
    this.bands = perAxis((axis) => bandsOf(domain, jitter[axis], axis, space));
    this.map = Float64Array.of(
      ...this.bands.map(({ first, width }) => first - width / 2),
      ...this.bands.map(({ width }) => width),
      ...this.bands.map(({ step, width }) => step - width),
    );
    const isEmpty = this.bands.some(({ count, width }) => count === 0 || width < 0);
    this.extent = Float64Array.from(this.bands, ({ count }) => (isEmpty ? 0 : count));
  }

  locate(anchor: Float64Array, _normal: Float64Array, parameters: Float64Array): void {
    const { map } = this;
    for (let axis = 0; axis < 3; axis++) {
      anchor[axis] =
        map[axis] + map[3 + axis] * parameters[axis] + map[6 + axis] * Math.floor(parameters[axis]);
    }
  }

  enclose(low: Float64Array, high: Float64Array): void {
    const { map } = this;
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = map[axis] + map[3 + axis] * low[axis] + map[6 + axis] * Math.floor(low[axis]);
      high[axis] = map[axis] + map[3 + axis] * high[axis] + map[6 + axis] * (Math.ceil(high[axis]) - 1);
    }
  }

  widths(size: Float64Array): Vec3 {
    return perAxis((axis) => {
      const { step, width, count } = this.bands[axis];
      return size[axis] > 1 ? (Math.min(size[axis], count) - 1) * step + width : size[axis] * width;
    });
  }

  project(anchor: Float64Array): void {
    for (let axis = 0; axis < 3; axis++) {
      const bands = this.bands[axis];
      if (bands.isFree) continue;
      const plane = nearestPlane(bands, anchor[axis]);
      anchor[axis] = clamp(anchor[axis], plane - bands.width / 2, plane + bands.width / 2);
    }
  }
}

function bandsOf(domain: Bounds, jitter: number, axis: number, space: Space): Bands {
  const [low, high] = [domain[0][axis], domain[1][axis]];
  const width = jitter * space.spacing;
  const isFlat = space.flat[axis];
  if (jitter >= 1 && !isFlat) return band(low, high, true);
  const { first, step, count } = planesWithin(domain, width / 2, axis, space);
  if (count === 1) return band(Math.max(low, first - width / 2), Math.min(high, first + width / 2), false);
  return { first, step, count, width, isFree: false };
}

function band(low: number, high: number, isFree: boolean): Bands {
  return { first: (low + high) / 2, step: 1, count: 1, width: high - low, isFree };
}

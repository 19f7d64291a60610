import type { Solid } from '../../geometry/solid.js';
import { nearestOnSurface } from '../../geometry/surface.js';
import { addScaled, type Bounds, clamp, perAxis, type Vec3 } from '../../geometry/vector.js';
import type { Sampler } from './sampler.js';

const TURN = 2 * Math.PI;

/**
 * Uniform on a sphere, by height and angle: equal heights cut equal areas. The pole lies along the
 * axis that the box cuts thinnest, so in a flat box every sample is on the ring.
 */
export class SphereSampler implements Sampler {
  readonly extent: Float64Array;
  readonly surface: Sampler['surface'];
  private readonly sphere: Solid;
  private readonly pole: number;
  /** As a share of the radius. */
  private readonly lowest: number;
  private readonly span: number;

  constructor(sphere: Solid, window: Bounds) {
    const { centre, radius } = sphere;
    const lows = perAxis((axis) => Math.max(-1, (window[0][axis] - centre[axis]) / radius));
    const spans = perAxis((axis) => Math.min(1, (window[1][axis] - centre[axis]) / radius) - lows[axis]);
    this.sphere = sphere;
    this.pole = spans.lastIndexOf(Math.min(...spans));
    this.lowest = lows[this.pole];
    this.span = spans[this.pole];
    this.surface = { area: TURN * radius ** 2 * this.span, triangles: 0 };
    this.extent = new Float64Array(3).fill(this.span < 0 ? 0 : 1);
  }

  locate(anchor: Float64Array, normal: Float64Array, parameters: Float64Array): void {
    const height = this.lowest + parameters[0] * this.span;
    const ring = ringAt(height);
    normal[this.pole] = height;
    normal[(this.pole + 1) % 3] = ring * Math.cos(TURN * parameters[1]);
    normal[(this.pole + 2) % 3] = ring * Math.sin(TURN * parameters[1]);
    addScaled(anchor, this.sphere.centre, normal, this.sphere.radius);
  }

  enclose(low: Float64Array, high: Float64Array): void {
    const bottom = this.lowest + low[0] * this.span;
    const top = this.lowest + high[0] * this.span;
    const widest = ringAt(clamp(0, bottom, top));
    const narrowest = Math.min(ringAt(bottom), ringAt(top));
    const from = low[1];
    const to = high[1];
    low[this.pole] = bottom;
    high[this.pole] = top;
    for (let quarter = 0; quarter < 2; quarter++) {
      const axis = (this.pole + 1 + quarter) % 3;
      const most = highestCosine(from - quarter / 4, to - quarter / 4);
      const least = -highestCosine(from - quarter / 4 + 0.5, to - quarter / 4 + 0.5);
      high[axis] = most * (most > 0 ? widest : narrowest);
      low[axis] = least * (least < 0 ? widest : narrowest);
    }
    addScaled(low, this.sphere.centre, low, this.sphere.radius);
    addScaled(high, this.sphere.centre, high, this.sphere.radius);
  }

  widths(size: Float64Array): Vec3 {
    const { radius } = this.sphere;
    return [1.5 * size[0] * this.span * radius, size[1] * TURN * radius, 0];
  }

  project(anchor: Float64Array, normal: Float64Array): void {
    nearestOnSurface(anchor, normal, this.sphere, anchor);
  }
}

function ringAt(height: number): number {
  return Math.sqrt(Math.max(0, 1 - height * height));
}

/** Over a range of angles given in turns. */
function highestCosine(from: number, to: number): number {
  return Math.ceil(from) <= to ? 1 : Math.max(Math.cos(TURN * from), Math.cos(TURN * to));
}

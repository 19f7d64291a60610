import { firstAbove } from '../../geometry/random.js';
import { rotate } from '../../geometry/rotation.js';
import type { Solid } from '../../geometry/solid.js';
import { nearestOnSurface } from '../../geometry/surface.js';
import { type Facets, facetsOf } from '../../geometry/tessellation.js';
import { areaVector, pointOnTriangle } from '../../geometry/triangle.js';
import { clamp, normalize, type Vec3, vector } from '../../geometry/vector.js';
import type { Sampler } from './sampler.js';

/**
 * Uniform on any compartment but a sphere. The first parameter runs through the triangles by area, in the BVH's order, so
 * a range of it is a compact cell. The second runs across a triangle.
 */
export class FacetSampler implements Sampler {
  readonly extent = Float64Array.of(1, 1, 1);
  readonly surface: Sampler['surface'];
  private readonly solid: Solid;
  private readonly facets: Facets;
  private readonly totals: Float64Array;
  private readonly area: number;
  private readonly point = vector();

  constructor(solid: Solid) {
    this.solid = solid;
    this.facets = facetsOf(solid);
    this.totals = this.facets.areaTotals;
    this.area = this.totals[this.totals.length - 1];
    this.surface = { area: this.area, triangles: this.totals.length };
  }

  locate(anchor: Float64Array, normal: Float64Array, parameters: Float64Array): void {
    const triangle = this.triangleAt(parameters[0]);
    this.pointAt(anchor, triangle, parameters[0], parameters[1]);
    if (this.facets.sag > 0) this.project(anchor, normal);
    else
      rotate(
        normal,
        this.solid.turn,
        normalize(normal, areaVector(normal, this.facets.corners, 9 * triangle)),
      );
  }

  enclose(low: Float64Array, high: Float64Array): void {
    const [from, left] = low;
    const [to, right] = high;
    const { point } = this;
    low.fill(Infinity);
    high.fill(-Infinity);
    for (let triangle = this.triangleAt(from), last = this.triangleAt(to); triangle <= last; triangle++) {
      for (let corner = 0; corner < 4; corner++) {
        this.pointAt(point, triangle, corner & 1 ? from : to, corner & 2 ? left : right);
        for (let axis = 0; axis < 3; axis++) {
          low[axis] = Math.min(low[axis], point[axis] - this.facets.sag);
          high[axis] = Math.max(high[axis], point[axis] + this.facets.sag);
        }
      }
    }
  }

  widths(size: Float64Array): Vec3 {
    const triangles = size[0] * this.totals.length;
    const edge = Math.sqrt((2 * this.area) / this.totals.length);
    return [edge * (triangles > 1 ? Math.sqrt(triangles) : triangles), triangles > 1 ? 0 : edge * size[1], 0];
  }

  project(anchor: Float64Array, normal: Float64Array): void {
    nearestOnSurface(anchor, normal, this.solid, anchor);
  }

  private triangleAt(share: number): number {
    return firstAbove(this.totals, share * this.area, 0, this.totals.length);
  }

  private pointAt(out: Float64Array, triangle: number, share: number, across: number): void {
    const before = triangle === 0 ? 0 : this.totals[triangle - 1];
    const along = Math.sqrt(
      clamp((share * this.area - before) / (this.totals[triangle] - before || 1), 0, 1),
    );
    pointOnTriangle(out, this.facets.corners, 9 * triangle, along * (1 - across), along * across);
    this.solid.toWorld(out, out);
  }
}

import type { HalfSpaceForm } from '../../geometry/forms/half-space.js';
import { someTouchingPair } from '../../geometry/pairs/pairs.js';
import { type PeriodicBox, someImage, wrapIntoBox } from '../../geometry/periodic.js';
import { copy, norm, perAxis, sidesOf, vector } from '../../geometry/vector.js';

import type { Sites } from './sites.js';

/** A site's radius is this many times its disc's, so that pairs are listed before they meet. */
export const LISTING_MARGIN = 1.55;

const point = vector();

/** The neighbours among a leaflet's sites, as a Verlet list. A plane wraps even in a box that does not, which spares it an edge. */
export class SitePairs {
  private readonly points: Float64Array;
  private readonly normals: Float32Array;
  private readonly space: PeriodicBox | undefined;
  private readonly periods = new Float64Array(3).fill(Infinity);
  private pairs: Int32Array;
  private used = 0;

  constructor({ feet, normals, kinds }: Sites, plane: HalfSpaceForm | undefined) {
    this.points = feet;
    this.normals = normals;
    this.pairs = new Int32Array(10 * kinds.length + 2);
    this.space = plane && {
      box: plane.box,
      periods: perAxis((axis) => (axis === plane.axis ? 0 : sidesOf(plane.box)[axis])),
    };
    if (this.space) this.periods.set(this.space.periods.map((period) => period || Infinity));
  }

  list(): void {
    const count = this.points.length / 4;
    const { balls, owners } = this.withGhosts();
    this.used = 0;
    someTouchingPair(balls, (a, b) => {
      if (this.used === this.pairs.length) {
        const longer = new Int32Array(2 * this.used);
        longer.set(this.pairs);
        this.pairs = longer;
      }
      const first = a < count ? a : owners[a - count];
      const second = b < count ? b : owners[b - count];
      if (first === second) return false;
      this.pairs[this.used++] = first;
      this.pairs[this.used++] = second;
      return false;
    });
  }

  /** Each pass averages every normal with its neighbours'. */
  smoothNormals(passes: number): void {
    const { pairs, used, normals } = this;
    const sums = new Float32Array(normals.length);
    for (let pass = 0; pass < passes; pass++) {
      sums.set(normals);
      for (let at = 0; at < used; at += 2) {
        const a = 3 * pairs[at];
        const b = 3 * pairs[at + 1];
        // The other sheet of a tight fold is no neighbour.
        if (
          normals[a] * normals[b] + normals[a + 1] * normals[b + 1] + normals[a + 2] * normals[b + 2] <
          -0.5
        )
          continue;
        for (let axis = 0; axis < 3; axis++) {
          sums[a + axis] += normals[b + axis];
          sums[b + axis] += normals[a + axis];
        }
      }
      for (let at = 0; at < sums.length; at += 3) {
        const size = norm(sums[at], sums[at + 1], sums[at + 2]);
        for (let axis = 0; size > 0 && axis < 3; axis++) normals[at + axis] = sums[at + axis] / size;
      }
    }
  }

  /** One sweep. Returns how many pairs it found closer than `clearShare` of their discs. */
  pushApart(gain: number, clearShare: number): number {
    const { points, normals, pairs, used, periods } = this;
    const wraps = this.space !== undefined;
    const toDisc = 1 / LISTING_MARGIN;
    let clashes = 0;
    for (let at = 0; at < used; at += 2) {
      const a = pairs[at] << 2;
      const b = pairs[at | 1] << 2;
      let x = points[a] - points[b];
      let y = points[a | 1] - points[b | 1];
      let z = points[a | 2] - points[b | 2];
      if (wraps) {
        if (2 * Math.abs(x) > periods[0]) x -= Math.sign(x) * periods[0];
        if (2 * Math.abs(y) > periods[1]) y -= Math.sign(y) * periods[1];
        if (2 * Math.abs(z) > periods[2]) z -= Math.sign(z) * periods[2];
      }
      // Lipids that stand at different heights are no further apart for that.
      const normal = 3 * pairs[at];
      const rise = x * normals[normal] + y * normals[normal + 1] + z * normals[normal + 2];
      const squared = x * x + y * y + z * z - rise * rise;
      const wanted = (points[a | 3] + points[b | 3]) * toDisc;
      if (squared >= wanted * wanted || squared <= 0) continue;
      const apart = Math.sqrt(squared);
      const share = (gain * (wanted - apart)) / (2 * apart);
      clashes += Number(apart < clearShare * wanted);
      x = share * (x - rise * normals[normal]);
      y = share * (y - rise * normals[normal + 1]);
      z = share * (z - rise * normals[normal + 2]);
      points[a] += x;
      points[a | 1] += y;
      points[a | 2] += z;
      points[b] -= x;
      points[b | 1] -= y;
      points[b | 2] -= z;
    }
    return clashes;
  }

  wrap(): void {
    const { points, space } = this;
    for (let at = 0; space && at < points.length; at += 4) {
      wrapIntoBox(copy(point, points, at), space);
      points.set(point, at);
    }
  }

  /** The sites as balls, then the periodic images that lie just beyond the walls; and the site of each image. */
  private withGhosts(): { balls: Float64Array; owners: number[] } {
    const { points, space } = this;
    const [ghosts, owners]: number[][] = [[], []];
    if (!space) return { balls: points, owners };
    for (let at = 0; at < points.length; at += 4) {
      someImage(copy(point, points, at), points[at + 3], space, () => {
        if (point.some((value, axis) => value !== points[at + axis])) {
          ghosts.push(...point, points[at + 3]);
          owners.push(at / 4);
        }
        return false;
      });
    }
    const balls = new Float64Array(points.length + ghosts.length);
    balls.set(points);
    balls.set(ghosts, points.length);
    return { balls, owners };
  }
}

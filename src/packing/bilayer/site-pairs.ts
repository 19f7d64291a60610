import type { HalfSpaceForm } from '../../geometry/forms/half-space.js';
import { someTouchingPair } from '../../geometry/pairs/pairs.js';
import { type PeriodicBox, someImage, wrapIntoBox } from '../../geometry/periodic.js';
import { copy, norm, perAxis, sidesOf, vector } from '../../geometry/vector.js';

const point = vector();

/** The neighbours among a leaflet's sites, as a Verlet list. A plane wraps even in a box that does not, which spares it an edge. */
export class SitePairs {
  private readonly space: PeriodicBox | undefined;
  private readonly periods = new Float64Array(3).fill(Infinity);
  private pairs: Int32Array;
  private balls = new Float64Array(0);
  private used = 0;

  constructor(sites: number, plane: HalfSpaceForm | undefined) {
    this.pairs = new Int32Array(10 * sites + 2);
    this.space = plane && {
      box: plane.box,
      periods: perAxis((axis) => (axis === plane.axis ? 0 : sidesOf(plane.box)[axis])),
    };
    if (this.space) this.periods.set(this.space.periods.map((period) => period || Infinity));
  }

  /** Those whose discs would meet if they were wider by a factor. */
  list(points: Float64Array, radii: Float64Array, factor: number): void {
    const count = radii.length;
    const { ghosts, owners } = this.ghostsOf(points, radii, factor);
    if (this.balls.length !== 4 * count + ghosts.length)
      this.balls = new Float64Array(4 * count + ghosts.length);
    const { balls } = this;
    for (let site = 0; site < count; site++) {
      for (let axis = 0; axis < 3; axis++) balls[4 * site + axis] = points[3 * site + axis];
      balls[4 * site + 3] = factor * radii[site];
    }
    balls.set(ghosts, 4 * count);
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

  /** Averages each normal with its neighbours'. `sums` is overwritten. */
  smooth(normals: Float64Array, sums: Float64Array): void {
    const { pairs, used } = this;
    sums.set(normals);
    for (let at = 0; at < used; at += 2) {
      const a = 3 * pairs[at];
      const b = 3 * pairs[at + 1];
      // The other sheet of a tight fold is no neighbour.
      if (normals[a] * normals[b] + normals[a + 1] * normals[b + 1] + normals[a + 2] * normals[b + 2] < -0.5)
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

  /** One sweep. Returns how many pairs it found closer than `clearShare` of their discs. */
  pushApart(
    points: Float64Array,
    normals: Float64Array,
    radii: Float64Array,
    gain: number,
    clearShare: number,
  ): number {
    const { pairs, used, periods } = this;
    const wraps = this.space !== undefined;
    let clashes = 0;
    for (let at = 0; at < used; at += 2) {
      const a = 3 * pairs[at];
      const b = 3 * pairs[at + 1];
      let x = points[a] - points[b];
      let y = points[a + 1] - points[b + 1];
      let z = points[a + 2] - points[b + 2];
      if (wraps) {
        if (2 * Math.abs(x) > periods[0]) x -= Math.sign(x) * periods[0];
        if (2 * Math.abs(y) > periods[1]) y -= Math.sign(y) * periods[1];
        if (2 * Math.abs(z) > periods[2]) z -= Math.sign(z) * periods[2];
      }
      // Lipids that stand at different heights are no further apart for that.
      const rise = x * normals[a] + y * normals[a + 1] + z * normals[a + 2];
      x -= rise * normals[a];
      y -= rise * normals[a + 1];
      z -= rise * normals[a + 2];
      const wanted = radii[pairs[at]] + radii[pairs[at + 1]];
      const squared = x * x + y * y + z * z;
      if (squared >= wanted * wanted || squared === 0) continue;
      const apart = Math.sqrt(squared);
      const share = (gain * (wanted - apart)) / (2 * apart);
      if (apart < clearShare * wanted) clashes++;
      points[a] += share * x;
      points[a + 1] += share * y;
      points[a + 2] += share * z;
      points[b] -= share * x;
      points[b + 1] -= share * y;
      points[b + 2] -= share * z;
    }
    return clashes;
  }

  wrap(points: Float64Array): void {
    for (let at = 0; this.space && at < points.length; at += 3) {
      wrapIntoBox(copy(point, points, at), this.space);
      points.set(point, at);
    }
  }

  /** The periodic images that lie just beyond the walls, as balls, and the site of each. */
  private ghostsOf(
    points: Float64Array,
    radii: Float64Array,
    factor: number,
  ): { ghosts: number[]; owners: number[] } {
    const [ghosts, owners]: number[][] = [[], []];
    const { space } = this;
    for (let site = 0; space && site < radii.length; site++) {
      const radius = factor * radii[site];
      someImage(copy(point, points, 3 * site), radius, space, () => {
        if (point.some((value, axis) => value !== points[3 * site + axis])) {
          ghosts.push(...point, radius);
          owners.push(site);
        }
        return false;
      });
    }
    return { ghosts, owners };
  }
}

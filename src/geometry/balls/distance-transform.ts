/** The exact Euclidean distance transform of Felzenszwalb and Huttenlocher: a lower envelope of parabolas per line. */
import type { Vec3 } from '../vector.js';

/** Stands for infinity, whose differences would be NaN. */
export const FAR = 1e12;

/** Turns a grid of 0 at the seeds and `FAR` elsewhere into squared distances to the nearest seed, in voxels. x runs fastest. */
export function squaredDistances(grid: Float32Array, counts: Vec3): void {
  const longest = Math.max(...counts);
  const heights = new Float64Array(longest);
  const vertices = new Int32Array(longest);
  const borders = new Float64Array(longest + 1);

  function transformLine(first: number, stride: number, count: number): void {
    let last = -1;
    for (let at = 0; at < count; at++) {
      const value = grid[first + at * stride];
      if (value >= FAR / 2) continue;
      const height = value + at * at;
      let border = -FAR;
      for (; last >= 0; last--) {
        border = (height - heights[last]) / (2 * (at - vertices[last]));
        if (border > borders[last]) break;
      }
      vertices[++last] = at;
      heights[last] = height;
      borders[last] = last === 0 ? -FAR : border;
    }
    for (let at = 0, parabola = 0; at < count && last >= 0; at++) {
      while (parabola < last && borders[parabola + 1] < at) parabola++;
      grid[first + at * stride] = heights[parabola] + at * (at - 2 * vertices[parabola]);
    }
  }

  for (let axis = 0, stride = 1; axis < 3; stride *= counts[axis++]) {
    for (let slab = 0; slab < grid.length; slab += stride * counts[axis])
      for (let offset = 0; offset < stride; offset++) transformLine(slab + offset, stride, counts[axis]);
  }
}

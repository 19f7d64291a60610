/** A stratified sample of a surface: each site is drawn within a triangle that holds exactly its share of the area. */
import { cutTriangle, longestSide } from '../../geometry/patches.js';
import type { Random } from '../../geometry/random.js';
import { areaVector } from '../../geometry/triangle.js';
import { normalize, vector } from '../../geometry/vector.js';
import type { Sites } from './sites.js';

/** How far from its triangle's middle a site may be drawn, as a share of the way to a corner. */
const JITTER = 0.5;

/** A triangle for each depth of halving. */
const pieces = Array.from({ length: 33 }, () => new Float64Array(9));
const normal = vector();
const weights = vector();

/** Fills the sites' feet and normals, and says which triangle each is on. `scale` enlarges the corners. */
export function scatterSites(
  { feet, normals }: Sites,
  corners: Float64Array,
  areas: Float64Array,
  scale: number,
  random: Random,
): Int32Array {
  const count = feet.length / 4;
  const perArea = count / areas.reduce((sum, area) => sum + area, 0);
  const triangles = new Int32Array(count);
  let drawn = 0;

  function draw(depth: number, sites: number): void {
    const piece = pieces[depth];
    if (sites > 1) {
      const side = longestSide(piece, 0);
      const half = sites >> 1;
      cutTriangle(pieces[depth + 1], piece, side, half / sites, true);
      draw(depth + 1, half);
      cutTriangle(pieces[depth + 1], piece, side, half / sites, false);
      draw(depth + 1, sites - half);
      return;
    }
    random.fill(weights);
    const total = weights[0] + weights[1] + weights[2];
    for (let corner = 0; corner < 3; corner++)
      weights[corner] = (1 - JITTER) / 3 + (JITTER * weights[corner]) / total;
    for (let axis = 0; axis < 3; axis++) {
      feet[4 * drawn + axis] =
        weights[0] * piece[axis] + weights[1] * piece[3 + axis] + weights[2] * piece[6 + axis];
      normals[3 * drawn + axis] = normal[axis];
    }
    drawn++;
  }

  // What a triangle is due beyond a whole number goes to the next, which is its neighbour.
  for (let triangle = 0, due = 0.5; triangle < areas.length; triangle++) {
    due += areas[triangle] * perArea;
    const sites = Math.min(count, Math.floor(due)) - drawn;
    if (sites <= 0) continue;
    for (let at = 0; at < 9; at++) pieces[0][at] = scale * corners[9 * triangle + at];
    normalize(normal, areaVector(normal, corners, 9 * triangle));
    triangles.fill(triangle, drawn, drawn + sites);
    draw(0, sites);
  }
  return triangles;
}

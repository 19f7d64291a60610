/** Finds the outside of a mesh whose triangles may face either way: winding spreads across edges, and rays vote on its sign. */
import { areaVector, pointOnTriangle, triangleArea } from '../triangle.js';
import { addScaled, copy, normalize, vector } from '../vector.js';
import type { Interior } from './interior.js';
import { findEdges } from './topology.js';

/** How many of a shell's or a sheet's triangles are asked which side is which. */
const VOTERS = 9;

/** A shell that lies wholly within an odd number of others is a cavity. */
export function markCavities(
  corners: Float64Array,
  trianglesByShell: number[][],
  interior: Interior,
  signs: Int32Array,
): void {
  const point = vector();
  for (const [shell, triangles] of trianglesByShell.entries()) {
    let around: number[] | undefined;
    for (const triangle of spread(triangles, 8 * VOTERS)) {
      const here = interior.shellsAround(copy(point, corners, 9 * triangle));
      around = (around ?? [...here]).filter((other) => other !== shell && here.has(other));
      if (around.length === 0) break;
    }
    if ((around ?? []).length % 2 === 1) signs[shell] = -1;
  }
}

/** Winds each connected sheet one way, then turns it over if its normals lead inside. */
export function windOutwards(corners: Float64Array, faces: Int32Array, interior: Interior): void {
  const { across } = findEdges(faces);
  const windings = new Int8Array(faces.length / 3);
  const normal = vector();
  const point = vector();

  function facesOut(triangle: number): number {
    const step = 1e-4 * Math.sqrt(triangleArea(corners, 9 * triangle)) * windings[triangle];
    normalize(normal, areaVector(normal, corners, 9 * triangle));
    pointOnTriangle(point, corners, 9 * triangle, 0.31, 0.37);
    const behind = interior.contains(addScaled(point, point, normal, -step));
    return Number(behind) - Number(interior.contains(addScaled(point, point, normal, 2 * step)));
  }

  for (let seed = 0; seed < windings.length; seed++) {
    if (windings[seed] !== 0) continue;
    windings[seed] = 1;
    const sheet = [seed];
    for (const triangle of sheet) {
      for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
        const neighbour = Math.floor(across[side] / 3);
        if (neighbour < 0 || windings[neighbour] !== 0) continue;
        // Faces wound alike run along their shared edge in opposite directions.
        windings[neighbour] = faces[side] === faces[across[side]] ? -windings[triangle] : windings[triangle];
        sheet.push(neighbour);
      }
    }
    const outwards = spread(sheet, VOTERS).reduce((votes, triangle) => votes + facesOut(triangle), 0) >= 0;
    for (const triangle of sheet) if (windings[triangle] > 0 !== outwards) swapCorners(corners, 9 * triangle);
  }
}

function swapCorners(corners: Float64Array, at: number): void {
  for (let first = at; first < at + 3; first++) {
    const value = corners[first];
    corners[first] = corners[first + 3];
    corners[first + 3] = value;
  }
}

/** Evenly spaced among the items. */
function spread(items: number[], most: number): number[] {
  const count = Math.min(most, items.length);
  return Array.from({ length: count }, (_, index) => items[Math.floor((index * items.length) / count)]);
}

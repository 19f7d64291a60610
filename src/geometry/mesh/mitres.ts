/** Offsets a mesh along its angle-weighted vertex normals, lengthened as in a mitre joint. */
import { areaVector } from '../triangle.js';
import { clamp, copy, dot, normalize, subtract, vector } from '../vector.js';
import { sameVertices } from './topology.js';

/** At a spike, a corner would otherwise move without bound. */
const LONGEST_MITRE = 2;

/** Per corner of a mesh's triangles: the move that lifts the faces around it by about 1. */
export function mitresOf(corners: Float64Array): Float64Array {
  const vertexOf = sameVertices(corners);
  const sums = new Float64Array(corners.length);
  const angles = new Float64Array(corners.length / 3);
  const [normal, here, next, previous] = [vector(), vector(), vector(), vector()];
  for (let at = 0; at < corners.length; at += 9) {
    normalize(normal, areaVector(normal, corners, at));
    for (let corner = 0; corner < 3; corner++) {
      copy(here, corners, at + 3 * corner);
      normalize(next, subtract(next, copy(next, corners, at + 3 * ((corner + 1) % 3)), here));
      normalize(previous, subtract(previous, copy(previous, corners, at + 3 * ((corner + 2) % 3)), here));
      const angle = Math.acos(clamp(dot(next, previous), -1, 1));
      const vertex = vertexOf[at / 3 + corner];
      angles[vertex] += angle;
      for (let axis = 0; axis < 3; axis++) sums[3 * vertex + axis] += angle * normal[axis];
    }
  }
  const mitres = new Float64Array(corners.length);
  for (let corner = 0; corner < vertexOf.length; corner++) {
    const vertex = vertexOf[corner];
    copy(normal, sums, 3 * vertex);
    // The mean normal is as short as the faces lean away from it, and the move must be that much longer.
    const stretch = Math.min(LONGEST_MITRE, angles[vertex] / Math.sqrt(dot(normal, normal))) || 0;
    normalize(normal, normal);
    for (let axis = 0; axis < 3; axis++) mitres[3 * corner + axis] = stretch * normal[axis];
  }
  return mitres;
}

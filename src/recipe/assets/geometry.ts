import type { IndexedMesh } from '../../geometry/mesh/topology.js';
import type { Transform } from './transforms.js';

/** One of the meshes in a file. */
export interface Geometry extends IndexedMesh {
  names: string[];
  /** A piece of another geometry, used only when it is asked for by name. */
  isGroup?: boolean;
  /** For each place at which the file's scene shows it, the transforms that take it there, in order. */
  placements?: Transform[][];
}

/** Splits a polygon into triangles that share its first corner. */
export function addPolygon(faces: number[], corners: number[]): void {
  for (let last = 2; last < corners.length; last++) faces.push(corners[0], corners[last - 1], corners[last]);
}

/** The connectivity of an indexed mesh: vertex welding, and which faces share an edge. */
import { boundsOf, sidesOf } from '../vector.js';

/** Three numbers per vertex, and three vertex indices per face. */
export interface IndexedMesh {
  vertices: Float64Array;
  faces: Int32Array;
}

/** Vertices closer than this share of the mesh's size are one. */
const WELD_TOLERANCE = 1e-7;

/** Nine numbers per face. */
export function cornersOf({ vertices, faces }: IndexedMesh): Float64Array {
  const corners = new Float64Array(3 * faces.length);
  for (let at = 0; at < faces.length; at++) {
    for (let axis = 0; axis < 3; axis++) corners[3 * at + axis] = vertices[3 * faces[at] + axis];
  }
  return corners;
}

/** Per vertex: the first that coincides with it. */
export function sameVertices(vertices: Float64Array): Int32Array {
  const bounds = boundsOf(vertices);
  const step = Math.max(...sidesOf(bounds)) * WELD_TOLERANCE || 1;
  const rounded = new Int32Array(vertices.length);
  for (let at = 0; at < vertices.length; at++)
    rounded[at] = Math.round((vertices[at] - bounds[0][at % 3]) / step);
  return firstOfEachTriple(rounded);
}

/** Makes coincident vertices one, and drops the faces that collapse or repeat. */
export function weld({ vertices, faces }: IndexedMesh): IndexedMesh {
  const sameVertex = sameVertices(vertices);
  const sorted = new Int32Array(faces.length);
  for (let at = 0; at < faces.length; at += 3) {
    const a = sameVertex[faces[at]];
    const b = sameVertex[faces[at + 1]];
    const c = sameVertex[faces[at + 2]];
    sorted[at] = Math.min(a, b, c);
    sorted[at + 2] = Math.max(a, b, c);
    sorted[at + 1] = a + b + c - sorted[at] - sorted[at + 2];
  }
  const sameFace = firstOfEachTriple(sorted);
  let kept = 0;
  for (let at = 0; at < faces.length; at += 3) {
    if (sameFace[at / 3] !== at / 3 || sorted[at] === sorted[at + 1] || sorted[at + 1] === sorted[at + 2])
      continue;
    // The winding is lost here, and found again from the geometry.
    for (let corner = 0; corner < 3; corner++) sorted[kept++] = sorted[at + corner];
  }
  return { vertices, faces: sorted.slice(0, kept) };
}

/** Side `s` runs from corner `s` of the flat face list to the next corner of the same face. */
export function nextCorner(side: number): number {
  return side % 3 === 2 ? side - 2 : side + 1;
}

export interface Edges {
  /** Per side: the one other side on the same edge, or -1. */
  across: Int32Array;
  /** A side of each edge that an odd number of faces share: the rims of holes. */
  rims: number[];
}

export function findEdges(faces: Int32Array): Edges {
  const ends = new Int32Array(3 * faces.length);
  for (let side = 0; side < faces.length; side++) {
    ends[3 * side] = Math.min(faces[side], faces[nextCorner(side)]);
    ends[3 * side + 1] = Math.max(faces[side], faces[nextCorner(side)]);
  }
  const firstSide = firstOfEachTriple(ends);
  const uses = new Int32Array(faces.length);
  for (let side = 0; side < faces.length; side++) uses[firstSide[side]]++;
  const across = new Int32Array(faces.length).fill(-1);
  const rims: number[] = [];
  for (let side = 0; side < faces.length; side++) {
    const first = firstSide[side];
    if (uses[side] % 2 === 1) rims.push(side);
    if (first === side || uses[first] !== 2) continue;
    across[side] = first;
    across[first] = side;
  }
  return { across, rims };
}

/** For each triple, the index of the first one equal to it. A Map of joined strings is ten times slower. */
function firstOfEachTriple(triples: Int32Array): Int32Array {
  const firsts = new Int32Array(triples.length / 3);
  const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * firsts.length + 1))).fill(-1);
  const mask = table.length - 1;
  for (let index = 0; index < firsts.length; index++) {
    const a = triples[3 * index];
    const b = triples[3 * index + 1];
    const c = triples[3 * index + 2];
    const hash = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35);
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      if (table[slot] < 0) table[slot] = index;
      const first = table[slot];
      if (triples[3 * first] !== a || triples[3 * first + 1] !== b || triples[3 * first + 2] !== c) continue;
      firsts[index] = first;
      break;
    }
  }
  return firsts;
}

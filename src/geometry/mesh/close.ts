/** Hole filling: each boundary loop is capped with a fan of triangles. */
import { triangleArea } from '../triangle.js';
import { DisjointSets } from './disjoint-sets.js';
import { cornersOf, findEdges, type IndexedMesh, nextCorner } from './topology.js';

/** A piece whose holes exceed this share of its area has no clear inside. */
const MOST_HOLE_SHARE = 0.1;
/** Open pieces are left out as debris, up to this share of the mesh's area. */
const MOST_DEBRIS_SHARE = 0.1;

export class OpenMeshError extends Error {}

export interface ClosedMesh extends IndexedMesh {
  /** Per face, counted from 0. */
  shellOf: Int32Array;
  /** Faces from here on are lids over holes. */
  firstLid: number;
  holes: number;
  fragments: number;
}

/** Puts a lid on each hole of a welded mesh and drops stray fragments, so that every piece left is closed. */
export function closeMesh(mesh: IndexedMesh): ClosedMesh {
  const { faces } = mesh;
  const pieces = new DisjointSets(mesh.vertices.length / 3);
  for (let side = 0; side < faces.length; side++) pieces.join(faces[side], faces[nextCorner(side)]);
  const { vertices, lids } = makeLids(mesh);

  const areaByPiece = (list: Int32Array): Map<number, number> => {
    const corners = cornersOf({ vertices, faces: list });
    const areas = new Map<number, number>();
    for (let at = 0; at < list.length; at += 3) {
      const piece = pieces.find(list[at]);
      areas.set(piece, (areas.get(piece) ?? 0) + triangleArea(corners, 3 * at));
    }
    return areas;
  };
  const areas = areaByPiece(faces);
  const holeAreas = areaByPiece(lids);
  const shells = new Map<number, number>();
  let total = 0;
  let debris = 0;
  for (const [piece, area] of areas) {
    total += area;
    if ((holeAreas.get(piece) ?? 0) < MOST_HOLE_SHARE * area) shells.set(piece, shells.size);
    else debris += area;
  }
  if (shells.size === 0 || debris > MOST_DEBRIS_SHARE * total) {
    throw new OpenMeshError(
      `The mesh is too open to have an inside: its holes are more than ${100 * MOST_HOLE_SHARE}% of its area.`,
    );
  }

  const keep = (list: Int32Array): Int32Array =>
    list.filter((_, at) => shells.has(pieces.find(list[at - (at % 3)])));
  const keptFaces = shells.size < areas.size ? keep(faces) : faces;
  const keptLids = keep(lids);
  const all = new Int32Array(keptFaces.length + keptLids.length);
  all.set(keptFaces);
  all.set(keptLids, keptFaces.length);
  return {
    vertices,
    faces: all,
    shellOf: new Int32Array(all.length / 3).map((_, face) => shells.get(pieces.find(all[3 * face])) ?? 0),
    firstLid: keptFaces.length / 3,
    holes: new Set(keptLids.filter((_, at) => at % 3 === 2)).size,
    fragments: areas.size - shells.size,
  };
}

/** Fans each hole's rim to a new vertex in its middle. */
function makeLids({ vertices, faces }: IndexedMesh): { vertices: Float64Array; lids: Int32Array } {
  const { rims } = findEdges(faces);
  const count = vertices.length / 3;
  const loops = new DisjointSets(count);
  for (const side of rims) loops.join(faces[side], faces[nextCorner(side)]);
  const rimsByLoop = new Map<number, number[]>();
  for (const side of rims) {
    const loop = loops.find(faces[side]);
    if (!rimsByLoop.get(loop)?.push(side)) rimsByLoop.set(loop, [side]);
  }

  const extended = new Float64Array(3 * (count + rimsByLoop.size));
  extended.set(vertices);
  const lids: number[] = [];
  for (const [index, sides] of [...rimsByLoop.values()].entries()) {
    const middle = count + index;
    for (const side of sides) {
      const [from, to] = [faces[side], faces[nextCorner(side)]];
      lids.push(from, to, middle);
      for (let axis = 0; axis < 3; axis++) {
        extended[3 * middle + axis] +=
          (vertices[3 * from + axis] + vertices[3 * to + axis]) / (2 * sides.length);
      }
    }
  }
  return { vertices: extended, lids: Int32Array.from(lids) };
}

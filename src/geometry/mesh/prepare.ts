/** Makes a mesh from a file ready for queries: welded, closed, indexed and wound outwards. */
import { areaVector } from '../triangle.js';
import { boundsOf, centreOf, copy, dot, length, type Vec3, vector } from '../vector.js';
import { Bvh, type BvhData, buildBvh } from './bvh.js';
import { closeMesh, OpenMeshError } from './close.js';
import { Interior, type Shells } from './interior.js';
import { type Labels, labelCells } from './labels.js';
import { markCavities, windOutwards } from './orient.js';
import { cornersOf, type IndexedMesh, weld } from './topology.js';

/** A closed mesh, wound outwards and ready for queries. Coordinates are relative to `centre`. */
export interface MeshData extends BvhData, Shells {
  /** The middle of its bounds, in the file's coordinates. */
  centre: Vec3;
  radius: number;
  volume: number;
  /** Running total of the triangles' areas. Lids over holes count as none. */
  areaTotals: Float64Array;
  /** One vertex of each shell. */
  shellPoints: Float64Array;
  labels: Labels;
}

export interface PreparedMesh {
  mesh: MeshData;
  holes: number;
  fragments: number;
}

/** Throws OpenMeshError when the mesh has no inside. */
export function prepareMesh(raw: IndexedMesh): PreparedMesh {
  const closed = closeMesh(weld(raw));
  const unordered = cornersOf(closed);
  const centre = centreOf(boundsOf(unordered));
  for (let at = 0; at < unordered.length; at++) unordered[at] -= centre[at % 3];
  const { order, ...tree } = buildBvh(unordered);
  const { corners } = tree;
  const bounds = boundsOf(tree.boxes.subarray(0, 6));

  const shellOf = order.map((face) => closed.shellOf[face]);
  const trianglesByShell = groupBy(shellOf);
  const shellSigns = new Int32Array(trianglesByShell.length).fill(1);
  const interior = new Interior(new Bvh(tree), { shellOf, shellSigns });
  if (trianglesByShell.length > 1) markCavities(corners, trianglesByShell, interior, shellSigns);
  const faces = new Int32Array(closed.faces.length).map(
    (_, at) => closed.faces[3 * order[Math.floor(at / 3)] + (at % 3)],
  );
  windOutwards(corners, faces, interior);

  const areaTotals = new Float64Array(order.length);
  const normal = vector();
  const point = vector();
  let area = 0;
  let volume = 0;
  let radius = 0;
  for (let triangle = 0; triangle < order.length; triangle++) {
    areaVector(normal, corners, 9 * triangle);
    if (order[triangle] < closed.firstLid) area += length(normal) / 2;
    areaTotals[triangle] = area;
    volume += dot(normal, copy(point, corners, 9 * triangle)) / 6;
    for (let at = 0; at < 9; at += 3)
      radius = Math.max(radius, length(copy(point, corners, 9 * triangle + at)));
  }
  if (!(volume > 1e-12 * radius ** 3)) throw new OpenMeshError('The mesh is flat: it has no inside.');

  const shellPoints = Float64Array.from(
    trianglesByShell.flatMap(([first]) => [...copy(point, corners, 9 * first)]),
  );
  const labels = labelCells(corners, bounds, (at) => interior.contains(at));
  return {
    mesh: { ...tree, shellOf, shellSigns, shellPoints, centre, radius, volume, areaTotals, labels },
    holes: closed.holes,
    fragments: closed.fragments,
  };
}

function groupBy(groupOf: Int32Array): number[][] {
  const groups: number[][] = [];
  for (let index = 0; index < groupOf.length; index++) {
    groups[groupOf[index]] ??= [];
    groups[groupOf[index]].push(index);
  }
  return groups;
}

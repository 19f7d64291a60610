import { partsOf, type Shape } from '../../geometry/shape.js';
import { multiply, transform } from '../../geometry/transform.js';
import { AXES, dot, unitAlong, type Vector, vector } from '../../geometry/vector.js';
import type { PackedMember, Packing } from '../../packing/result.js';
import { poseOfCopy } from '../atomic/placed-atoms.js';
import { hasLipids, radiusOf } from '../bodies.js';
import type { Camera } from './camera.js';
import type { Raster, Vertex } from './raster.js';
import { type ClipPlane, drawSurface, surfaceOf } from './surfaces.js';

/** Of the picture's width: half the band that shows a membrane without thickness. */
const THINNEST_EDGE = 0.002;

/** Draws a compartment's copies, cut exactly by the camera's plane and by the box. `newBody` starts each outline. */
export function drawMembranes(
  raster: Raster,
  camera: Camera,
  { packing, member, shape }: { packing: Packing; member: PackedMember; shape: Shape },
  newBody: () => void,
): void {
  const surface = surfaceOf(partsOf(shape)[0]);
  // Among lipids it only backs them, so that nothing shows through the gaps.
  const isBacking = hasLipids(packing, member);
  const half = isBacking ? 0 : (member.thickness ?? 0) / 2;
  // A plane ends at the walls, and shows its edge only if they cut it.
  const slack = shape.kind === 'plane' ? -0.01 / camera.zoom : 0.01 / camera.zoom + half;
  const planes = AXES.filter((axis) => shape.kind !== 'plane' || axis !== shape.axis).flatMap((axis) => [
    onScreen(camera, unitAlong(axis, -1), slack - packing.box[0][axis]),
    onScreen(camera, unitAlong(axis), slack + packing.box[1][axis]),
  ]);
  // A hair behind, since a plane through the very edges of triangles would cut none.
  if (camera.cutAt < Infinity) planes.push(onScreen(camera, camera.front, camera.cutAt - 0.01 / camera.zoom));

  for (let copy = 0; copy < member.placed; copy++) {
    const size = shape.kind === 'sphere' ? radiusOf(member, copy) / shape.radius : 1;
    const pose = poseOfCopy(member, copy).map((value, at) => (at % 4 < 3 ? value * size : value));
    const toScreen = multiply(transform(), camera.toScreen, pose);
    const edges: [Vertex, Vertex][] = [];
    newBody();
    drawSurface(raster, surface, toScreen, { planes, onCut: (from, to) => edges.push([from, to]) });
    for (const lift of half > 0 ? [-half / size, half / size] : [])
      drawSurface(raster, surface, toScreen, { planes, lift });
    if (isBacking) continue;
    newBody();
    for (const [from, to] of edges)
      raster.line(from, to, Math.max(half * camera.zoom, THINNEST_EDGE * raster.width));
  }
}

function onScreen({ toScreen: m, zoom }: Camera, way: Vector, offset: number): ClipPlane {
  const normal = vector(AXES.map((row) => dot(m.subarray(4 * row), way) / zoom));
  return { normal, offset: zoom * offset + dot(normal, vector([m[3], m[7], m[11]])) };
}

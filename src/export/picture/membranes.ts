/** Draws a compartment's copies, cut exactly by the camera's plane and by the box. */
import { partsOf, type Shape } from '../../geometry/shape.js';
import { applyTransform, multiply, transform } from '../../geometry/transform.js';
import {
  AXES,
  distance,
  dot,
  normalize,
  subtract,
  unitAlong,
  type Vector,
  vector,
} from '../../geometry/vector.js';
import type { PackedMember, Packing } from '../../packing/result.js';
import { poseOfCopy } from '../atomic/placed-atoms.js';
import { chunked } from '../beads.js';
import { hasLipids, radiusOf } from '../bodies.js';
import type { Camera } from './camera.js';
import type { Raster, Vertex } from './raster.js';
import { type ClipPlane, drawSurface, type SurfaceStyle, surfaceOf } from './surfaces.js';

/** Of the picture's width: half the band that shows a membrane without thickness. */
const THINNEST_EDGE = 0.002;
/** In samples. A plane through the very edges of triangles would cut none, so each is moved by this. */
const PLANE_SHIFT = 0.01;
/** Of a lobe's radius: how far it is drawn past a crease, to close the cracks between flat triangles. */
const SEAM_OVERLAP = 0.004;

/** `newBody` starts each outline. */
export function drawMembranes(
  raster: Raster,
  camera: Camera,
  { packing, member, shape }: { packing: Packing; member: PackedMember; shape: Shape },
  newBody: () => void,
): void {
  const { zoom } = camera;
  // Among lipids it only backs them, so that nothing shows through the gaps.
  const isBacking = hasLipids(packing, member);
  const half = isBacking ? 0 : (member.thickness ?? 0) / 2;
  const planes = planesOf(camera, packing, shape, half);
  const drawFace = faceDrawerOf(raster, shape, zoom);

  for (let copy = 0; copy < member.placed; copy++) {
    const toScreen = multiply(transform(), camera.toScreen, poseOfCopy(member, copy));
    const [x, y, z] = [toScreen[3], toScreen[7], toScreen[11]];
    const reach = shape.kind === 'plane' ? Infinity : zoom * (radiusOf(member, copy) + half);
    const heights = planes.map(({ normal, offset }) => dot(normal, vector([x, y, z])) - offset);
    if (heights.some((height) => height > reach)) continue;
    newBody();
    if (shape.kind === 'sphere' && heights.every((height) => height < -reach)) {
      raster.ball(x, y, z, reach, 1);
      continue;
    }
    const middle = shape.kind === 'sphere' ? radiusOf(member, copy) - shape.radius : 0;
    const edges: [Vertex, Vertex][] = [];
    drawFace(toScreen, { planes, lift: middle, onCut: (from, to) => edges.push([from, to]) });
    for (const side of half > 0 ? [-half, half] : []) drawFace(toScreen, { planes, lift: middle + side });
    if (isBacking) continue;
    newBody();
    for (const [from, to] of edges)
      raster.line(from, to, Math.max(half * zoom, THINNEST_EDGE * raster.width));
  }
}

function planesOf(
  { toScreen: m, zoom, front, cutAt }: Camera,
  { box }: Packing,
  shape: Shape,
  half: number,
): ClipPlane[] {
  const onScreen = (way: Vector, offset: number): ClipPlane => {
    const normal = vector(AXES.map((row) => dot(m.subarray(4 * row), way) / zoom));
    return { normal, offset: zoom * offset + dot(normal, vector([m[3], m[7], m[11]])) };
  };
  // A plane ends at the walls, and shows its edge only if they cut it.
  const slack = shape.kind === 'plane' ? -PLANE_SHIFT / zoom : PLANE_SHIFT / zoom + half;
  const walls = AXES.filter((axis) => shape.kind !== 'plane' || axis !== shape.axis).flatMap((axis) => [
    onScreen(unitAlong(axis, -1), slack - box[0][axis]),
    onScreen(unitAlong(axis), slack + box[1][axis]),
  ]);
  return cutAt < Infinity ? [...walls, onScreen(front, cutAt - PLANE_SHIFT / zoom)] : walls;
}

function faceDrawerOf(
  raster: Raster,
  shape: Shape,
  zoom: number,
): (toScreen: Vector, style: SurfaceStyle) => void {
  const surface = surfaceOf(partsOf(shape.kind === 'lobes' ? { kind: 'sphere', radius: 1 } : shape)[0]);
  if (shape.kind !== 'lobes') return (toScreen, style) => drawSurface(raster, surface, toScreen, style);
  // The surface of a union of balls is that of each, on its own side of the planes in which they meet.
  return (toScreen, { lift = 0, ...style }) => {
    const lobes = chunked(shape.beads)
      .map((bead) => ({
        centre: applyTransform(vector(), toScreen, vector(bead)),
        radius: zoom * (bead[3] + lift),
      }))
      .filter(({ radius }) => radius > 0);
    for (const { centre, radius } of lobes) {
      const seams = lobes.flatMap((other) => {
        const apart = distance(centre, other.centre);
        if (apart === 0) return other.radius > radius ? [{ normal: vector(), offset: -1 }] : [];
        const normal = normalize(vector(), subtract(vector(), other.centre, centre));
        const crease = (apart ** 2 + radius ** 2 - other.radius ** 2) / (2 * apart);
        return [{ normal, offset: dot(normal, centre) + crease + SEAM_OVERLAP * radius }];
      });
      const moved = toScreen.map((value, at) => (at % 4 === 3 ? centre[at >> 2] : value));
      drawSurface(raster, surface, moved, { ...style, seams, lift: radius / zoom - 1 });
    }
  };
}

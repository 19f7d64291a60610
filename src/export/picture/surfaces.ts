/** Draws triangles. Those of membranes are clipped by the Sutherland-Hodgman method, and their cut edges drawn as bands. */
import type { Solid } from '../../geometry/solid.js';
import { facetsOf } from '../../geometry/tessellation.js';
import { applyTransform, fromPose, multiply, transform } from '../../geometry/transform.js';
import {
  addScaled,
  copy,
  cross,
  dot,
  normalize,
  subtract,
  type Vector,
  vector,
} from '../../geometry/vector.js';
import { LAMP, type Raster, type Vertex } from './raster.js';

/** In the object's frame, with nine numbers per triangle in each array. */
export interface Surface {
  corners: Float64Array;
  /** How far each corner moves as the surface is lifted by 1. */
  mitres: Float64Array;
  normals: Float64Array;
  /** From the part's frame to the object's. */
  frame: Vector;
}

/** In samples: what has `normal · point > offset` is cut away. */
export interface ClipPlane {
  normal: Vector;
  offset: number;
}

export interface SurfaceStyle {
  /** In the object's units. */
  lift?: number;
  planes?: ClipPlane[];
  /** They cut too, but leave no edge, since another surface goes on from there. */
  seams?: ClipPlane[];
  /** Meets each edge that a plane facing the viewer leaves. */
  onCut?(from: Vertex, to: Vertex): void;
}

/** A corner whose faces differ by more than about 25° is a sharp one. */
const SMOOTH_COSINE = 0.9;

export function surfaceOf(part: Solid): Surface {
  const facets = facetsOf(part);
  const [corners, mitres] = [facets.corners, facets.mitres()];
  const normals = new Float64Array(corners.length);
  const [a, b, c, face] = [vector(), vector(), vector(), vector()];
  for (let at = 0; at < corners.length; at += 9) {
    copy(a, corners, at);
    cross(face, subtract(b, copy(b, corners, at + 3), a), subtract(c, copy(c, corners, at + 6), a));
    normalize(face, face);
    for (let corner = at; corner < at + 9; corner += 3) {
      normalize(a, copy(a, mitres, corner));
      normals.set(dot(a, face) > SMOOTH_COSINE ? a : face, corner);
    }
  }
  return { corners, mitres, normals, frame: fromPose(transform(), part.turn, part.centre) };
}

export function drawSurface(
  raster: Raster,
  { corners, mitres, normals, frame }: Surface,
  toScreen: Vector,
  { lift = 0, planes = [], seams = [], onCut }: SurfaceStyle = {},
): void {
  const m = multiply(transform(), toScreen, frame);
  const inOwnFrame = (way: number[]): Vector =>
    normalize(
      vector(),
      vector([0, 1, 2].map((at) => way[0] * m[at] + way[1] * m[4 + at] + way[2] * m[8 + at])),
    );
  const [lamp, viewer] = [inOwnFrame(LAMP), inOwnFrame([0, 0, 1])];
  const [point, way] = [vector(), vector()];
  const vertexAt = (at: number): Vertex => {
    applyTransform(point, m, addScaled(point, copy(point, corners, at), copy(way, mitres, at), lift));
    const side = dot(copy(way, normals, at), viewer) < 0 ? -1 : 1;
    return [point[0], point[1], point[2], Math.max(0, side * dot(way, lamp))];
  };
  for (let at = 0; at < corners.length; at += 9) {
    let polygon = [vertexAt(at), vertexAt(at + 3), vertexAt(at + 6)];
    for (const plane of seams) polygon = clipped(polygon, plane);
    for (const plane of planes) polygon = clipped(polygon, plane);
    for (let next = 2; next < polygon.length; next++)
      raster.triangle(polygon[0], polygon[next - 1], polygon[next]);
    if (!onCut) continue;
    for (const plane of planes) {
      if (plane.normal[2] < 1e-6) continue;
      const ends = polygon.filter((vertex) => Math.abs(heightOver(plane, vertex)) < 1e-6);
      if (ends.length === 2) onCut(ends[0], ends[1]);
    }
  }
}

function heightOver({ normal, offset }: ClipPlane, vertex: Vertex): number {
  return normal[0] * vertex[0] + normal[1] * vertex[1] + normal[2] * vertex[2] - offset;
}

function clipped(polygon: Vertex[], plane: ClipPlane): Vertex[] {
  if (polygon.every((vertex) => heightOver(plane, vertex) <= 0)) return polygon;
  return polygon.flatMap((from, index) => {
    const to = polygon[(index + 1) % polygon.length];
    const [start, end] = [heightOver(plane, from), heightOver(plane, to)];
    const kept = start <= 0 ? [from] : [];
    if (start * end >= 0) return kept;
    const mix = (at: number): number => from[at] + (start / (start - end)) * (to[at] - from[at]);
    return [...kept, [mix(0), mix(1), mix(2), mix(3)]];
  });
}

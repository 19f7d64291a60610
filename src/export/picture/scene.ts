/** Draws a packing from front to back. As in molecular illustration, the cut takes molecules away whole. */
import { multiply, transform } from '../../geometry/transform.js';
import { clamp, dot, type Vector, vector } from '../../geometry/vector.js';
import type { PackedMember, Packing } from '../../packing/result.js';
import type { Plan } from '../../recipe/plan.js';
import { poseOfCopy, posesOfMolecules } from '../atomic/placed-atoms.js';
import { pathOf, radiusOf } from '../bodies.js';
import type { Camera } from './camera.js';
import { type Likeness, likenessesOf } from './likeness.js';
import { drawMembranes } from './membranes.js';
import { Raster } from './raster.js';
import { drawSurface } from './surfaces.js';

export interface Scene {
  raster: Raster;
  /** Per body of the raster: an index into the packing's members. */
  memberOf: number[];
}

/** Bodies are ordered by the slab that they are in, which is as good as sorting them. */
const SLABS = 512;

export function drawScene(packing: Packing, plan: Plan, camera: Camera): Scene {
  const raster = new Raster(camera.width, camera.height);
  const memberOf: number[] = [];
  const newBody = (index: number): void => {
    raster.body = memberOf.push(index) - 1;
  };
  const likenessOf = likenessesOf(packing, plan, camera.zoom);
  const m = transform();
  for (const [index, member] of packing.members.entries()) {
    const { shape, molecule } = plan.members[index];
    if (member.isCompartment) {
      const lipid = packing.members.findIndex(({ isLipid, host }) => isLipid && host === index);
      drawMembranes(raster, camera, { packing, member, shape }, () => newBody(lipid < 0 ? index : lipid));
    }
    if (member.paths && molecule && likenessOf(index).groups.length > 0) {
      newBody(index);
      for (const pose of posesOfMolecules(member, molecule))
        if (dot(camera.front, vector([pose[3], pose[7], pose[11]])) <= camera.cutAt)
          drawBody(raster, likenessOf(index), multiply(m, camera.toScreen, pose), camera.zoom);
      continue;
    }
    for (let copy = 0; member.paths && copy < member.placed; copy++) {
      newBody(index);
      drawFibre(raster, camera, pathOf(member, copy) ?? member.paths, member.radius);
    }
  }

  for (const slab of slabsOf(packing.members, camera)) {
    for (let at = 0; at < slab.length; at += 2) {
      const [index, copy] = [slab[at], slab[at + 1]];
      const member = packing.members[index];
      const radius = camera.zoom * radiusOf(member, copy);
      multiply(m, camera.toScreen, poseOfCopy(member, copy));
      if (!raster.mayShow(m[3], m[7], m[11], radius, true)) continue;
      newBody(index);
      if (member.radii) raster.ball(m[3], m[7], m[11], radius, 1);
      else drawBody(raster, likenessOf(index), m, camera.zoom);
    }
  }
  return { raster, memberOf };
}

/** The rigid bodies behind the cut, as pairs of a member and a copy, nearest first. */
function slabsOf(members: PackedMember[], { front, cutAt }: Camera): number[][] {
  const eachBody = (visit: (depth: number, index: number, copy: number) => void): void => {
    for (const [index, { isCompartment, paths, positions: at }] of members.entries()) {
      for (let first = 0; !isCompartment && !paths && first < at.length; first += 3) {
        const depth = front[0] * at[first] + front[1] * at[first + 1] + front[2] * at[first + 2];
        if (depth <= cutAt) visit(depth, index, first / 3);
      }
    }
  };
  let [near, far] = [-Infinity, Infinity];
  eachBody((depth) => {
    near = Math.max(near, depth);
    far = Math.min(far, depth);
  });
  const slabs = Array.from({ length: SLABS + 1 }, (): number[] => []);
  eachBody((depth, index, copy) => slabs[((SLABS * (near - depth)) / (near - far)) | 0].push(index, copy));
  return slabs;
}

const placed = transform();

function drawBody(
  raster: Raster,
  { groups, surfaces, relief }: Likeness,
  toScreen: Vector,
  zoom: number,
): void {
  for (const surface of surfaces) drawSurface(raster, surface, toScreen);
  for (const { balls, frames } of groups) {
    for (const frame of frames) {
      const m = multiply(placed, toScreen, frame);
      for (let at = 0; at < balls.length; at += 4)
        drawBall(raster, m, balls, at, zoom * balls[at + 3], relief);
    }
  }
}

/** A tube, as balls so close together that their creases do not show. */
function drawFibre(
  raster: Raster,
  { toScreen, zoom, front, cutAt }: Camera,
  path: Vector,
  radius: number,
): void {
  const point = new Float64Array(3);
  const gap = Math.max(1, Math.sqrt(zoom * radius) / 2) / zoom;
  for (let at = 3; at < path.length; at += 3) {
    const link = path.slice(at, at + 3).map((value, axis) => value - path[at - 3 + axis]);
    const steps = clamp(Math.ceil(Math.hypot(...link) / gap), 1, raster.width);
    for (let step = at === 3 ? 0 : 1; step <= steps; step++) {
      for (let axis = 0; axis < 3; axis++) point[axis] = path[at - 3 + axis] + (link[axis] * step) / steps;
      if (front[0] * point[0] + front[1] * point[1] + front[2] * point[2] <= cutAt)
        drawBall(raster, toScreen, point, 0, zoom * radius, 1);
    }
  }
}

function drawBall(
  raster: Raster,
  m: Vector,
  points: Vector,
  at: number,
  radius: number,
  relief: number,
): void {
  const x = points[at];
  const y = points[at + 1];
  const z = points[at + 2];
  raster.ball(
    m[0] * x + m[1] * y + m[2] * z + m[3],
    m[4] * x + m[5] * y + m[6] * z + m[7],
    m[8] * x + m[9] * y + m[10] * z + m[11],
    radius,
    relief,
  );
}

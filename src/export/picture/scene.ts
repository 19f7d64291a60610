/** Draws a packing from front to back. As in molecular illustration, the cut takes molecules away whole. */
import { multiply, transform } from '../../geometry/transform.js';
import type { PackedMember, Packing } from '../../packing/result.js';
import type { Plan } from '../../recipe/plan.js';
import { poseOfCopy } from '../atomic/placed-atoms.js';
import { radiusOf } from '../bodies.js';
import type { Camera } from './camera.js';
import { drawFibres } from './fibres.js';
import { drawMembranes } from './membranes.js';
import { Raster } from './raster.js';
import { representationsOf } from './representation.js';
import { drawBody } from './rigid-bodies.js';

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
  const representationOf = representationsOf(packing, plan, camera.zoom);
  const [m, pose] = [transform(), transform()];
  for (const [index, member] of packing.members.entries()) {
    const { shape, molecule } = plan.members[index];
    if (member.isCompartment) {
      const lipid = packing.members.findIndex(({ isLipid, host }) => isLipid && host === index);
      drawMembranes(raster, camera, { packing, member, shape }, () => newBody(lipid < 0 ? index : lipid));
    }
    if (member.paths)
      drawFibres(raster, camera, { member, molecule, space: plan.space }, representationOf(index), () =>
        newBody(index),
      );
  }

  for (const slab of slabsOf(packing.members, camera)) {
    for (let at = 0; at < slab.length; at += 2) {
      const [index, copy] = [slab[at], slab[at + 1]];
      const member = packing.members[index];
      const radius = camera.zoom * radiusOf(member, copy);
      multiply(m, camera.toScreen, poseOfCopy(member, copy, pose));
      if (!raster.mayShow(m[3], m[7], m[11], radius, true)) continue;
      newBody(index);
      if (member.radii) raster.ball(m[3], m[7], m[11], radius, 1);
      else drawBody(raster, representationOf(index), m, camera.zoom);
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

/** Draws fibres piece by piece, so that they can be cut, and wrapped into a periodic box. */
import { type PeriodicBox, wrapIntoBox } from '../../geometry/periodic.js';
import { multiply, transform } from '../../geometry/transform.js';
import { addScaled, clamp, copy, dot, length, set, subtract, vector } from '../../geometry/vector.js';
import type { PackedMember } from '../../packing/result.js';
import type { Molecule } from '../../recipe/plan.js';
import { posesOfMolecules } from '../atomic/placed-atoms.js';
import { pathOf } from '../bodies.js';
import type { Camera } from './camera.js';
import type { Raster } from './raster.js';
import type { Representation } from './representation.js';
import { drawBall, drawBody } from './rigid-bodies.js';

/** `newBody` starts each outline. */
export function drawFibres(
  raster: Raster,
  { toScreen, zoom, front, cutAt }: Camera,
  { member, molecule, space }: { member: PackedMember; molecule?: Molecule; space: PeriodicBox },
  representation: Representation,
  newBody: () => void,
): void {
  const [point, from, link, m] = [vector(), vector(), vector(), transform()];
  if (molecule && representation.groups.length > 0) {
    newBody();
    for (const pose of posesOfMolecules(member, molecule)) {
      wrapIntoBox(set(point, pose[3], pose[7], pose[11]), space);
      [pose[3], pose[7], pose[11]] = point;
      if (dot(front, point) <= cutAt) drawBody(raster, representation, multiply(m, toScreen, pose), zoom);
    }
    return;
  }
  // A tube is balls so close together that their creases do not show.
  const radius = zoom * member.radius;
  const gap = Math.max(1, Math.sqrt(radius) / 2) / zoom;
  for (let fibre = 0; fibre < member.placed; fibre++) {
    newBody();
    const path = pathOf(member, fibre) ?? point;
    for (let at = 3; at < path.length; at += 3) {
      subtract(link, copy(link, path, at), copy(from, path, at - 3));
      const steps = clamp(Math.ceil(length(link) / gap), 1, raster.width);
      for (let step = at === 3 ? 0 : 1; step <= steps; step++) {
        wrapIntoBox(addScaled(point, from, link, step / steps), space);
        if (dot(front, point) <= cutAt) drawBall(raster, toScreen, point, 0, radius, 1);
      }
    }
  }
}

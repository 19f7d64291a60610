/** Boxes, and the bounds of compartments. */
import { Body } from '../../geometry/body.js';
import { copyRotation } from '../../geometry/rotation.js';
import type { Solid } from '../../geometry/solid.js';
import { type Bounds, perAxis, sidesOf } from '../../geometry/vector.js';
import { boundsAround } from '../../geometry/volume.js';
import type { Member } from '../plan.js';

export function widened([low, high]: Bounds, margin: number): Bounds {
  return [perAxis((axis) => low[axis] - margin), perAxis((axis) => high[axis] + margin)];
}

export function roundedOutwards([low, high]: Bounds): Bounds {
  return [perAxis((axis) => Math.floor(low[axis])), perAxis((axis) => Math.ceil(high[axis]))];
}

export function volumeOf(bounds: Bounds): number {
  return sidesOf(bounds).reduce((volume, side) => volume * Math.max(side, 0), 1);
}

/** About its position, turned as it stands if that is known. */
export function solidOfCompartment({ shape, membrane }: Member): Solid {
  const body = new Body(shape);
  if (membrane?.fixedTurn) copyRotation(body.turn, membrane.fixedTurn);
  return body.part(0);
}

/** About its position. */
export function boundsOfCompartment(member: Member): Bounds {
  return boundsAround(solidOfCompartment(member));
}

/** In the world, if that is known before packing. A plane has none. */
export function worldBounds(member: Member): Bounds | undefined {
  const at = member.membrane?.fixedAt;
  if (!at || member.shape.kind === 'plane') return undefined;
  const [low, high] = boundsOfCompartment(member);
  return [perAxis((axis) => at[axis] + low[axis]), perAxis((axis) => at[axis] + high[axis])];
}

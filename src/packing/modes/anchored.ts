import { wrapIntoBox } from '../../geometry/periodic.js';
import { copyRotation, IDENTITY, rotate } from '../../geometry/rotation.js';
import { addScaled, copy, vector } from '../../geometry/vector.js';
import { EXTERIOR, type Pose } from '../../recipe/plan.js';
import { STOP } from '../state/population.js';
import type { Filler, Step } from './filler.js';

/** Reading the recipe has shown that it fits. */
export function placeFixed({ position, turn }: Pose): Filler {
  return ({ batch }): undefined => {
    copy(batch.body.position, position);
    copyRotation(batch.body.turn, turn);
    batch.commit();
  };
}

/** Puts a compartment at its given place in its host. */
export function placeAnchored({ batch }: Step): undefined {
  const { state, body, member } = batch;
  const { offset = vector(), fixedAt, fixedTurn = IDENTITY } = member.membrane ?? {};
  batch.beginCopy(0);
  if (fixedAt || member.host === EXTERIOR) {
    copy(body.position, fixedAt ?? offset);
    copyRotation(body.turn, fixedTurn);
  } else {
    const host = state.placedBody(member.host, batch.host);
    copyRotation(body.turn, host.turn);
    addScaled(body.position, host.position, rotate(body.position, host.turn, offset), 1);
    wrapIntoBox(body.position, batch.space);
  }
  // Segmented meshes often cut each other a little. They stay as given, and bodies keep to their side of each.
  const isGiven = member.fixed || (fixedAt && member.shape.kind === 'mesh');
  if (isGiven || batch.region.encloses(body)) batch.commit();
  else batch.stop(STOP.full);
}

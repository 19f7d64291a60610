import { copyRotation, rotate } from '../../geometry/rotation.js';
import { addScaled, copy, vector } from '../../geometry/vector.js';
import { EXTERIOR } from '../../recipe/plan.js';
import { wrapIntoBox } from '../space/periodic.js';
import { STOP } from '../state/population.js';
import type { Step } from './filler.js';

/** Puts a compartment at its given place in its host. */
export function placeAnchored({ batch }: Step): undefined {
  const { state, body, member } = batch;
  const { offset = vector(), fixedAt } = member.membrane ?? {};
  batch.beginCopy(0);
  if (fixedAt || member.host === EXTERIOR) {
    copy(body.position, fixedAt ?? offset);
  } else {
    const host = state.placedBody(member.host, batch.host);
    copyRotation(body.turn, host.turn);
    addScaled(body.position, host.position, rotate(body.position, host.turn, offset), 1);
    wrapIntoBox(body.position, batch.space);
  }
  // Segmented meshes often cut each other a little. They stay as given, and bodies keep to their side of each.
  const isGiven = fixedAt && member.shape.kind === 'mesh';
  if (isGiven || batch.region.encloses(body)) batch.commit();
  else batch.stop(STOP.full);
}

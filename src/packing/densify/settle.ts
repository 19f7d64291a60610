import { Batch } from '../placement/batch.js';
import type { PackingState } from '../state/packing-state.js';
import { STOP } from '../state/population.js';
import { piecesPerCopy } from '../state/pose.js';
import { isMovable } from './movable.js';
import { loadBody, type ParticleSystem, ROLE } from './particle-system.js';

/**
 * Makes the system the packing. Each body goes through the same exact tests as on insertion, so the
 * guarantees do not rest on the relaxation. If that gains nothing, the packing is put back as it was.
 * Returns the gain.
 */
export function settleSystem(state: PackingState, system: ParticleSystem): number {
  const before = countPlaced(state);
  refill(
    state,
    system,
    system.poses[0],
    (index, batch) =>
      system.roles[index] === ROLE.fixed || (system.roles[index] === ROLE.movable && batch.fits()),
  );
  const gain = countPlaced(state) - before;
  if (gain <= 0) refill(state, system, system.startPoses, (index) => system.extras[index] === 0);
  return Math.max(0, gain);
}

function countPlaced({ populations }: PackingState): number {
  return populations.reduce((sum, { placed }) => sum + placed, 0);
}

function refill(
  state: PackingState,
  system: ParticleSystem,
  poses: Float64Array,
  keeps: (index: number, batch: Batch) => boolean,
): void {
  const { plan, populations } = state;
  const moves = plan.members.map((_, member) => isMovable(plan, member));
  state.clearBodies();
  for (const [member, { membrane, shape }] of plan.members.entries()) {
    if (moves[member]) populations[member].clear();
    for (let piece = 0; !membrane && piece < populations[member].placed * piecesPerCopy(shape); piece++) {
      const body = state.placedBody(member, piece);
      state.bodies.addBody(state.takeSlots(body.partCount), body);
    }
  }

  const batches: Batch[][] = plan.members.map(() => []);
  for (const isFixed of [true, false]) {
    for (let index = 0; index < system.count; index++) {
      const [member, host] = [system.members[index], system.hosts[index]];
      if (!moves[member] || (system.roles[index] === ROLE.fixed) !== isFixed) continue;
      if (index % 1024 === 0) state.throwIfCancelled();
      batches[member][host] ??= new Batch(state, member, host);
      const batch = batches[member][host];
      loadBody(batch.body, poses, index, batch.member.sizeOptions !== undefined);
      batch.wrap(batch.body.position);
      if (keeps(index, batch)) batch.commit();
    }
  }
  for (const batch of batches.flat())
    batch.population.stops[batch.host] = batch.filled < batch.population.wanted ? STOP.jammed : 0;
}

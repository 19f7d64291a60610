import { moveToNearestImage } from '../../geometry/periodic.js';
import { Solid } from '../../geometry/solid.js';
import { distance, set, vector } from '../../geometry/vector.js';
import type { Plan } from '../../recipe/plan.js';
import type { PackingState } from '../state/packing-state.js';
import { piecesPerCopy } from '../state/pose.js';
import { isMovable } from './movable.js';
import { type Particle, poseOf, REACH, ROLE } from './particle-system.js';

/** Of a body's size. */
const CONTACT_GAP = 1e-4;
/** In multiples of the two bodies' reaches. */
const NEIGHBOURHOOD = 3;

const probe = new Solid();

/** Everything that is placed. Bound bodies, and whatever they touch, are fixed so that they stay in contact. */
export function placedParticles(state: PackingState): Particle[] {
  const { plan, populations } = state;
  const bound = boundSlots(state);
  return plan.members.flatMap(({ membrane, shape }, member) => {
    const { placed, columns } = populations[member];
    const pieces = piecesPerCopy(shape);
    const moves = isMovable(plan, member);
    return Array.from({ length: membrane ? 0 : placed * pieces }, (_, piece): Particle => {
      const body = state.placedBody(member, piece);
      let isHeld = !moves;
      for (let part = 0; part < body.partCount && !isHeld && bound.size > 0; part++) {
        const { centre, radius } = body.part(part);
        isHeld = state.bodies.some(probe.setBall(centre, radius + CONTACT_GAP * body.reach), (slot) =>
          bound.has(slot),
        );
      }
      return {
        member,
        host: columns.hosts?.[Math.floor(piece / pieces)] ?? 0,
        role: isHeld ? ROLE.fixed : ROLE.movable,
        isExtra: false,
        pose: poseOf(body),
      };
    });
  });
}

/** The slots of the bodies whose mode binds them to another. */
function boundSlots(state: PackingState): Set<number> {
  const slots = new Set<number>();
  // Only its own slot lies exactly at a part's centre.
  const collect = (slot: number, { centre, radius }: Solid): boolean => {
    if (distance(state.bodies.solidIn(slot).centre, centre) < 1e-9 * radius) slots.add(slot);
    return false;
  };
  for (const [member, { mode }] of state.plan.members.entries()) {
    if (mode.kind !== 'partner' && mode.kind !== 'close') continue;
    for (let copy = 0; copy < state.populations[member].placed; copy++) {
      const body = state.placedBody(member, copy);
      for (let part = 0; part < body.partCount; part++) state.bodies.some(body.part(part), collect);
    }
  }
  return slots;
}

/** A few extras disturb only their surroundings, so the bodies far from all of them can be fixed. */
export function fixDistant(placed: Particle[], extras: Particle[], { space }: Plan): void {
  const [position, target] = [vector(), vector()];
  for (const particle of placed) {
    const isNear = ({ pose }: Particle): boolean => {
      set(position, particle.pose[0], particle.pose[1], particle.pose[2]);
      set(target, pose[0], pose[1], pose[2]);
      moveToNearestImage(position, target, space);
      return distance(position, target) < NEIGHBOURHOOD * (pose[REACH] + particle.pose[REACH]);
    };
    if (!extras.some(isNear)) particle.role = ROLE.fixed;
  }
}

/** Takes bodies out of a system that is stuck. Both ways return how many. */
import { type ParticleSystem, POSE, REACH, ROLE } from './particle-system.js';

/** A mean overlap of x% of a diameter means about 3x% too many bodies. Fewer go, since it can be repeated. */
const BODIES_PER_STRAIN = 2;
const LEAST_SHARE = 0.004;

/** The smaller half of the overlapping bodies goes, as those are the easier to put back elsewhere. */
export function undoTangles({ roles, strain, startPoses }: ParticleSystem): number {
  const tangled = [...roles.keys()].filter(
    (index) => roles[index] === ROLE.movable && strain[2 * index + 1] > 0,
  );
  tangled.sort(
    (a, b) => startPoses[POSE * a + REACH] - startPoses[POSE * b + REACH] || strain[2 * b] - strain[2 * a],
  );
  const removed = tangled.slice(0, Math.ceil(tangled.length / 2));
  for (const index of removed) roles[index] = ROLE.removed;
  return removed.length;
}

/** The most strained bodies go, but no more of a kind than were added. */
export function easeJam({ roles, strain, members, hosts, extras }: ParticleSystem, haste: number): number {
  const kindOf = (index: number): string => `${members[index]} ${hosts[index]}`;
  const surplus = new Map<string, number>();
  for (const [index, role] of roles.entries()) {
    const change = extras[index] - Number(role === ROLE.removed);
    if (change !== 0) surplus.set(kindOf(index), (surplus.get(kindOf(index)) ?? 0) + change);
  }
  const strained = [...roles.keys()].filter(
    (index) => roles[index] === ROLE.movable && strain[2 * index] > 0,
  );
  const total = strained.reduce((sum, index) => sum + strain[2 * index], 0);
  const wanted = Math.ceil(
    haste * Math.max(LEAST_SHARE * strained.length, Math.min(strained.length / 2, BODIES_PER_STRAIN * total)),
  );
  let removed = 0;
  for (const index of strained.sort((a, b) => strain[2 * b] - strain[2 * a])) {
    const left = surplus.get(kindOf(index)) ?? 0;
    if (left <= 0) continue;
    surplus.set(kindOf(index), left - 1);
    roles[index] = ROLE.removed;
    if (++removed === wanted) break;
  }
  return removed;
}

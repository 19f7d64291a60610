/** Takes bodies out of a system that is stuck. Each function returns how many it took. */
import { type ParticleSystem, POSE, REACH, ROLE } from './particle-system.js';

/** A mean overlap of x% of a diameter means about 3x% too many bodies. Fewer go, since it can be repeated. */
const BODIES_PER_STRAIN = 2;
const LEAST_SHARE = 0.004;
/** Slower, since much of the strain of a system that is not yet stuck goes by itself. */
const THINNING = { factor: 0.4, leastShare: 0.01 };

/** The smaller half of the overlapping bodies goes, as those are the easier to put back elsewhere. */
export function undoTangles(
  { roles, strain, startPoses, members }: ParticleSystem,
  among?: boolean[],
): number {
  const tangled = [...roles.keys()].filter(
    (index) =>
      roles[index] === ROLE.movable && strain[2 * index + 1] > 0 && (among?.[members[index]] ?? true),
  );
  tangled.sort(
    (a, b) => startPoses[POSE * a + REACH] - startPoses[POSE * b + REACH] || strain[2 * b] - strain[2 * a],
  );
  const removed = tangled.slice(0, Math.ceil(tangled.length / 2));
  for (const index of removed) roles[index] = ROLE.removed;
  return removed.length;
}

/** The most strained bodies go, but no more of a kind than were added. `factor` scales their number. */
export function easeJam(system: ParticleSystem, factor: number): number {
  return removeStrained(system, factor, LEAST_SHARE);
}

/** The same for some members only, without waiting for a jam. Crowded patches thin out far sooner than they would spread. */
export function thinOut(system: ParticleSystem, among: boolean[]): number {
  return removeStrained(system, THINNING.factor, THINNING.leastShare, among);
}

function removeStrained(
  { roles, strain, members, hosts, extras }: ParticleSystem,
  factor: number,
  leastShare: number,
  among?: boolean[],
): number {
  const kindOf = (index: number): string => `${members[index]} ${hosts[index]}`;
  const surplus = new Map<string, number>();
  for (const [index, role] of roles.entries()) {
    const change = extras[index] - Number(role === ROLE.removed);
    if (change !== 0) surplus.set(kindOf(index), (surplus.get(kindOf(index)) ?? 0) + change);
  }
  const strained = [...roles.keys()].filter(
    (index) => roles[index] === ROLE.movable && strain[2 * index] > 0 && (among?.[members[index]] ?? true),
  );
  const total = strained.reduce((sum, index) => sum + strain[2 * index], 0);
  const wanted = Math.ceil(
    factor * Math.max(leastShare * strained.length, Math.min(strained.length / 2, BODIES_PER_STRAIN * total)),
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

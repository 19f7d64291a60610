/** The bodies that a wave adds, each at the least crowded of some random places (best-candidate sampling). */
import type { Random } from '../../geometry/random.js';
import { ballVolume } from '../../geometry/shape.js';
import type { Solid } from '../../geometry/solid.js';
import { distance } from '../../geometry/vector.js';
import { EXTERIOR } from '../../recipe/plan.js';
import { Batch } from '../placement/batch.js';
import { cellCount, drawAnchor, wholeDomain } from '../search/free-cells.js';
import type { PackingState } from '../state/packing-state.js';
import { isBeyondBudget } from './budget.js';
import { isMovable } from './movable.js';
import { overload } from './overload.js';
import { type Particle, poseOf, ROLE } from './particle-system.js';

/** A wave adds at most this much volume for each volume that a region holds. Insertion reaches 45% of what fits, so one wave can pass the jam, and is annealed once. */
const MOST_GROWTH = 1.35;
const DRAWS_PER_PLACE = 5000;
const MOST_CHOICES = 500;

interface Shortfall {
  member: number;
  host: number;
  missing: number;
}

/** Copies that did not fit, each put where its region and gradient allow, whatever it overlaps. */
export function drawExtras(state: PackingState, random: Random, wave: number): Particle[] {
  const { members } = state.plan;
  const regions = new Map<string, { held: number; wanted: number; shortfalls: Shortfall[] }>();
  for (const [member, { membrane, host: hostMember, region, measures }] of members.entries()) {
    const { filled, wanted, capacity, placed } = state.populations[member];
    const hosts = membrane ? 0 : hostMember === EXTERIOR ? 1 : state.populations[hostMember].placed;
    const moves = hosts > 0 && isMovable(state.plan, member) && !isBeyondBudget(state, member);
    const volume = Math.min(measures.volume, ballVolume(measures.reach));
    for (let host = 0, spare = capacity - placed; host < hosts; host++) {
      const key = `${hostMember} ${host} ${region === 'interior'}`;
      const tally = regions.get(key) ?? { held: 0, wanted: 0, shortfalls: [] };
      // Bodies that cannot fit on a membrane would only have to be taken out again. In a volume, they may reach out of the box.
      const hopedFor =
        moves && region !== 'interior' ? Math.floor(wanted / Math.max(1, overload(state, member))) : wanted;
      const missing = moves ? Math.max(0, Math.min(hopedFor - filled[host], spare)) : 0;
      regions.set(key, tally);
      spare -= missing;
      tally.held += filled[host] * volume;
      tally.wanted += missing * volume;
      if (missing > 0) tally.shortfalls.push({ member, host, missing });
    }
  }
  const shortfalls = [...regions.values()].flatMap(({ held, wanted, shortfalls: all }) => {
    const share = Math.min(1, (MOST_GROWTH * held) / wanted);
    return all.map((shortfall) => ({
      ...shortfall,
      missing: Math.max(1, Math.ceil(share * shortfall.missing)),
    }));
  });
  // Extras do not see each other, so many that all chose the best places would pile up in them.
  const placed = state.populations.reduce((sum, population) => sum + population.placed, 0);
  const choices = Math.min(
    MOST_CHOICES,
    Math.ceil(placed / shortfalls.reduce((sum, { missing }) => sum + missing, 1) / 2),
  );
  return shortfalls.flatMap(({ member, host, missing }) => {
    const batch = new Batch(state, member, host);
    const extras: Particle[] = [];
    while (extras.length < missing) {
      // Ordinals that insertion never uses.
      batch.beginCopy(-1 - wave * 2 ** 32 - extras.length);
      const pose = leastCrowdedPose(batch, choices, random);
      if (!pose) break;
      extras.push({ member, host, role: ROLE.movable, isExtra: true, pose });
    }
    return extras;
  });
}

/** The best of some allowed places. A body that starts deep inside others may never come free of them. */
function leastCrowdedPose(batch: Batch, choices: number, random: Random): number[] | undefined {
  const { body, grid } = batch;
  const free = wholeDomain(batch);
  let best: number[] | undefined;
  let least = Infinity;
  let crowding = 0;
  const addDepth = (slot: number, { centre, radius }: Solid): boolean => {
    const other = grid.solidIn(slot);
    crowding += (radius + other.radius - distance(centre, other.centre)) ** 2;
    return crowding >= least;
  };
  for (
    let draws = DRAWS_PER_PLACE * cellCount(free), left = Math.max(1, choices);
    draws > 0 && left > 0;
    draws--
  ) {
    batch.state.throwIfCancelled();
    if (!drawAnchor(batch, free, 0, 1, random) || !batch.pose(random)) continue;
    batch.wrap(body.position);
    if (!batch.region.allows(body)) continue;
    left--;
    crowding = 0;
    for (let part = 0; part < body.partCount && crowding < least; part++)
      grid.some(body.part(part), addDepth);
    if (crowding < least) [best, least] = [poseOf(body), crowding];
  }
  return best;
}

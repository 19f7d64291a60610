import { wrapIntoBox } from '../../geometry/periodic.js';
import type { Random } from '../../geometry/random.js';
import { copy, type Vector, vector } from '../../geometry/vector.js';
import type { Partner } from '../../recipe/plan.js';
import { type Neighbours, neighboursOf } from '../state/neighbours.js';
import { STOP } from '../state/population.js';
import { bringIntoContact } from './contact.js';
import type { Filler } from './filler.js';
import { type Attempts, oneByOne } from './one-by-one.js';

/** A try on a membrane turns the body at every step of its approach, and one in a leaflet settles it too. */
const LEAST_TRIES = { interior: 2000, surface: 500, inner_leaflet: 100, outer_leaflet: 100 };

const drawn = vector();

/** In contact with anything that is already placed. */
export const placeClose: Filler = oneByOne((attempts) => {
  const { state, filled } = attempts.batch;
  const everything = state.memo('ingredients', () => {
    const { members } = state.plan;
    return neighboursOf(
      state,
      [...members.keys()].filter((index) => !members[index].membrane),
    );
  });
  // Before the first copy, what is placed may all lie beyond a membrane.
  if (everything.count > 0 && bind(attempts, filled === 0 ? 'first' : 'close', everything, true))
    return undefined;
  return filled === 0 ? attempts.placeAnywhere() : STOP.partners;
});

/** `seedsItself` is for ingredients that wait on themselves or each other: the first copy has nothing to bind to. */
export function placeWithPartners(partners: Partner[], nearest: boolean, seedsItself: boolean): Filler {
  return oneByOne((attempts, choices) => {
    const { state, filled, population } = attempts.batch;
    // Among many copies of a compartment, a partner drawn at random is nearly always in another.
    const mayMissOwnHost = !nearest && population.filled.length > 1;
    const present = partners.filter(({ members }) => neighboursOf(state, members).count > 0);
    const order = byWeight(present, choices);
    const probability = order[0]?.probability ?? Math.min(...partners.map((partner) => partner.probability));
    if (choices.uniform() < probability) {
      for (const partner of order) {
        const placed = neighboursOf(state, partner.members);
        // With more partners placed, there is new hope.
        const way = `partner ${partners.indexOf(partner)} of ${placed.count}`;
        if (partner.probability === 0) continue;
        if (bind(attempts, way, placed, nearest, partner.side)) return undefined;
        if (mayMissOwnHost && bind(attempts, `nearest ${way}`, placed, true, partner.side)) return undefined;
      }
    }
    return probability < 1 || (seedsItself && filled === 0) ? attempts.placeAnywhere() : STOP.partners;
  });
}

/** A random order in which each comes first in proportion to its weight. */
function byWeight(partners: Partner[], random: Random): Partner[] {
  const races = partners.map((partner) => ({ partner, time: random.exponential() / partner.weight }));
  return races.sort((a, b) => a.time - b.time).map(({ partner }) => partner);
}

function bind(attempts: Attempts, way: string, placed: Neighbours, nearest: boolean, side?: Vector): boolean {
  const { batch, random } = attempts;
  const found = attempts.repeat(
    way,
    Math.max(LEAST_TRIES[batch.member.region], batch.member.patience),
    () => {
      if (!attempts.drawAnchor()) return false;
      wrapIntoBox(copy(drawn, batch.anchor), batch.space);
      const piece = nearest ? placed.nearest(drawn) : placed.at(random.below(placed.count));
      return piece !== undefined && bringIntoContact(batch, piece, side, random) && batch.fits();
    },
  );
  if (found) batch.commit();
  return found;
}

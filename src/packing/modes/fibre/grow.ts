/** Fibres as self-avoiding random walks, with backtracking out of dead ends. */
import { ballVolume, type FibreShape } from '../../../geometry/shape.js';
import { sidesOf } from '../../../geometry/vector.js';
import type { FibreMode } from '../../../recipe/plan.js';
import type { Batch } from '../../placement/batch.js';
import { triesLimit } from '../../search/search.js';
import { STOP } from '../../state/population.js';
import type { Filler } from '../filler.js';
import { oneByOne } from '../one-by-one.js';
import { type Fallback, Walk, WIDEST_BEND } from './walk.js';

/** After this many tries, a fibre makes no new start. A long one may have used them all in its first. */
const TRIES = { least: 100_000, perLink: 200, most: 300_000 };
/** On a membrane with facets, each try looks for the nearest one many times. */
const FACETED_TRY_COST = 8;
/** No walk fills this share of its region. */
const MOST_FILL = 0.6;

/** A fibre is placed whole or not at all. */
export function growFibres(shape: FibreShape, mode: FibreMode): Filler {
  return (step) =>
    oneByOne((attempts) => {
      const { batch } = attempts;
      if (isHopeless(batch, shape)) return STOP.growing;
      const least =
        (triesLimit(batch) + TRIES.least) / (batch.sampler.surface?.triangles ? FACETED_TRY_COST : 1);
      const limit = least + Math.min(TRIES.most - TRIES.least, TRIES.perLink * shape.segments);
      const walk = new Walk(attempts, shape, mode);
      if (
        fallbacksOf(batch, mode).some((fallback) =>
          attempts.repeat(fallback, limit, () => walk.run(fallback)),
        )
      )
        return undefined;
      step.progress.hasGrownRing ||= walk.failedToClose;
      return step.progress.hasGrownRing ? STOP.closing : STOP.growing;
    })(step);
}

function fallbacksOf({ member, space }: Batch, { onLattice, bend, bendYields }: FibreMode): Fallback[] {
  if (onLattice) return ['retreat'];
  // In two dimensions, nothing undoes a crossing.
  const first = member.region === 'interior' && !space.flat.includes(true) ? 'cross' : 'retreat';
  return bendYields && bend < WIDEST_BEND ? [first, 'bend'] : [first];
}

function isHopeless(
  { member, space, region }: Batch,
  { radius, segments, segmentLength }: FibreShape,
): boolean {
  if (member.region !== 'interior' || !space.wholeInMembranes) return false;
  const inDomain = sidesOf(region.domain).reduce((volume, side) => volume * (side + 2 * radius), 1);
  const { form, radius: around = Infinity } = region.home?.solid ?? {};
  const room = Math.min(inDomain, form?.volume ?? ballVolume(around));
  return Math.PI * radius ** 2 * segments * segmentLength > MOST_FILL * room + ballVolume(2 * radius);
}

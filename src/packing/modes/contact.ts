/** Finds the point of contact along a line, by marching and then bisection. */
import type { Body } from '../../geometry/body.js';
import { MATTER_ONLY } from '../../geometry/contact.js';
import { moveToNearestImage } from '../../geometry/periodic.js';
import { Random } from '../../geometry/random.js';
import { randomDirection, rotate } from '../../geometry/rotation.js';
import { Z_AXIS } from '../../geometry/shape.js';
import { addScaled, copy, distance, length, normalize, type Vector, vector } from '../../geometry/vector.js';
import type { Batch } from '../placement/batch.js';
import type { Piece } from '../state/neighbours.js';

/** The gap left between bodies in contact, as a share of their reach. */
const GAP = 1e-8;
const MOST_STRIDES = 64;

const direction = vector();
const touching = vector();
/** The point of the partner that the candidate makes for. */
const origin = vector();

/** Brings the candidate up against a placed piece: from the given side of it, else from any. */
export function bringIntoContact(
  batch: Batch,
  { member, piece }: Piece,
  side: Vector | undefined,
  random: Random,
): boolean {
  const { anchor, space } = batch;
  const partner = batch.state.placedBody(member, piece);
  moveToNearestImage(partner.position, anchor, space);
  copy(origin, partner.position);
  const { shape } = batch.state.plan.members[member];
  // Anywhere along a link, not only at its middle.
  if (shape.kind === 'fibre')
    addScaled(
      origin,
      origin,
      rotate(direction, partner.turn, Z_AXIS),
      shape.segmentLength * random.between(-0.5, 0.5),
    );
  if (side) rotate(direction, partner.turn, side);
  else randomDirection(direction, random);
  for (let axis = 0; axis < 3; axis++) if (space.flat[axis]) direction[axis] = 0;
  if (length(normalize(direction, direction)) === 0) return false;
  const areSpheres = shape.kind === 'sphere' && batch.member.shape.kind === 'sphere';
  return (areSpheres && setBeside(batch, partner, random)) || slideTowards(batch, partner, random);
}

/** Two spheres touch at a known distance. False if a membrane or the lattice keeps the candidate from that point. */
function setBeside(batch: Batch, partner: Body, random: Random): boolean {
  const { body, anchor, normal, sampler, member } = batch;
  if (member.region !== 'interior') return false;
  addScaled(touching, origin, direction, (body.reach + partner.reach) * (1 + GAP));
  sampler.project(copy(anchor, touching), normal);
  return distance(anchor, touching) === 0 && batch.pose(random);
}

function isOutOfReach({ anchor, normal, sampler, body, slack }: Batch, partner: Body): boolean {
  sampler.project(copy(anchor, partner.position), normal);
  return distance(anchor, partner.position) > body.reach + slack + partner.reach;
}

/** Moves in along `direction` by strides until the two overlap, then halves the last stride down to the touch. */
function slideTowards(batch: Batch, partner: Body, random: Random): boolean {
  const { body, anchor, normal, sampler } = batch;
  const onMembrane = batch.member.region !== 'interior';
  const turnKey = random.below(2 ** 31);
  let seated = true;
  const overlapsAt = (away: number, turns = onMembrane): boolean => {
    sampler.project(addScaled(anchor, origin, direction, away), normal);
    // On a membrane the turn follows the normal, so it is drawn again from the same numbers.
    seated = turns ? batch.pose(new Random(turnKey)) : batch.seat();
    return body.overlaps(partner, MATTER_ONLY);
  };

  const reach = body.reach + partner.reach + distance(origin, partner.position);
  let clear = onMembrane ? 2 * (reach + batch.slack) : reach * (1 + GAP);
  if (overlapsAt(clear, true)) return false;
  if (onMembrane && isOutOfReach(batch, partner)) return false;
  const stride = Math.max(
    Math.min(body.measures.smallestRadius, partner.measures.smallestRadius, reach / 4),
    clear / MOST_STRIDES,
  );
  let blocked = clear;
  do {
    if (blocked === 0) return false;
    clear = blocked;
    blocked = Math.max(0, clear - stride);
  } while (!overlapsAt(blocked));
  while (clear - blocked > GAP * reach) {
    const middle = (clear + blocked) / 2;
    if (overlapsAt(middle)) blocked = middle;
    else clear = middle;
  }
  overlapsAt(blocked);
  copy(touching, body.position);
  overlapsAt(clear + GAP * reach);
  // A jump to another lattice plane or facet is no contact.
  return seated && distance(touching, body.position) < 1e-4 * reach;
}

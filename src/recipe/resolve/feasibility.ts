/** Checks that need the finished plan. */
import { fibreSelfGap } from '../../geometry/shape.js';
import { norm, sidesOf } from '../../geometry/vector.js';
import { mostThatFit, partsPerCopy, reachRange } from '../capacity.js';
import { overLimit, type RecipeLimits } from '../limits.js';
import { type Member, type Plan, type Space, totalCount } from '../plan.js';
import type { Listing } from './composition.js';
import { rangeOf } from './distribution.js';

/** Beyond this, a body has too many periodic images to test. */
const MOST_PERIODS_SPANNED = 4;

export function checkFeasibility({ members, space }: Plan, listings: Listing[], limits: RecipeLimits): void {
  const counts = members.map(({ count, countOptions }) =>
    countOptions ? Math.ceil(rangeOf(countOptions)[1]) : count,
  );
  let parts = 0;
  for (const [index, member] of members.entries()) {
    const total = totalCount(members, index, counts);
    if (total > Number.MAX_SAFE_INTEGER)
      throw overLimit('copies', Number.MAX_SAFE_INTEGER, member.source, 'fixed');
    parts += Math.min(total, mostThatFit(member, space)) * partsPerCopy(member);
    if (parts > limits.parts)
      throw overLimit('spheres, beads and other parts', limits.parts, member.source, 'parts');
    if (member.mode.kind === 'ranked' && latticePoints(space) > limits.latticePoints) {
      throw overLimit(
        'lattice points for this pick mode to rank; raise "spacing"',
        limits.latticePoints,
        member.source,
        'latticePoints',
      );
    }
    checkMember(member, listings[index], space);
  }
}

export function latticePoints({ box, spacing }: Space): number {
  return sidesOf(box).reduce((points, side) => points * Math.max(1, Math.round(side / spacing)), 1);
}

function checkMember(member: Member, { spec, path }: Listing, { periods }: Space): void {
  const { name, shape, mode, membrane } = member;
  const isPacked = !membrane?.fixedAt && !member.fixed;
  if (
    isPacked &&
    periods.some((period) => period > 0 && reachRange(member)[1] > MOST_PERIODS_SPANNED * period)
  ) {
    spec.reporter.error(
      path,
      `"${name}" reaches more than ${MOST_PERIODS_SPANNED} times across the periodic box.`,
    );
  }
  if (
    shape.kind === 'mesh' &&
    !membrane?.offset &&
    !member.fixed &&
    norm(...shape.mesh.centre) > shape.mesh.radius &&
    member.region === 'interior'
  ) {
    spec.warn(
      'representations/mesh/name',
      "The mesh lies far from its file's origin, and it is the origin that is kept in the box.",
      'far-from-origin',
    );
  }
  if (
    shape.kind === 'atoms' &&
    isPacked &&
    norm(...shape.union.centre) > shape.union.radius &&
    member.region === 'interior'
  )
    spec.warn(
      'representations/atomic/transform',
      'The atoms lie far from the origin, and it is the origin that is kept in the box.',
      'far-from-origin',
    );
  if (shape.kind === 'fibre') {
    // Neighbouring links may overlap, so they must not be able to meet across the box.
    const span = fibreSelfGap(shape) * shape.segmentLength + 2 * shape.radius;
    if (periods.some((period) => period > 0 && period < span))
      spec.reporter.error(path, `"${name}" needs a periodic box at least ${span} Å wide.`);
  }
  if (
    shape.kind === 'fibre' &&
    mode.kind === 'fibre' &&
    shape.closed &&
    !mode.onLattice &&
    !mode.bendYields
  ) {
    if (shape.segments * mode.bend <= 2 * Math.PI)
      spec.error('marge', `${shape.segments} joints that bend this little cannot close a ring.`);
  }
}

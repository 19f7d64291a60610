/** Conservative advancement: a link is not tested against the membranes until its joints have used up their last known clearance. */
import type { FibreShape } from '../../../geometry/shape.js';
import { Solid } from '../../../geometry/solid.js';
import { copy, norm } from '../../../geometry/vector.js';
import type { Batch } from '../../placement/batch.js';
import { jointGapsOf } from './joint-gaps.js';

/** In links: how far a membrane is looked for, beyond what is needed. */
const RANGE = 0.75;

const ball = new Solid();

export class MembraneClearances {
  private readonly batch: Batch;
  private readonly path: Float64Array;
  /** Per joint: where it was measured, and how far from the membranes that is at least. */
  private readonly known: Float64Array;
  private readonly forJoint: number;
  /** A link whose joints are both this far from the membranes is clear of them, even of an edge. */
  private readonly forLink: number;
  private readonly limit: number;
  private nearest = 0;

  constructor(
    batch: Batch,
    path: Float64Array,
    { radius, segments, segmentLength }: FibreShape,
    margin: number,
  ) {
    const isWhole = batch.space.wholeInMembranes;
    this.batch = batch;
    this.path = path;
    this.known = new Float64Array(4 * (segments + 1)).fill(Number.NaN);
    this.forJoint = jointGapsOf(batch, radius).membranes + margin;
    this.forLink = isWhole ? Math.hypot(radius + margin, segmentLength / 2) : 0;
    this.limit = Math.max(this.forJoint, this.forLink) + RANGE * segmentLength;
  }

  /** Of a link and its far joint. "No" proves nothing. */
  isClear(link: number): boolean {
    return this.keeps(link + 1, Math.max(this.forJoint, this.forLink)) && this.keeps(link, this.forLink);
  }

  private keeps(joint: number, wanted: number): boolean {
    const { batch, path, known, limit } = this;
    const at = 4 * joint;
    const moved = norm(
      path[3 * joint] - known[at],
      path[3 * joint + 1] - known[at + 1],
      path[3 * joint + 2] - known[at + 2],
    );
    if (known[at + 3] - moved >= wanted) return true;
    if (known[at + 3] + moved < wanted) return false;
    known.set(copy(ball.centre, path, 3 * joint), at);
    batch.wrap(ball.centre);
    ball.radius = 0;
    this.nearest = limit;
    batch.region.eachMembrane(ball, limit, this.measure);
    known[at + 3] = this.nearest;
    return this.nearest >= wanted;
  }

  private readonly measure = ({ centre }: Solid, membrane: Solid, inside: boolean): void => {
    this.nearest = Math.min(this.nearest, (inside ? 1 : -1) * membrane.depth(centre, this.limit));
  };
}

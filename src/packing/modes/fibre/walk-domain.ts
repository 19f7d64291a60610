import type { Random } from '../../../geometry/random.js';
import { aboutAxis, randomDirection, rotate, rotation } from '../../../geometry/rotation.js';
import type { FibreShape } from '../../../geometry/shape.js';
import {
  addScaled,
  copy,
  distance,
  dot,
  length,
  normalize,
  perpendicular,
  scale,
  subtract,
  vector,
} from '../../../geometry/vector.js';
import type { Batch } from '../../placement/batch.js';

interface Steering {
  goal: Float64Array;
  bend: number;
  pull: number;
}

const MOST_PASSES = 40;
/** Of a segment's length. */
const PRECISION = 1e-8;

const turn = rotation();
const pivot = vector();
const foot = vector();
const landing = vector();

/** What a fibre walks on: a volume, the plane of a flat box, or a membrane. */
export class WalkDomain {
  /** How much a straight walk bends per joint just by following the membrane, at most. */
  readonly curvature: number;
  private readonly batch: Batch;
  private readonly step: number;
  private readonly onMembrane: boolean;
  /** How far from the membrane the joints are: outwards, or inwards if negative. */
  private readonly lift: number;

  constructor(batch: Batch, { radius, segmentLength }: FibreShape) {
    const { region } = batch.member;
    const home = batch.region.home?.solid;
    const homeRadius = home?.radius ?? Infinity;
    this.batch = batch;
    this.step = segmentLength;
    this.onMembrane = region !== 'interior';
    this.curvature = this.onMembrane ? (2 * segmentLength) / homeRadius : 0;
    // A link is a chord, and sags towards a convex membrane. A mesh's facets need more leeway than a sphere.
    const sag = (segmentLength ** 2 / (8 * homeRadius)) * (home?.form ? 3 : 1);
    const resting = batch.hostSkin + radius * (home?.form ? 1.1 : 1 + 1e-6);
    this.lift = region === 'outer_leaflet' ? resting + sag : region === 'inner_leaflet' ? -resting : 0;
  }

  /** Where a fibre starts, for the batch's anchor. */
  start(out: Float64Array): void {
    addScaled(out, this.batch.anchor, this.batch.normal, this.lift);
  }

  anyDirection(out: Float64Array, at: Float64Array, random: Random): void {
    this.level(randomDirection(out, random), at);
  }

  /** A direction drawn evenly from those within `bend` of a unit direction. */
  veer(out: Float64Array, direction: Float64Array, at: Float64Array, bend: number, random: Random): void {
    const { flat } = this.batch.space;
    if (this.onMembrane || flat.includes(true)) {
      if (this.onMembrane) this.batch.sampler.project(copy(foot, at), pivot);
      else pivot.fill(0)[flat.lastIndexOf(true)] = 1;
      aboutAxis(turn, pivot, random.between(-bend, bend));
    } else {
      rotate(
        pivot,
        aboutAxis(turn, direction, random.between(0, 2 * Math.PI)),
        perpendicular(pivot, direction),
      );
      aboutAxis(turn, pivot, Math.acos(random.between(Math.cos(bend), 1)));
    }
    this.level(rotate(out, turn, direction), at);
  }

  /** Moves a direction that is within `bend` of `heading` towards the one that turns most to a goal, by a share `pull`. */
  lean(
    direction: Float64Array,
    heading: Float64Array,
    at: Float64Array,
    { goal, bend, pull }: Steering,
  ): void {
    this.level(subtract(landing, goal, at), at);
    const ahead = dot(landing, heading);
    if (ahead < Math.cos(bend)) {
      normalize(landing, addScaled(landing, landing, heading, -ahead));
      addScaled(landing, scale(landing, landing, Math.sin(bend)), heading, Math.cos(bend));
    }
    this.level(addScaled(direction, scale(direction, direction, 1 - pull), landing, pull), at);
  }

  /** The joint one segment on from `from`. `direction` becomes that of the link. False if there is none. */
  advance(out: Float64Array, from: Float64Array, direction: Float64Array): boolean {
    if (length(direction) === 0) return false;
    addScaled(out, from, direction, this.step);
    for (let pass = 0; this.onMembrane; pass++) {
      if (pass === MOST_PASSES) return false;
      this.settle(copy(landing, out));
      if (distance(landing, out) < PRECISION * this.step) break;
      addScaled(out, from, normalize(direction, subtract(direction, landing, from)), this.step);
    }
    return true;
  }

  /** Takes from a direction what leads off the membrane or out of a flat box. */
  level(direction: Float64Array, at: Float64Array): void {
    if (this.onMembrane) {
      this.batch.sampler.project(copy(foot, at), pivot);
      addScaled(direction, direction, pivot, -dot(direction, pivot));
    }
    for (let axis = 0; axis < 3; axis++) if (this.batch.space.flat[axis]) direction[axis] = 0;
    normalize(direction, direction);
  }

  private settle(point: Float64Array): void {
    this.batch.sampler.project(copy(foot, point), pivot);
    subtract(point, point, foot);
    // Off an edge or a corner, straight away from it is smoother than either face's normal.
    if (dot(point, pivot) * this.lift > 0)
      addScaled(point, foot, normalize(point, point), Math.abs(this.lift));
    else addScaled(point, foot, pivot, this.lift);
  }
}

/** The geometry of a region in a finished packing: its volume, distances to its membranes, and uniform points by rejection sampling. */
import { Body } from '../geometry/body.js';
import { offsetSolid } from '../geometry/enclosure.js';
import { moveToNearestImage, wrapIntoBox } from '../geometry/periodic.js';
import { Random } from '../geometry/random.js';
import { randomDirection } from '../geometry/rotation.js';
import { Solid } from '../geometry/solid.js';
import { nearestOnSurface } from '../geometry/surface.js';
import { facetsOf } from '../geometry/tessellation.js';
import { areaVector, pointOnTriangle } from '../geometry/triangle.js';
import {
  AXES,
  addScaled,
  type Bounds,
  centreOf,
  copy,
  intersection,
  isWithin,
  normalize,
  perAxis,
  vector,
} from '../geometry/vector.js';
import { boundsAround, boundsVolume, PROBES, unionVolume } from '../geometry/volume.js';
import type { Packing } from '../packing/result.js';
import { loadPose } from '../packing/state/pose.js';
import { skinOf } from '../recipe/capacity.js';
import { EXTERIOR, type Plan, type Space } from '../recipe/plan.js';
import { PointIndex } from './point-index.js';

/** One copy of a compartment. */
interface Membrane {
  solid: Solid;
  /** One with a place of its own has no periodic images. */
  wraps: boolean;
}

/** A point drawn at random, and how far it is from the nearest membrane. */
interface Probe {
  point: Float64Array;
  gap: number;
}

/** Rejection sampling gives up after this many tries per point wanted. */
const MOST_TRIES = 100;

/** All copies of one compartment, or the exterior, less the compartments within. */
export class Region {
  readonly volume: number;
  readonly hasMembranes: boolean;
  private readonly space: Space;
  private readonly skin: number;
  private readonly own: Membrane[];
  private readonly inner: Membrane[];
  private readonly innerIndex: PointIndex;
  private readonly innerReach: number;
  private readonly zones: Bounds[] = [];
  private readonly probes: Probe[] = [];
  private readonly random: Random;
  private readonly image = vector();

  constructor(plan: Plan, packing: Packing, host: number) {
    const { space, members } = plan;
    this.space = space;
    this.own = host === EXTERIOR ? [] : membranesOf(plan, packing, host, 0);
    this.skin = skinOf(members[host] ?? {});
    this.inner = members.flatMap((member, index) =>
      member.membrane && member.host === host ? membranesOf(plan, packing, index, skinOf(member)) : [],
    );
    this.innerIndex = new PointIndex(
      this.inner.flatMap(({ solid }) => [...solid.centre]),
      space,
    );
    this.innerReach = this.inner.reduce((most, { solid }) => Math.max(most, solid.radius), 0);
    this.hasMembranes = this.own.length + this.inner.length > 0;
    this.random = new Random(packing.seed, host + 1);
    const whole =
      host === EXTERIOR
        ? boundsVolume(space.box, space)
        : this.volumeOf(membranesOf(plan, packing, host, -this.skin));
    this.volume = whole - this.volumeOf(this.inner);
  }

  /** To the nearest membrane, for a point that belongs in a copy of the compartment. Negative outside the region. */
  gap(point: Float64Array, hostCopy: number): number {
    let gap = this.own.length > 0 ? -this.height(point, hostCopy) - this.skin : Infinity;
    if (this.inner.length === 0 || gap < 0) return gap;
    const { id: nearest } = this.innerIndex.nearest(point);
    const meet = (id: number): void => {
      const { solid } = this.inner[id];
      gap = Math.min(
        gap,
        -solid.depth(this.imageNear(this.inner[id], point), Math.abs(gap) || Number.MIN_VALUE),
      );
    };
    meet(nearest);
    if (gap > 0) this.innerIndex.within(point, gap + this.innerReach, (id) => id !== nearest && meet(id));
    return gap;
  }

  /** Above the membrane of a copy of the compartment; negative within. */
  height(point: Float64Array, hostCopy: number): number {
    const membrane = this.own[hostCopy];
    return -membrane.solid.depth(this.imageNear(membrane, point), Infinity);
  }

  /** The outward normal of the membrane where it is nearest. */
  normal(out: Float64Array, point: Float64Array, hostCopy: number): Float64Array {
    const image = this.imageNear(this.own[hostCopy], point);
    nearestOnSurface(image, out, this.own[hostCopy].solid, image);
    return out;
  }

  /** Up to `count` uniform points that keep clear of membranes and walls. Ingredients share them, since gaps are costly. */
  pointsWithin(count: number, membraneGap: number, wallGap: number): Probe[] {
    const { box, flat, periods } = this.space;
    const inset = (side: number, sign: number): Bounds[0] =>
      perAxis((axis) => box[side][axis] + (flat[axis] || periods[axis] ? 0 : sign * wallGap));
    const allowed: Bounds = [inset(0, 1), inset(1, -1)];
    const found: Probe[] = [];
    for (let next = 0, tries = 0; found.length < count && tries < MOST_TRIES * count; tries++) {
      if (next === this.probes.length && !this.addProbe()) continue;
      const probe = this.probes[next++];
      if (probe.gap >= membraneGap && isWithin(probe.point, allowed)) found.push(probe);
    }
    return found;
  }

  /** Up to `count` points spread by area over the membrane, then lifted off it. */
  pointsOnMembrane(count: number, lift: number): Probe[] {
    const { random, space } = this;
    const found: Probe[] = [];
    const normal = vector();
    const middle = centreOf(space.box);
    for (let tries = 0; found.length < count && tries < MOST_TRIES * count; tries++) {
      const { solid, wraps } = this.own[random.below(this.own.length)];
      const point = vector();
      if (solid.form) {
        const { corners, areaTotals } = facetsOf(solid);
        const at = 9 * random.weighted(areaTotals);
        const [out, across] = [Math.sqrt(random.uniform()), random.uniform()];
        pointOnTriangle(point, corners, at, out * (1 - across), out * across);
        solid.toWorld(
          point,
          addScaled(point, point, normalize(normal, areaVector(normal, corners, at)), lift),
        );
      } else {
        randomDirection(normal, random);
        for (const axis of AXES) if (space.flat[axis]) normal[axis] = 0;
        addScaled(point, solid.centre, normalize(normal, normal), solid.radius + lift);
        for (const axis of AXES) if (space.flat[axis]) point[axis] = middle[axis];
      }
      if (wraps) wrapIntoBox(point, space);
      if (isWithin(point, space.box)) found.push({ point, gap: lift });
    }
    return found;
  }

  /** Every copy of the compartment is as likely as another, since each is asked to hold as much. */
  private addProbe(): boolean {
    const { random, space } = this;
    const hostCopy = random.below(this.own.length || 1);
    const membrane: Membrane | undefined = this.own[hostCopy];
    this.zones[hostCopy] ??= membrane
      ? intersection(boundsAround(membrane.solid), this.windowOf(membrane))
      : space.box;
    const [low, high] = this.zones[hostCopy];
    const middle = centreOf(space.box);
    const point = vector();
    for (const axis of AXES)
      point[axis] = space.flat[axis] ? middle[axis] : random.between(low[axis], high[axis]);
    if (membrane && membrane.solid.depth(point, Number.MIN_VALUE) < 0) return false;
    wrapIntoBox(point, space);
    const gap = this.gap(point, hostCopy);
    if (gap > 0) this.probes.push({ point, gap });
    return gap > 0;
  }

  private volumeOf(membranes: Membrane[]): number {
    const probes = (8 * PROBES) / membranes.length;
    return membranes.reduce(
      (sum, membrane) => sum + unionVolume([membrane.solid], this.space, probes, this.windowOf(membrane)),
      0,
    );
  }

  /** The box, without the walls that the compartment passes through. */
  private windowOf({ wraps }: Membrane): Bounds {
    const { box, periods } = this.space;
    const face = (side: number, far: number): Bounds[0] =>
      perAxis((axis) => (wraps && periods[axis] ? far : box[side][axis]));
    return [face(0, -Infinity), face(1, Infinity)];
  }

  private imageNear({ solid, wraps }: Membrane, point: Float64Array): Float64Array {
    copy(this.image, point);
    if (wraps) moveToNearestImage(this.image, solid.centre, this.space);
    return this.image;
  }
}

function membranesOf({ members }: Plan, packing: Packing, index: number, offset: number): Membrane[] {
  const { shape, membrane } = members[index];
  const copies = packing.members[index];
  const body = new Body(shape);
  return Array.from({ length: copies.placed }, (_, piece) => ({
    solid: offsetCopy(loadPose(body, shape, copies, piece).part(0), offset),
    wraps: !membrane?.fixedAt,
  }));
}

function offsetCopy(solid: Solid, offset: number): Solid {
  return offsetSolid(new Solid(vector(solid.centre)), solid, offset);
}

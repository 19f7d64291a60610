/** Stands a lipid on its site. */

import type { UnionSolid } from '../../geometry/balls/contact.js';
import { isUnion, overlaps, PACKING } from '../../geometry/contact.js';
import type { Random } from '../../geometry/random.js';
import { aboutAxis, randomDirection, rotate, rotation } from '../../geometry/rotation.js';
import { Solid } from '../../geometry/solid.js';
import {
  addScaled,
  copy,
  distance,
  dot,
  length,
  normalize,
  perpendicular,
  subtract,
  vector,
} from '../../geometry/vector.js';
import type { LipidMode } from '../../recipe/plan.js';
import type { Batch } from '../placement/batch.js';
import type { NearbyBodies } from './nearby-bodies.js';

/** `taken`: by a body, a wall or another membrane, which is no shortfall. `crowded`: by other lipids. */
export const STANDING = { placed: 1, taken: 2, crowded: 3 } as const;

/** With a new spin each; after the first few, also further and further aside. */
const TRIES = { inPlace: 4, aside: 24 };
/** Of the distance between neighbours: how far aside and how far up a lipid may go. */
const LEEWAY = { aside: 0.4, up: 0.25 };
const PORE_RAYS = 12;

const [toTail, shift, ray, along] = [vector(), vector(), vector(), vector()];
const sweep = rotation();
const probe = new Solid();

export class LipidStander {
  readonly batch: Batch;
  private readonly nearby: NearbyBodies;
  private readonly tail: Float64Array;
  private readonly spacing: number;
  private readonly triesInPlace: number;
  private readonly gainsByTurning: boolean;

  constructor(batch: Batch, spacing: number, nearby: NearbyBodies) {
    const { mode, orientation } = batch.member;
    const { tail, sections } = mode as LipidMode;
    this.batch = batch;
    this.nearby = nearby;
    this.tail = subtract(vector(), tail, orientation.offset);
    this.spacing = spacing;
    this.triesInPlace = sections.every(({ girth, core }) => girth < 1.01 * core) ? 1 : TRIES.inPlace;
    this.gainsByTurning =
      this.triesInPlace > 1 || orientation.rule.kind !== 'normal' || orientation.rule.tilt > 0;
  }

  /** The batch's anchor and normal are the site's. A lipid that is placed is in the grid, but not yet in its population. */
  stand(firstSlot: number, random: Random): number {
    const { batch, triesInPlace } = this;
    const { body, state } = batch;
    let isTaken = false;
    for (let tried = 0; tried < triesInPlace + (isTaken ? 0 : TRIES.aside); tried++) {
      const isInPlace = tried < triesInPlace;
      this.pose(isInPlace ? 0 : Math.sqrt((tried + 1 - triesInPlace) / TRIES.aside), random);
      if (!isInPlace && this.meetsLipid()) continue;
      const isBlocked = this.isBlocked();
      isTaken ||= isBlocked && isInPlace;
      if (isBlocked || (isInPlace && this.meetsLipid())) continue;
      batch.occupy(firstSlot);
      return STANDING.placed;
    }
    // Beside a protein, it may have had nowhere to give way to.
    return isTaken || state.bodies.some(probe.setBall(body.position, this.spacing))
      ? STANDING.taken
      : STANDING.crowded;
  }

  private pose(leeway: number, random: Random): void {
    const { batch, spacing } = this;
    const { body, anchor, normal } = batch;
    if (leeway === 0 || this.gainsByTurning) batch.turn(random);
    subtract(body.position, anchor, rotate(toTail, body.turn, this.tail));
    if (leeway > 0) {
      addScaled(shift, randomDirection(shift, random), normal, -dot(shift, normal));
      addScaled(body.position, body.position, shift, LEEWAY.aside * leeway * spacing);
      addScaled(
        body.position,
        body.position,
        batch.facingAway(),
        LEEWAY.up * leeway * spacing * random.uniform(),
      );
    }
    batch.wrap(body.position);
  }

  /** By anything but other lipids. */
  private isBlocked(): boolean {
    const { batch, nearby } = this;
    const { body, region } = batch;
    if (!region.allows(body) || batch.meetsOwnImage()) return true;
    nearby.cover(body.position, body.reach);
    for (let index = 0; index < nearby.count; index++) {
      const other = nearby.solids[index];
      if (distance(other.centre, body.position) >= other.radius + body.reach) continue;
      for (let part = 0; part < body.partCount; part++)
        if (overlaps(body.part(part), other, PACKING)) return true;
    }
    for (let index = 0; index < nearby.count; index++) if (this.isInPore(nearby.solids[index])) return true;
    return false;
  }

  private meetsLipid(): boolean {
    const { body, grid } = this.batch;
    for (let part = 0; part < body.partCount; part++) if (grid.some(body.part(part))) return true;
    return false;
  }

  /** Then the protein blocks every way out, in the plane of the membrane. */
  private isInPore(protein: Solid): boolean {
    const {
      normal,
      body: { position: centre },
    } = this.batch;
    if (!isUnion(protein) || distance(centre, protein.centre) >= protein.radius) return false;
    // The way straight away from it is the likeliest to be open.
    addScaled(ray, subtract(ray, centre, protein.centre), normal, -dot(ray, normal));
    if (length(normalize(ray, ray)) === 0) perpendicular(ray, normal);
    aboutAxis(sweep, normal, (2 * Math.PI) / PORE_RAYS);
    for (let turned = 0; turned < PORE_RAYS; turned++) {
      if (!blocks(protein, copy(along, centre), ray, this.spacing / 4)) return false;
      rotate(ray, sweep, ray);
    }
    return true;
  }
}

/** Does a ball that sets out from a point meet the protein? It moves the point. */
function blocks(protein: UnionSolid, point: Float64Array, direction: Float64Array, radius: number): boolean {
  while (distance(point, protein.centre) < protein.radius) {
    const gap = -protein.depth(point, 8 * radius);
    if (gap < radius) return true;
    addScaled(point, point, direction, gap);
  }
  return false;
}

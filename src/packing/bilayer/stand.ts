/** Stands a lipid on its site. */

import type { UnionSolid } from '../../geometry/balls/contact.js';
import { isUnion } from '../../geometry/contact.js';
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
import type { Grid } from '../state/grid.js';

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
  private readonly tail: Float64Array;
  private readonly spacing: number;
  private readonly triesInPlace: number;

  constructor(batch: Batch, spacing: number) {
    const { mode, orientation } = batch.member;
    const { tail, sections } = mode as LipidMode;
    this.batch = batch;
    this.tail = subtract(vector(), tail, orientation.offset);
    this.spacing = spacing;
    this.triesInPlace = sections.every(({ girth, core }) => girth < 1.01 * core) ? 1 : TRIES.inPlace;
  }

  /** The batch's anchor and normal are the site's. A lipid that is placed is in the grid, but not yet in its population. */
  stand(random: Random): number {
    const { batch, triesInPlace } = this;
    const { body, state } = batch;
    let isTaken = false;
    for (let tried = 0; tried < triesInPlace + (isTaken ? 0 : TRIES.aside); tried++) {
      const isInPlace = tried < triesInPlace;
      this.pose(isInPlace ? 0 : Math.sqrt((tried + 1 - triesInPlace) / TRIES.aside), random);
      if (!isInPlace && this.meets(state.lipids)) continue;
      const isBlocked = this.isBlocked();
      isTaken ||= isBlocked && isInPlace;
      if (isBlocked || (isInPlace && this.meets(state.lipids))) continue;
      batch.occupy(state.takeSlots(body.partCount));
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
    batch.turn(random);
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

  /** By anything but other lipids. Most have no body near, which one search shows. */
  private isBlocked(): boolean {
    const { body, region, state } = this.batch;
    if (!region.allows(body) || this.batch.meetsOwnImage()) return true;
    if (!state.bodies.some(probe.setBall(body.position, body.reach), always)) return false;
    return this.meets(state.bodies) || state.bodies.some(probe.setBall(body.position, 0), this.surrounds);
  }

  private meets(grid: Grid): boolean {
    const { body } = this.batch;
    for (let part = 0; part < body.partCount; part++) if (grid.some(body.part(part))) return true;
    return false;
  }

  /** Is the point in a pore? Then the protein blocks every way out, in the plane of the membrane. */
  private readonly surrounds = (slot: number, { centre }: Solid): boolean => {
    const { normal, state } = this.batch;
    const protein = state.bodies.solidIn(slot);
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
  };
}

function always(): boolean {
  return true;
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

/** Stands a lipid on its site. */

import type { UnionSolid } from '../../geometry/balls/contact.js';
import { isUnion, overlaps, PACKING } from '../../geometry/contact.js';
import type { Random } from '../../geometry/random.js';
import { aboutAxis, randomDirection, rotate, rotation } from '../../geometry/rotation.js';
import { Solid } from '../../geometry/solid.js';
import { addScaled, copy, distance, dot, perpendicular, subtract, vector } from '../../geometry/vector.js';
import type { LipidMode } from '../../recipe/plan.js';
import type { Batch } from '../placement/batch.js';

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
  private readonly firstSlot: number;
  private readonly triesInPlace: number;
  private readonly hasPores: boolean;

  /** The slots from `firstSlot` on are this membrane's lipids. */
  constructor(batch: Batch, spacing: number, firstSlot: number) {
    const { member, state } = batch;
    this.batch = batch;
    const { tail, sections } = member.mode as LipidMode;
    const isRound = sections.every(({ girth, core }) => girth < 1.01 * core);
    this.triesInPlace = isRound ? 1 : TRIES.inPlace;
    this.tail = subtract(vector(), tail, member.orientation.offset);
    this.spacing = spacing;
    this.firstSlot = firstSlot;
    this.hasPores = state.plan.members.some(
      ({ host, region, shape }) => host === member.host && region === 'surface' && 'union' in shape,
    );
  }

  /** The batch's anchor and normal are the site's. A lipid that is placed is in the grid, but not yet in its population. */
  stand(random: Random): number {
    const { batch, triesInPlace } = this;
    const { body, anchor, normal } = batch;
    let isTaken = false;
    for (let tried = 0; tried < triesInPlace + (isTaken ? 0 : TRIES.aside); tried++) {
      batch.turn(random);
      subtract(body.position, anchor, rotate(toTail, body.turn, this.tail));
      if (tried >= triesInPlace) {
        const leeway = this.spacing * Math.sqrt((tried + 1 - triesInPlace) / TRIES.aside);
        addScaled(shift, randomDirection(shift, random), normal, -dot(shift, normal));
        addScaled(body.position, body.position, shift, LEEWAY.aside * leeway);
        addScaled(body.position, body.position, batch.facingAway(), LEEWAY.up * leeway * random.uniform());
      }
      if (batch.fits()) {
        if (this.hasPores && batch.grid.some(probe.setBall(body.position, 0), this.surrounds))
          return STANDING.taken;
        batch.occupy(batch.state.takeSlots(body.partCount));
        return STANDING.placed;
      }
      isTaken ||= tried < triesInPlace && this.isTaken();
    }
    // Beside a protein, it may have had nowhere to give way to.
    probe.setBall(body.position, this.spacing);
    return isTaken || batch.grid.some(probe, this.meetsOther) ? STANDING.taken : STANDING.crowded;
  }

  private isTaken(): boolean {
    const { body, region, grid } = this.batch;
    for (let part = 0; part < body.partCount; part++)
      if (grid.some(body.part(part), this.meetsOther)) return true;
    return !region.allows(body);
  }

  private readonly meetsOther = (slot: number, part: Solid): boolean =>
    slot < this.firstSlot && overlaps(part, this.batch.grid.solidIn(slot), PACKING);

  /** Is the point in a pore? Then the protein blocks every way out, in the plane of the membrane. */
  private readonly surrounds = (slot: number, { centre }: Solid): boolean => {
    if (slot >= this.firstSlot) return false;
    const { normal, grid } = this.batch;
    const protein = grid.solidIn(slot);
    if (!isUnion(protein)) return false;
    perpendicular(ray, normal);
    aboutAxis(sweep, normal, (2 * Math.PI) / PORE_RAYS);
    for (let turned = 0; turned < PORE_RAYS; turned++)
      if (!blocks(protein, copy(along, centre), rotate(ray, sweep, ray), this.spacing / 4)) return false;
    return true;
  };
}

/** Does a ball that sets out from a point meet the protein? It moves the point. */
function blocks(protein: UnionSolid, point: Float64Array, direction: Float64Array, radius: number): boolean {
  while (distance(point, protein.centre) < protein.radius) {
    const gap = -protein.depth(point, 4 * radius);
    if (gap < radius) return true;
    addScaled(point, point, direction, gap);
  }
  return false;
}

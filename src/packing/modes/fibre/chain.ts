import { overlaps, PACKING } from '../../../geometry/contact.js';
import { CapsuleForm } from '../../../geometry/forms/capsule.js';
import { type FibreShape, fibreSelfGap } from '../../../geometry/shape.js';
import type { Solid } from '../../../geometry/solid.js';
import { copy, normalize, subtract, vector } from '../../../geometry/vector.js';
import type { Batch } from '../../placement/batch.js';
import { isBesideMembrane } from '../../placement/leaflet.js';
import type { Crowding } from './crowding.js';

const wrapped = vector();

export interface ChainOptions {
  /** A ring's way home, grown first. It stands in the way of all but the first links and the closing ones, and is not kept. */
  lead?: Chain;
  /** How many links close a ring together. */
  closingLinks?: number;
  crowding?: Crowding;
}

/** The fibre that is being grown. Its links are in the grid, so it avoids itself as it does the rest. */
export class Chain {
  links = 0;
  private readonly batch: Batch;
  private readonly shape: FibreShape;
  readonly path: Float64Array;
  readonly firstSlot: number;
  private readonly selfGap: number;
  private readonly options: ChainOptions;
  private mayCross = false;

  constructor(batch: Batch, shape: FibreShape, options: ChainOptions = {}) {
    this.batch = batch;
    this.shape = shape;
    this.path = new Float64Array(3 * (shape.segments + 1));
    this.options = options;
    this.firstSlot = batch.state.nextSlot + (options.lead?.shape.segments ?? 0);
    this.selfGap = fibreSelfGap(shape);
  }

  get isWhole(): boolean {
    return this.links === this.shape.segments;
  }

  /** A view, to read or to write. */
  joint(index: number): Float64Array {
    return this.path.subarray(3 * index, 3 * index + 3);
  }

  directionOf(out: Float64Array, link: number): Float64Array {
    return normalize(out, subtract(out, this.joint(link + 1), this.joint(link)));
  }

  allowsJoint(index: number): boolean {
    this.batch.wrap(copy(wrapped, this.path, 3 * index));
    return this.batch.region.allowsCentre(wrapped);
  }

  /** Adds the link to the next joint, which has been written, if it fits. It may be let through fibres, to be untangled. */
  extend(mayCross = false): boolean {
    const { batch } = this;
    this.mayCross = mayCross;
    const { body, region, space, member } = batch;
    if (!this.allowsJoint(this.links + 1)) return false;
    body.span(this.joint(this.links), this.joint(this.links + 1));
    if (
      member.region.endsWith('leaflet') &&
      region.home &&
      !isBesideMembrane(body, region.home.faceOf(member.region), member.region === 'inner_leaflet')
    )
      return false;
    if (space.wholeInBox && !region.isWhollyInBox(body)) return false;
    batch.wrap(body.position);
    if (batch.grid.some(body.part(0), this.collides) || batch.isRepelled()) return false;
    if (region.meetsHomeImage(body)) return false;
    if (space.wholeInMembranes && !region.allowsParts(body)) return false;
    batch.occupy(this.firstSlot + this.links++);
    this.options.crowding?.count(this.joint(this.links), 1);
    return true;
  }

  retreatTo(links: number): void {
    while (this.links > links) {
      this.options.crowding?.count(this.joint(this.links), -1);
      this.batch.grid.withdraw(this.firstSlot + --this.links);
    }
  }

  /** Keeps the finished fibre, moved as a whole so that it starts in the box. */
  commit(): void {
    const { batch, path } = this;
    const { position } = batch.body;
    batch.wrap(copy(position, path));
    const shift = subtract(wrapped, position, path);
    for (let at = 0; at < path.length; at++) path[at] += shift[at % 3];
    copy(position, path);
    const { state, population, grid } = batch;
    for (let slot = state.nextSlot; slot < this.firstSlot; slot++) grid.erase(slot);
    state.takeSlots(this.firstSlot + this.links - state.nextSlot);
    population.columns.paths?.set(path, path.length * population.placed);
    population.add(batch.body, batch.host);
  }

  private readonly collides = (slot: number, probe: Solid): boolean => {
    const { closed, segments } = this.shape;
    const { lead, closingLinks = 0 } = this.options;
    const isInLead = lead !== undefined && slot >= lead.firstSlot && slot < this.firstSlot;
    if (isInLead && (this.links < this.selfGap || segments - this.links <= closingLinks)) return false;
    const behind = this.firstSlot + this.links - slot;
    const isNeighbour =
      slot >= this.firstSlot && (behind < this.selfGap || (closed && segments - behind < this.selfGap));
    if (isNeighbour) return false;
    const other = this.batch.grid.solidIn(slot);
    return !(this.mayCross && other.form instanceof CapsuleForm) && overlaps(probe, other, PACKING);
  };
}

/** Proves a cell full: one placed solid, a wall or a membrane rules out every position in it. */
import { isUnion } from '../../geometry/contact.js';
import { Solid } from '../../geometry/solid.js';
import { length, vector } from '../../geometry/vector.js';
import type { Batch } from '../placement/batch.js';
import { CELL_INTS, DEPTH } from './free-cells.js';

/** A body may touch what it lies against, so a cell is ruled out only with this share to spare. */
const CAUTION = 1e-9;

const low = vector();
const high = vector();
const half = vector();
const probe = new Solid();

/** Finds the centre and the half sides of a box around a cell's anchors. False for a cell beyond the sampler's extent. */
export function locateCell(
  centre: Float64Array,
  half: Float64Array,
  { sampler, subdivision }: Batch,
  cells: Int32Array,
  cell: number,
): boolean {
  const { size } = subdivision.at(cells[CELL_INTS * cell + DEPTH]);
  for (let axis = 0; axis < 3; axis++) {
    low[axis] = cells[CELL_INTS * cell + axis] * size[axis];
    high[axis] = Math.min(low[axis] + size[axis], sampler.extent[axis]);
    if (low[axis] >= high[axis]) return false;
  }
  sampler.enclose(low, high);
  for (let axis = 0; axis < 3; axis++) {
    half[axis] = (high[axis] - low[axis]) / 2;
    centre[axis] = low[axis] + half[axis];
  }
  return true;
}

/** Says which cells may still take a body of one batch. */
export class CellFilter {
  private readonly batch: Batch;
  /** Every copy fills a ball of this radius about its anchor. */
  private readonly core: number;

  constructor(batch: Batch) {
    this.batch = batch;
    this.core = batch.core - Math.abs(batch.core) * CAUTION - batch.slack;
  }

  /** A ceiling on the weight in a cell: 1 without a gradient, and 0 if no copy can be anchored there. */
  ceilingIn(cell: Int32Array): number {
    const { region, grid, field, space, slack, member } = this.batch;
    const { centre } = probe;
    if (!locateCell(centre, half, this.batch, cell, 0)) return 0;
    this.batch.wrap(centre);
    probe.radius = Math.max(0, this.core - Math.min(half[0], half[1], half[2]));
    if (!member.membrane && grid.some(probe, this.covers)) return 0;
    const radius = length(half);
    if (region.rulesOut(centre, radius + slack)) return 0;
    if (!field) return 1;
    // Across a periodic wall the weight jumps. A volume's own cells end at the wall.
    const nearsWall = (period: number, axis: number): boolean =>
      period > 0 && Math.min(centre[axis] - space.box[0][axis], space.box[1][axis] - centre[axis]) < radius;
    return region.home?.wraps && space.periods.some(nearsWall) ? 1 : field.ceiling(centre, radius);
  }

  /** Would this one solid cut into the core, wherever in the cell the copy lay? */
  private readonly covers = (slot: number, { centre }: Solid): boolean => {
    const solid = this.batch.grid.solidIn(slot);
    if (solid.form) {
      const needed = this.core - length(half);
      if (-needed >= (isUnion(solid) ? solid.form.greatestDepth : solid.radius)) return false;
      return -solid.depth(centre, Math.abs(needed) * 1.01 + Number.MIN_VALUE) < needed;
    }
    let farthest = 0;
    for (let axis = 0; axis < 3; axis++)
      farthest += (Math.abs(solid.centre[axis] - centre[axis]) + half[axis]) ** 2;
    return Math.sqrt(farthest) < solid.radius + this.core;
  };
}

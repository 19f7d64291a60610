import type { Solid } from '../../geometry/solid.js';
import { BumpAllocator } from '../state/allocator.js';
import { demandsOf } from '../state/demands.js';
import { Grid } from '../state/grid.js';
import { planLevels } from '../state/levels.js';
import type { PackingState } from '../state/packing-state.js';
import { Slots } from '../state/slots.js';

const BUCKETS_PER_PART = 1;

/**
 * The lipids in and beside one slab, in memory that a thread uses again for its next. It stays in the
 * cache, where a grid of a whole bilayer would take longer to touch than to search.
 */
export class SlabGrid {
  readonly grid: Grid;
  private slotsUsed = 0;

  /** With room for `count` lipids of any of the members. */
  constructor(state: PackingState, members: number[], count: number) {
    const { plan } = state;
    const models = members.map((member) => state.bodyOf(member, 'candidate').model);
    const forms = models.flat().flatMap(({ form }) => form ?? []);
    const each = Math.max(1, count / members.length);
    const demands = members.flatMap((member, at) =>
      demandsOf(plan, plan.members[member], models[at], each, each),
    );
    const levels = planLevels(demands, plan.space.box, BUCKETS_PER_PART);
    const slots = 1 + count * Math.max(...models.map(({ length }) => length));
    const gridIn = (allocator: BumpAllocator): Grid =>
      new Grid(allocator, new Slots(allocator, slots, forms), levels, plan.space);
    const measure = new BumpAllocator();
    gridIn(measure);
    const kept = state.memo<{ memory?: SharedArrayBuffer }>('slab memory', () => ({}));
    kept.memory = measure.provide(kept.memory);
    this.grid = gridIn(new BumpAllocator(kept.memory));
  }

  add(part: Solid): void {
    this.grid.add(++this.slotsUsed, part);
  }
}

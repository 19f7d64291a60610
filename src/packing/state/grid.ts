/** Linked cell lists on a hierarchical hashed grid: the broad phase of collision detection. */
import type { Body } from '../../geometry/body.js';
import { overlaps, PACKING } from '../../geometry/contact.js';
import { isPeriodic, someImage, wrapIntoBox } from '../../geometry/periodic.js';
import { Solid } from '../../geometry/solid.js';
import { copy, vector } from '../../geometry/vector.js';
import type { Space } from '../../recipe/plan.js';
import type { BumpAllocator } from './allocator.js';
import type { LevelLayout } from './levels.js';
import { SLOT_LAYOUT, type Slots } from './slots.js';

// Constants of this module are folded into the compiled code; imported ones are loaded on every use.
const { SLOT_FLOATS, SLOT_INTS, RADIUS, NEXT, FORM } = SLOT_LAYOUT;

/** Decides about a slot whose bounding ball meets the probe's. The probe has been moved to the image in question. */
export type NarrowPhase = (slot: number, probe: Solid) => boolean;

interface Level extends LevelLayout {
  cellsPerLength: number;
  /** The first slot of each bucket. */
  heads: Int32Array;
  /** One flag: whether anything was ever added. */
  used: Int32Array;
}

/** A set of levels has a bit for each. */
const ALL_LEVELS = -1;
/** With fewer, looking around the whole body first does not pay. */
const LEAST_PARTS_TO_BOUND = 4;
/** Nor does it on a level where the body's bounding ball covers more cells than this for each part. */
const MOST_CELLS_PER_PART = 16;

const anySlot: NarrowPhase = () => true;

const QUEUE_MASK = 63;
/** A ring of slots that are yet to be tested. */
const queue = new Int32Array(QUEUE_MASK + 1);

/** Returns the new count. Slot 0 ends a list and is skipped, without a branch that would often be mispredicted. */
function enqueue(count: number, slot: number): number {
  queue[count & QUEUE_MASK] = slot;
  return (count + (-slot >>> 31)) | 0;
}

/**
 * A cell grid in shared memory, with a level per size class. Threads may add and search at once, as
 * long as they work too far apart to affect each other's answers.
 */
export class Grid {
  private readonly slots: Slots;
  private readonly space: Space;
  private readonly levels: Level[];
  private readonly largestRadius: number;
  private readonly periodic: boolean;
  private readonly origin = vector();
  private readonly wrapped = vector();
  private readonly other = new Solid();
  private readonly bound = new Solid();
  // The search in progress. Fields rather than a closure, so that a search allocates nothing.
  private probe = new Solid();
  private searched = ALL_LEVELS;
  private narrowPhase: NarrowPhase | undefined = undefined;

  constructor(allocator: BumpAllocator, slots: Slots, layouts: LevelLayout[], space: Space) {
    this.slots = slots;
    this.space = space;
    this.levels = layouts.map(({ radius, cellSize, rowStride, layerStride, buckets }) => ({
      radius,
      cellSize,
      rowStride,
      layerStride,
      buckets,
      cellsPerLength: 1 / cellSize,
      heads: allocator.ints(buckets),
      used: allocator.ints(1),
    }));
    this.largestRadius = layouts.at(-1)?.radius ?? 0;
    this.periodic = isPeriodic(space);
    this.origin.set(space.box[0]);
  }

  get hasLevels(): boolean {
    return this.levels.length > 0;
  }

  add(slot: number, solid: Solid): void {
    if (this.periodic) wrapIntoBox(copy(this.wrapped, solid.centre), this.space);
    this.slots.write(slot, this.periodic ? this.wrapped : solid.centre, solid);
    const level = this.levelOf(slot);
    const { heads, used } = level;
    const bucket = this.bucketOf(slot, level);
    if (used[0] === 0) used[0] = 1;
    // Far cells may share a bucket, so another thread may be adding to it.
    for (;;) {
      const next = heads[bucket];
      this.slots.ints[SLOT_INTS * slot + NEXT] = next;
      if (Atomics.compareExchange(heads, bucket, next, slot) === next) return;
    }
  }

  /** Each part in a slot of its own, from `firstSlot` on. */
  addBody(firstSlot: number, body: Body): void {
    for (let part = 0; part < body.partCount; part++) this.add(firstSlot + part, body.part(part));
  }

  /** Takes out the slot that was added last, so that it can be used again. One thread only. */
  withdraw(slot: number): void {
    const level = this.levelOf(slot);
    level.heads[this.bucketOf(slot, level)] = this.slots.ints[SLOT_INTS * slot + NEXT];
  }

  clear(): void {
    for (const { heads } of this.levels) heads.fill(0);
  }

  /** Makes a slot touch nothing from now on. */
  erase(slot: number): void {
    this.slots.floats[SLOT_FLOATS * slot + RADIUS] = Number.NaN;
  }

  /** Makes a ball smaller. It stays on its level, so it cannot be withdrawn. */
  shrink(slot: number, radius: number): void {
    this.slots.floats[SLOT_FLOATS * slot + RADIUS] = radius;
  }

  /** Does the probe overlap anything? A narrow phase replaces the exact test. */
  some(probe: Solid, narrowPhase?: NarrowPhase): boolean {
    return this.someIn(ALL_LEVELS, probe, narrowPhase);
  }

  /** Does any part of a body overlap anything? */
  meets(body: Body): boolean {
    // In a crowd, most candidates fail here.
    if (this.some(body.part(0))) return true;
    const levels = body.partCount < LEAST_PARTS_TO_BOUND ? ALL_LEVELS : this.levelsNear(body);
    for (let part = 1; part < body.partCount; part++) if (this.someIn(levels, body.part(part))) return true;
    return false;
  }

  /** The solid in a slot. The next call overwrites it. */
  solidIn(slot: number): Solid {
    return this.slots.read(this.other, slot);
  }

  /** The set of levels that may have something in the body's bounding ball. */
  private levelsNear({ position, reach, partCount }: Body): number {
    const bound = this.bound.setBall(position, reach / PACKING.shrink);
    let near = 0;
    for (let index = 0; index < this.levels.length; index++) {
      const { radius, cellsPerLength } = this.levels[index];
      const across = 1 + 2 * (reach + radius) * cellsPerLength;
      const isTooWide = across * across * across > MOST_CELLS_PER_PART * partCount;
      if (isTooWide || this.someIn(1 << index, bound, anySlot)) near |= 1 << index;
    }
    return near;
  }

  private someIn(levels: number, probe: Solid, narrowPhase?: NarrowPhase): boolean {
    this.searched = levels;
    this.probe = probe;
    this.narrowPhase = narrowPhase;
    if (!this.periodic) return this.searchLevels();
    return someImage(probe.centre, probe.radius + this.largestRadius, this.space, this.searchLevels);
  }

  private readonly searchLevels = (): boolean => {
    const { levels, searched } = this;
    for (let index = levels.length - 1; index >= 0; index--) {
      const isWanted = (searched & (1 << index)) !== 0 && levels[index].used[0] !== 0;
      if (isWanted && this.searchLevel(levels[index])) return true;
    }
    return false;
  };

  private searchLevel(level: Level): boolean {
    const { heads, rowStride, layerStride, cellsPerLength } = level;
    const { centre, radius } = this.probe;
    const reach = (radius + level.radius) * cellsPerLength;
    if (reach > 0.5) return this.searchWide(level);
    // The probe's own cell first, as most failures are found there, then the seven at its nearest corner.
    const x = (centre[0] - this.origin[0]) * cellsPerLength;
    const y = (centre[1] - this.origin[1]) * cellsPerLength;
    const z = (centre[2] - this.origin[2]) * cellsPerLength;
    const own = ((x | 0) + Math.imul(y | 0, rowStride) + Math.imul(z | 0, layerStride)) | 0;
    const dx = (((x + 0.5) | 0) + ((x - 0.5) | 0) - 2 * (x | 0)) | 0;
    const dy = Math.imul(((y + 0.5) | 0) + ((y - 0.5) | 0) - 2 * (y | 0), rowStride);
    const dz = Math.imul(((z + 0.5) | 0) + ((z - 0.5) | 0) - 2 * (z | 0), layerStride);
    const mask = level.buckets - 1;
    let count = enqueue(0, heads[own & mask]);
    count = enqueue(count, heads[(own + dx) & mask]);
    count = enqueue(count, heads[(own + dy) & mask]);
    count = enqueue(count, heads[(own + dz) & mask]);
    count = enqueue(count, heads[(own + dx + dy) & mask]);
    count = enqueue(count, heads[(own + dx + dz) & mask]);
    count = enqueue(count, heads[(own + dy + dz) & mask]);
    return this.searchQueue(enqueue(count, heads[(own + dx + dy + dz) & mask]));
  }

  private searchWide(level: Level): boolean {
    const { heads, rowStride, layerStride, cellsPerLength, buckets } = level;
    const { centre, radius } = this.probe;
    const reach = (radius + level.radius) * cellsPerLength;
    if (8 * reach * reach * reach > buckets) return this.searchAll(heads);
    const x = (centre[0] - this.origin[0]) * cellsPerLength;
    const y = (centre[1] - this.origin[1]) * cellsPerLength;
    const z = (centre[2] - this.origin[2]) * cellsPerLength;
    const mask = buckets - 1;
    const own = (x | 0) + Math.imul(y | 0, rowStride) + Math.imul(z | 0, layerStride);
    if (this.searchQueue(enqueue(0, heads[own & mask]))) return true;
    const firstX = (x - reach) | 0;
    const lastX = (x + reach) | 0;
    const firstY = (y - reach) | 0;
    const lastY = (y + reach) | 0;
    let count = 0;
    for (let k = (z - reach) | 0, lastZ = (z + reach) | 0; k <= lastZ; k++) {
      for (let j = firstY; j <= lastY; j++) {
        const row = (Math.imul(j, rowStride) + Math.imul(k, layerStride)) | 0;
        for (let i = firstX; i <= lastX; i++) {
          count = enqueue(count, heads[(row + i) & mask]);
          if (count < QUEUE_MASK) continue;
          if (this.searchQueue(count)) return true;
          count = 0;
        }
      }
    }
    return this.searchQueue(count);
  }

  private searchAll(heads: Int32Array): boolean {
    for (let bucket = 0; bucket < heads.length; bucket++)
      if (heads[bucket] !== 0 && this.searchQueue(enqueue(0, heads[bucket]))) return true;
    return false;
  }

  /**
   * Walks the queued buckets side by side, so that their cache misses overlap. This is the hottest
   * loop: it holds no call, and `| 0` spares the overflow checks.
   */
  private searchQueue(queued: number): boolean {
    const { floats, ints } = this.slots;
    const { centre, radius } = this.probe;
    const x = centre[0];
    const y = centre[1];
    const z = centre[2];
    const ring = queue;
    const shrink = PACKING.shrink;
    let count = queued;
    let taken = 0;
    let slot = 0;
    do {
      for (;;) {
        if (taken === count) return false;
        slot = ring[taken & QUEUE_MASK];
        taken = (taken + 1) | 0;
        const at = Math.imul(slot, SLOT_FLOATS);
        const next = ints[(2 * at + NEXT) | 0];
        ring[count & QUEUE_MASK] = next;
        count = (count + (-next >>> 31)) | 0;
        const squared =
          (floats[at] - x) ** 2 + (floats[(at + 1) | 0] - y) ** 2 + (floats[(at + 2) | 0] - z) ** 2;
        if (squared < ((floats[(at + RADIUS) | 0] + radius) * shrink) ** 2) break;
      }
    } while (!this.confirm(slot));
    return true;
  }

  private confirm(slot: number): boolean {
    const { probe, narrowPhase } = this;
    if (narrowPhase) return narrowPhase(slot, probe);
    const areBalls = probe.form === undefined && this.slots.ints[SLOT_INTS * slot + FORM] === 0;
    return areBalls || overlaps(probe, this.solidIn(slot), PACKING);
  }

  private levelOf(slot: number): Level {
    const radius = this.slots.floats[SLOT_FLOATS * slot + RADIUS];
    let index = 0;
    while (this.levels[index].radius < radius) index++;
    return this.levels[index];
  }

  private bucketOf(slot: number, { cellsPerLength, rowStride, layerStride, buckets }: Level): number {
    const { floats } = this.slots;
    const at = SLOT_FLOATS * slot;
    const x = ((floats[at] - this.origin[0]) * cellsPerLength) | 0;
    const y = ((floats[at + 1] - this.origin[1]) * cellsPerLength) | 0;
    const z = ((floats[at + 2] - this.origin[2]) * cellsPerLength) | 0;
    return (x + Math.imul(y, rowStride) + Math.imul(z, layerStride)) & (buckets - 1);
  }
}

import type { Body } from '../../geometry/body.js';
import { Solid } from '../../geometry/solid.js';
import { openBundle } from '../../memory/bundle.js';
import { bodyOf, modelOf, partsPerCopy } from '../../recipe/capacity.js';
import { EXTERIOR, type Member, type Plan, totalCount } from '../../recipe/plan.js';
import { drawCounts } from '../schedule/draws.js';
import { CompartmentCopy } from '../space/compartment-copy.js';
import { BumpAllocator } from './allocator.js';
import { capacitiesOf, demandsOf } from './demands.js';
import { Grid } from './grid.js';
import { planLevels } from './levels.js';
import { Population } from './population.js';
import { loadPose } from './pose.js';
import { Slots } from './slots.js';

/** One packing in progress. It is all that a task needs, and cheap to send. */
export interface SharedState {
  id: string;
  seed: number;
  /** The plan, as a bundle. */
  plan: SharedArrayBuffer;
  memory: SharedArrayBuffer;
  /** One flag, which makes long tasks give up. */
  cancelled: Int32Array;
}

/** Per staged body: position, rotation and first slot. */
export const STAGED_FLOATS = 8;
/** Lipids are dense where they are at all, so several parts share each cell. */
const BUCKETS_PER_LIPID_PART = 2;
const LEAST_SPARE_SLOTS = 2 ** 17;

/** Weak, so that a finished packing's memory can go. A thread that lost its state builds it again. */
const states = new Map<string, WeakRef<PackingState>>();

export function openState(shared: SharedState): PackingState {
  const known = states.get(shared.id)?.deref();
  if (known) return known;
  for (const [id, state] of states) if (!state.deref()) states.delete(id);
  const state = new PackingState(
    openBundle(shared.plan),
    shared.seed,
    new BumpAllocator(shared.memory),
    shared.cancelled,
  );
  states.set(shared.id, new WeakRef(state));
  return state;
}

export function measureMemory(plan: Plan, seed: number): BumpAllocator {
  const allocator = new BumpAllocator();
  new PackingState(plan, seed, allocator, new Int32Array(1));
  return allocator;
}

/** One thread's view of a shared state. */
export class PackingState {
  readonly plan: Plan;
  readonly seed: number;
  readonly counts: number[];
  readonly populations: Population[];
  /** The ingredients' parts. */
  readonly bodies: Grid;
  /** Of the finished bilayers, where there are several. Lipids are too many and too small to share cells with the rest. */
  readonly lipids: Grid;
  /** The compartments whose place was not known beforehand. */
  readonly membranes: Grid;
  /** Where threads put a round's bodies, or a bilayer's lipids, until they are settled. */
  readonly staged: Float64Array;
  private readonly slotCount: number;
  /** The slots that the members would fill if they all fit. */
  private readonly slotsPromised: number;
  private readonly models: Solid[][];
  private readonly slotsUsed: Int32Array;
  private readonly cancelled: Int32Array;
  private readonly roles: Record<'candidate' | 'placed', Body[]> = { candidate: [], placed: [] };
  private readonly memos = new Map<string, unknown>();

  constructor(plan: Plan, seed: number, allocator: BumpAllocator, cancelled: Int32Array) {
    const { members, space } = plan;
    this.plan = plan;
    this.seed = seed;
    this.cancelled = cancelled;
    this.counts = drawCounts(plan, seed);
    this.models = members.map((member) => modelOf(member));
    const capacities = capacitiesOf(plan, this.counts);
    const partners = members.flatMap(({ mode }) => (mode.kind === 'partner' ? mode.partners : []));
    const withSides = new Set(partners.flatMap((partner) => (partner.side ? partner.members : [])));
    this.populations = members.map((member, index) => {
      const hostCapacity = member.host === EXTERIOR ? 1 : capacities[member.host];
      return new Population(allocator, member, {
        wanted: this.counts[index],
        capacity: capacities[index],
        hostCapacity,
        hasBindingSide: withSides.has(index),
      });
    });

    this.slotsPromised = members.reduce(
      (sum, member, index) => sum + capacities[index] * partsPerCopy(member),
      0,
    );
    // Shared rounds may overshoot and leave gaps. Slots that are never used cost no memory.
    this.slotCount = 1 + this.slotsPromised + Math.max(2 * this.slotsPromised, LEAST_SPARE_SLOTS);
    const lipidsPerBilayer = members.map(({ membrane }) =>
      (membrane?.bilayer?.leaflets ?? [])
        .flatMap((leaflet) => leaflet.members)
        .reduce((sum, lipid) => sum + Math.min(this.counts[lipid], capacities[lipid]), 0),
    );
    this.staged = allocator.unclearedFloats(
      STAGED_FLOATS *
        [...capacities, ...lipidsPerBilayer].reduce(
          (most, count) => Math.max(most, count),
          LEAST_SPARE_SLOTS,
        ),
    );
    this.slotsUsed = allocator.ints(1);

    const forms = this.models.flat().flatMap(({ form }) => form ?? []);
    const slots = new Slots(allocator, this.slotCount, forms);
    const gridFor = (holds: (member: Member) => boolean, bucketsPerSolid?: number): Grid => {
      const demands = members.flatMap((member, index) => {
        return holds(member)
          ? demandsOf(plan, member, this.models[index], this.counts[index], capacities[index])
          : [];
      });
      return new Grid(allocator, slots, planLevels(demands, space.box, bucketsPerSolid), space);
    };
    this.bodies = gridFor(({ membrane, mode }) => !membrane && mode.kind !== 'lipid');
    const bilayers = members.reduce(
      (sum, { membrane }, index) => sum + (membrane?.bilayer ? capacities[index] : 0),
      0,
    );
    this.lipids = gridFor(({ mode }) => mode.kind === 'lipid' && bilayers > 1, BUCKETS_PER_LIPID_PART);
    this.membranes = gridFor(({ membrane }) => membrane !== undefined && !membrane.fixedAt);
  }

  /** The slot that `takeSlots` gives next. */
  get nextSlot(): number {
    return this.slotsUsed[0] + 1;
  }

  /** How many slots may yet go to waste. */
  get spareSlots(): number {
    const { members } = this.plan;
    const filled = this.populations.reduce(
      (sum, { placed }, index) => sum + placed * partsPerCopy(members[index]),
      0,
    );
    return this.slotCount - this.nextSlot - (this.slotsPromised - filled);
  }

  /** Over all copies of its compartment. A lipid is asked for only where nothing else has taken its place. */
  requested(index: number): number {
    const { members } = this.plan;
    const total = totalCount(members, index, this.counts);
    if (members[index].mode.kind !== 'lipid') return total;
    const laid = this.populations[members[index].host].placed * this.counts[index];
    return this.populations[index].marks.reduce((sum, due) => sum + due, total - laid);
  }

  /** The first of `count` slots. Which thread gets which has no effect on any answer. */
  takeSlots(count: number): number {
    return Atomics.add(this.slotsUsed, 0, count) + 1;
  }

  /** Empties the ingredients' grid and frees their slots, which all come after the compartments'. */
  clearBodies(): void {
    this.bodies.clear();
    this.slotsUsed[0] = this.populations.reduce(
      (last, { slots, placed }) => Math.max(last, slots[placed - 1] ?? 0),
      0,
    );
  }

  /** A member's body. Each role has its own, so that a candidate can meet a placed copy of its kind. */
  bodyOf(index: number, role: 'candidate' | 'placed'): Body {
    this.roles[role][index] ??= bodyOf(this.plan.members[index], this.models[index]);
    return this.roles[role][index];
  }

  placedBody(index: number, piece: number): Body {
    return loadPose(
      this.bodyOf(index, 'placed'),
      this.plan.members[index].shape,
      this.populations[index].columns,
      piece,
    );
  }

  /** One copy of a compartment, out to its outer face, as a solid of the caller's own. */
  membraneOf(index: number, copy: number): Solid {
    return new Solid().copyFrom(this.placedBody(index, copy).part(0));
  }

  compartmentCopy(index: number, copy: number): CompartmentCopy {
    return new CompartmentCopy(this.plan, index, this.membraneOf(index, copy));
  }

  /** Keeps something that any thread could work out again. */
  memo<T>(key: string, make: () => T): T {
    if (!this.memos.has(key)) this.memos.set(key, make());
    return this.memos.get(key) as T;
  }

  throwIfCancelled(): void {
    if (Atomics.load(this.cancelled, 0) !== 0) throw new Error('The packing was cancelled');
  }
}

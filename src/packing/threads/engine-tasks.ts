import { randomUUID } from 'node:crypto';
import type { Fault } from '../../input/fault.js';
import { openBundle } from '../../memory/bundle.js';
import { sharedInts } from '../../memory/shared.js';
import { partsPerCopy } from '../../recipe/capacity.js';
import type { Plan } from '../../recipe/plan.js';
import { advance, assist } from '../loop.js';
import type { Packing } from '../result.js';
import { requestedBodies } from '../schedule/draws.js';
import { describeShortfalls } from '../schedule/shortfall.js';
import { collectPacking } from '../state/collect.js';
import { measureMemory, openState, type SharedState } from '../state/packing-state.js';
import { Scene } from '../verify/scene.js';
import type { Share } from '../verify/slab.js';
import { findViolation } from '../verify/verify.js';

/** Everything heavy that a packing needs done. Any thread may run any of it. */
export const engineTasks = {
  open(input: { plan: SharedArrayBuffer; seed: number; spareMemory?: SharedArrayBuffer }): {
    shared: SharedState;
    requested: number;
  } {
    const { seed, spareMemory } = input;
    const plan = openBundle<Plan>(input.plan);
    const memory = measureMemory(plan, seed).provide(spareMemory);
    const shared = { id: randomUUID(), seed, plan: input.plan, memory, cancelled: sharedInts(1) };
    return { shared, requested: requestedBodies(plan, seed) };
  },

  advance,
  assist,

  collect(shared: SharedState): { packing: Packing; warnings: Fault[]; parts: number } {
    const state = openState(shared);
    const parts = state.plan.members.reduce(
      (sum, member, index) => sum + state.populations[index].placed * partsPerCopy(member),
      0,
    );
    return { packing: collectPacking(state), warnings: describeShortfalls(state), parts };
  },

  verify({ shared, share }: { shared: SharedState; share: Share }): string | undefined {
    const state = openState(shared);
    state.throwIfCancelled();
    const scene = state.memo('scene', () => new Scene(state.plan, collectPacking(state)));
    return findViolation(scene, share);
  },
};

export type EngineTasks = typeof engineTasks;

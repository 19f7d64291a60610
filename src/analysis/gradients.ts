import { fieldOf, type WeightField } from '../packing/gradient/weight-field.js';
import type { Packing } from '../packing/result.js';
import { BumpAllocator } from '../packing/state/allocator.js';
import { measureMemory, PackingState } from '../packing/state/packing-state.js';
import { loadPose } from '../packing/state/pose.js';
import type { Gradient, Plan } from '../recipe/plan.js';

export type GradientField = Pick<WeightField, 'weight' | 'direction'>;

/** The engine's own gradients, around the compartments of a finished packing. */
export function gradientFields(plan: Plan, packing: Packing): (gradients: Gradient[]) => GradientField {
  let state: PackingState | undefined;
  return (gradients) => {
    state ??= stateWithCompartments(plan, packing);
    return fieldOf(state, gradients);
  };
}

function stateWithCompartments(plan: Plan, { seed, members }: Packing): PackingState {
  const allocator = new BumpAllocator(new SharedArrayBuffer(measureMemory(plan, seed).bytes));
  const state = new PackingState(plan, seed, allocator, new Int32Array(1));
  for (const [index, member] of members.entries()) {
    for (let copy = 0; member.isCompartment && copy < member.placed; copy++) {
      const body = loadPose(state.bodyOf(index, 'placed'), plan.members[index].shape, member, copy);
      state.populations[index].add(body, member.hosts?.[copy] ?? 0);
    }
  }
  return state;
}

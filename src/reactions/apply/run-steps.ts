import { type Fault, InputError, invalid } from '../../input/fault.js';
import {
  Bind,
  BondOperation,
  Break,
  CustomTopMod,
  DeferredSteps,
  LostPlace,
  Place,
  type RecipeStep,
  Relax,
  type Steps,
} from '../steps.js';
import { checkUnbonded, makeBond } from './chemistry/bind.js';
import { breakBond, checkBonded } from './chemistry/break.js';
import { conventionsOf } from './chemistry/conventions.js';
import type { Context } from './context.js';
import { keyOf } from './graph.js';
import type { System } from './system.js';

/** In nm. */
export interface Move {
  id: number;
  from: number[];
  to: number[];
}

const RUNNABLE = [Break, Bind, Place, Relax, CustomTopMod];

/** Refuses steps that cannot run, such as those of which a CSV holds too little. */
export function checkReplayable(steps: Steps): void {
  const advice = 'so it cannot be replayed. In the library, pass the function itself.';
  if (steps instanceof DeferredSteps) {
    if (steps.resolve) return;
    throw invalid(
      `The steps ${steps} are deferred, and a CSV holds only the name of the callback, ${advice}`,
    );
  }
  eachStep(steps, (step) => {
    if (step instanceof CustomTopMod && !step.f)
      throw invalid(`A CSV holds only the name of the function, ${advice}`);
    if (step instanceof LostPlace)
      throw invalid(
        'KIMMDY did not save the atom and coordinates of this Place, so the reaction cannot be applied.',
      );
    if (!RUNNABLE.some((kind) => step instanceof kind))
      throw invalid('Expected a Break, Bind, Place, Relax or CustomTopMod.');
  });
}

export function runSteps(steps: readonly RecipeStep[], context: Context): Move[] {
  const { system } = context;
  const undone = undoneSteps(steps);
  const reacting: number[] = [];
  eachStep(steps, (step, index) => {
    if (step instanceof BondOperation && !undone.has(index))
      reacting.push(...atomsOf(step).map((id) => system.atom(id).id));
  });
  const conventions = conventionsOf(context, reacting);
  // Molecules that bind are merged up front, so that a recipe defines one new type and not one for each step.
  const firstBind = steps.findIndex((step, index) => step instanceof Bind && !undone.has(index));
  eachStep(steps, (_step, index) => index === firstBind && system.isolate(reacting));

  const moved: Move[] = [];
  eachStep(steps, (step, index) => {
    if (step instanceof BondOperation) {
      const [isBind, atoms] = [step instanceof Bind, atomsOf(step)];
      if (undone.get(index) === 'first') (isBind ? checkUnbonded : checkBonded)(system, ...atoms);
      if (undone.has(index)) return;
      (isBind ? makeBond : breakBond)(context, conventions, ...atoms);
      context.changes.push({ isBind, atoms });
    } else if (step instanceof CustomTopMod) {
      if (step.f?.(system) instanceof Promise) throw invalid('Its function must not be async.');
    } else if (step instanceof Place) moved.push(place(system, step));
  });
  return moved;
}

/**
 * The steps that undo each other, by index: a bond that is broken and remade keeps its own lines. A CustomTopMod
 * between the two must see the first one done.
 */
function undoneSteps(steps: readonly RecipeStep[]): Map<number, 'first' | 'second'> {
  const undone = new Map<number, 'first' | 'second'>();
  const open = new Map<string, { index: number; type: string }>();
  for (const [index, step] of steps.entries()) {
    if (step instanceof CustomTopMod) open.clear();
    if (!(step instanceof BondOperation)) continue;
    const bond = keyOf(atomsOf(step));
    const earlier = open.get(bond);
    if (earlier && earlier.type !== step.type) {
      undone.set(earlier.index, 'first').set(index, 'second');
      open.delete(bond);
    } else open.set(bond, { index, type: step.type });
  }
  return undone;
}

function atomsOf({ atomIx1, atomIx2 }: BondOperation): [number, number] {
  return [atomIx1 + 1, atomIx2 + 1];
}

function place(system: System, { ixToPlace, newCoords }: Place): Move {
  const { coordinates } = system;
  const id = ixToPlace + 1;
  const atom = system.indexOf(id);
  const from = coordinates.position(atom);
  coordinates.setPosition(
    atom,
    newCoords.map((angstrom) => angstrom / 10),
  );
  return { id, from, to: coordinates.position(atom) };
}

/** Puts the step's name on any refusal. */
function eachStep(steps: readonly RecipeStep[], visit: (step: RecipeStep, index: number) => unknown): void {
  for (const [index, step] of steps.entries()) {
    try {
      visit(step, index);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const named = (fault: Fault): Fault => ({
        ...fault,
        message: `Step ${index + 1}, ${step}: ${fault.message}`,
      });
      throw new InputError(error.refusal, error.faults.map(named));
    }
  }
}

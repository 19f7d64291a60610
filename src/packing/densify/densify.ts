/**
 * Packs past the limit of insertion, in waves. A wave adds missing bodies on top of the others,
 * relaxes the system, removes bodies while it is stuck, and settles it.
 */
import { Random } from '../../geometry/random.js';
import { sharedFloats } from '../../memory/shared.js';
import { STREAM } from '../schedule/draws.js';
import type { PackingState } from '../state/packing-state.js';
import { type ParallelWork, parallelWork } from '../threads/parallel-work.js';
import { type Annealing, CURABLE_STRAIN, kickAt, nextAnnealing } from './anneal.js';
import { type Budget, budgetOf, SPREADING_STEPS } from './budget.js';
import { drawExtras } from './extras.js';
import { beginLists, fileParts, growLists, listNeighbours, MOST_INFLATION } from './neighbour-lists.js';
import { assembleSystem } from './particle-system.js';
import { fixDistant, placedParticles } from './placed-particles.js';
import { type Relaxation, relaxShare, SCORES, totalScores } from './relax.js';
import { easeJam, thinOut, undoTangles } from './removal.js';
import { settleSystem } from './settle.js';

/** It travels between tasks, so it is plain data. */
export interface Densifying {
  wave: number;
  /** Over all waves. */
  steps: number;
  /** Of those, the steps of annealing, which has a bound of its own. */
  annealed: number;
  /** What has been used of the budget for bodies that cannot all fit. From 1 on, they are thinned out. */
  effort: number;
  isDone: boolean;
  /** True after a wave that placed no more. */
  gainedNothing?: boolean;
  current?: Wave;
}

interface Wave extends Relaxation {
  /** Whether the block of steps in hand begins by listing neighbours. */
  relists: boolean;
  blockSteps: number;
  /** The squared overlaps after each block, since the system last changed. */
  history: { steps: number; energy: number }[];
  isJammed: boolean;
  budget: Budget;
  firstStep: number;
  /** How many times the usual number of bodies a jam loses. */
  removalFactor: number;
  /** The latest run. */
  annealing?: Annealing;
  /** Counts the blocks, for their random streams. */
  block: number;
}

export const START_DENSIFYING: Densifying = { wave: 0, steps: 0, annealed: 0, effort: 0, isDone: false };

const MOST_WAVES = 12;
/** Over all waves. From `hurried` on, a jam is eased by twice as much each time, and at `most` what is clear is kept. */
const STEPS = { hurried: 3000, most: 6000 };
const FEW_EXTRAS = 50;
/** Below this share of the bodies, overlaps are tangles rather than a jam. */
const TANGLED_SHARE = 0.03;
/** Even numbers, so that a block ends on the side it began. Short ones while bodies travel far. */
const BLOCK_STEPS = { short: 6, long: 24, thinning: 12, annealing: 12 };
/** A system is stuck when this many steps take less than this share off its squared overlaps. */
const STUCK = { steps: 70, drop: 0.1 };
const LEAST_INFLATION = 0.003;
/** The share of bodies at the end of their tether that calls for new lists. */
const MOST_HELD = 0.01;
const MOST_HELD_WHEN_HOT = 0.1;

/** One round. Work that it returns is done, with `densifyPiece`, before the next call. */
export function densify(state: PackingState, densifying: Densifying): ParallelWork | undefined {
  const wave = densifying.current;
  if (!wave) return beginWave(state, densifying);
  if (growLists(wave.lists)) return nextBlock(state, wave, true);
  const { energy, overlapping, held } = totalScores(wave);
  densifying.steps += wave.blockSteps;
  if (wave.kick > 0) densifying.annealed += wave.blockSteps;
  if (overlapping === 0 || descentSteps(densifying) >= STEPS.most) return endWave(state, densifying, wave);

  if (wave.annealing && wave.kick > 0) {
    wave.kick = kickAt(wave.annealing, densifying.steps);
    wave.blockSteps = BLOCK_STEPS.annealing;
    return nextBlock(state, wave, held > MOST_HELD_WHEN_HOT * wave.system.count);
  }

  if (densifying.steps > wave.budget.mostSteps) wave.budget = budgetOf(state, wave.system, true);
  densifying.effort += wave.blockSteps * wave.budget.effortPerStep;
  const isJam = overlapping > TANGLED_SHARE * wave.system.count;
  const isSpent = densifying.effort > 1 && densifying.steps >= wave.firstStep + SPREADING_STEPS;
  if (isSpent && (isJam ? thinOut : undoTangles)(wave.system, wave.budget.hopeless) > 0) {
    Object.assign(wave, { isJammed: true, history: [], blockSteps: BLOCK_STEPS.thinning });
    return nextBlock(state, wave, true);
  }

  wave.blockSteps = held > 5 * MOST_HELD * wave.system.count ? BLOCK_STEPS.short : BLOCK_STEPS.long;
  if (!hasStalled(wave, densifying.steps, energy))
    return nextBlock(state, wave, held > MOST_HELD * overlapping);

  wave.history = [];
  const goesOn = isJam ? treatJam(state, densifying, wave, energy) : undoTangles(wave.system) > 0;
  return goesOn ? nextBlock(state, wave, true) : endWave(state, densifying, wave);
}

/** By the gentlest means that is left: smaller margins, then annealing, then removal. False if there is none. */
function treatJam(state: PackingState, densifying: Densifying, wave: Wave, energy: number): boolean {
  const strain = Math.sqrt(energy / wave.system.count);
  // The margins may be all that overlaps.
  if (wave.inflation > LEAST_INFLATION && strain < 10 * wave.inflation) {
    wave.inflation = LEAST_INFLATION;
    return true;
  }
  const annealing = nextAnnealing(state.plan, wave.system, wave.annealing, densifying.steps);
  if (!annealing) {
    wave.budget = budgetOf(state, wave.system, true);
    return removeFromJam(densifying, wave, 1);
  }
  // Only the strain that annealing cannot undo is taken out. The next jam is annealed.
  if (strain > 1.1 * CURABLE_STRAIN) return removeFromJam(densifying, wave, 1 - CURABLE_STRAIN / strain);
  // One run was not enough, so some bodies must go before the next.
  if (wave.annealing && !removeFromJam(densifying, wave, 1)) return false;
  wave.annealing = annealing;
  wave.kick = kickAt(annealing, densifying.steps);
  return true;
}

/** Takes out a share of the bodies that the strain calls for. False if none can go. */
function removeFromJam(densifying: Densifying, wave: Wave, share: number): boolean {
  wave.isJammed = true;
  if (descentSteps(densifying) > STEPS.hurried) wave.removalFactor *= 2;
  return easeJam(wave.system, share * wave.removalFactor) > 0;
}

function descentSteps({ steps, annealed }: Densifying): number {
  return steps - annealed;
}

/** Notes the energy after a block, and says whether it has stopped falling. */
function hasStalled(wave: Wave, steps: number, energy: number): boolean {
  const earlier = wave.history.findLast((entry) => entry.steps <= steps - STUCK.steps);
  wave.history = [...wave.history.filter((entry) => entry.steps >= (earlier?.steps ?? 0)), { steps, energy }];
  return earlier !== undefined && energy >= (1 - STUCK.drop) * earlier.energy;
}

/** A block's phases: listing if it is due, the steps, and one that only scores. */
export function densifyPiece(state: PackingState, wave: Wave, piece: number): void {
  const shares = wave.system.shares.length - 1;
  const step = Math.floor(piece / shares) - Number(wave.relists);
  state.throwIfCancelled();
  if (step < 0) listNeighbours(state, wave.system, wave.lists, piece % shares);
  else if (wave.lists.overflow[0] === 0) {
    const kicks = wave.kick > 0 ? new Random(state.seed, STREAM.kicks, wave.block, piece) : undefined;
    relaxShare(state, wave, { share: piece % shares, side: step % 2, moves: step < wave.blockSteps, kicks });
  }
}

function beginWave(state: PackingState, densifying: Densifying): ParallelWork | undefined {
  const extras = drawExtras(state, new Random(state.seed, STREAM.wave, densifying.wave), densifying.wave);
  densifying.isDone = extras.length === 0;
  if (densifying.isDone) return undefined;
  const placed = placedParticles(state);
  if (extras.length < Math.min(FEW_EXTRAS, placed.length / 1000) && !densifying.gainedNothing)
    fixDistant(placed, extras, state.plan);
  const system = assembleSystem(state, [...placed, ...extras]);
  densifying.current = {
    system,
    lists: beginLists(state, system),
    inflation: MOST_INFLATION,
    scores: sharedFloats(SCORES * (system.shares.length - 1)),
    relists: true,
    blockSteps: BLOCK_STEPS.short,
    history: [],
    isJammed: false,
    budget: budgetOf(state, system, false),
    firstStep: densifying.steps,
    removalFactor: 1,
    kick: 0,
    block: densifying.steps,
  };
  return nextBlock(state, densifying.current, true);
}

function nextBlock(state: PackingState, wave: Wave, relists: boolean): ParallelWork | undefined {
  wave.relists = relists;
  wave.block++;
  if (relists) fileParts(state, wave.system, wave.lists);
  const phases = Number(relists) + wave.blockSteps + 1;
  const shares = wave.system.shares.length - 1;
  if (shares > 1) return parallelWork(phases, shares);
  for (let phase = 0; phase < phases; phase++) densifyPiece(state, wave, phase);
  return undefined;
}

function endWave(state: PackingState, densifying: Densifying, wave: Wave): undefined {
  const gain = settleSystem(state, wave.system);
  densifying.current = undefined;
  densifying.isDone =
    ++densifying.wave === MOST_WAVES ||
    wave.isJammed ||
    descentSteps(densifying) >= STEPS.most ||
    (gain === 0 && densifying.gainedNothing === true);
  densifying.gainedNothing = gain === 0;
}

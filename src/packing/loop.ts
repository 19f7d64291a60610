/** The tasks that do the packing. Each stops after a short time, so that jobs can share a pool. */
import { Random } from '../geometry/random.js';
import { EXTERIOR, totalCount } from '../recipe/plan.js';
import { type Laying, layBilayers, layPiece, START_LAYING } from './bilayer/lay.js';
import { type Densifying, densify, densifyPiece, START_DENSIFYING } from './densify/densify.js';
import { fillerOf } from './modes/choose-filler.js';
import type { TurnProgress } from './modes/filler.js';
import { Batch } from './placement/batch.js';
import { STREAM } from './schedule/draws.js';
import { scheduleTurns, type Turn } from './schedule/turns.js';
import { refinePiece } from './search/refinement.js';
import { fillTile } from './search/tiles.js';
import { openState, type PackingState, type SharedState } from './state/packing-state.js';
import { type ParallelWork, workOn } from './threads/parallel-work.js';

/** The clock decides only where a task ends, never what a round does. */
const TASK_MS = 40;

const INSERTION_SHARE = 0.25;
const USUAL_STEPS = 500;

/** How far a packing has got. */
export interface Cursor {
  turn: number;
  /** Which copy of the turn's host. */
  host: number;
  round: number;
  progress: TurnProgress;
  /** Once the turns are over. */
  densifying?: Densifying;
  /** Once densifying is over. */
  laying?: Laying;
}

export const START: Cursor = { turn: 0, host: 0, round: 0, progress: {} };

export interface Advanced {
  /** Absent when the packing is finished. */
  cursor?: Cursor;
  /** To be done with `assist` before going on. */
  parallel?: ParallelWork;
  placed: number;
  stage: 'pack' | 'densify';
  /** It never falls. */
  fraction: number;
}

/** Runs rounds until one needs the other threads, or time is up. */
export function advance({ shared, cursor: from }: { shared: SharedState; cursor: Cursor }): Advanced {
  const deadline = performance.now() + TASK_MS;
  const state = openState(shared);
  const { members } = state.plan;
  const turns = turnsOf(state);
  const cursor = { ...from, progress: { ...from.progress } };
  let batch: Batch | undefined;
  while (cursor.turn < turns.length) {
    const { member, goal, waitsOnItself } = turns[cursor.turn];
    const { host } = members[member];
    const { filled, stops } = state.populations[member];
    if (cursor.host === (host === EXTERIOR ? 1 : state.populations[host].placed)) {
      Object.assign(cursor, { turn: cursor.turn + 1, host: 0 });
    } else if (filled[cursor.host] >= goal || stops[cursor.host] !== 0 || cursor.progress.paused) {
      Object.assign(cursor, { host: cursor.host + 1, progress: {} });
      batch = undefined;
    } else {
      const round = cursor.round++;
      batch ??= new Batch(state, member, cursor.host);
      const random = new Random(state.seed, STREAM.round, round);
      const parallel = fillerOf(
        batch,
        waitsOnItself,
      )({ batch, goal, round, random, progress: cursor.progress });
      if (parallel || performance.now() > deadline) return { cursor, parallel, ...tally(state) };
    }
  }
  const densifying = state.plan.densify ? { ...(cursor.densifying ?? START_DENSIFYING) } : undefined;
  while (densifying && !densifying.isDone) {
    const parallel = densify(state, densifying);
    if (parallel || performance.now() > deadline)
      return { cursor: { ...cursor, densifying }, parallel, ...tally(state, densifying) };
  }
  const laying = { ...(cursor.laying ?? START_LAYING) };
  while (!laying.isDone) {
    const parallel = layBilayers(state, laying);
    if (parallel || (laying.current && performance.now() > deadline))
      return { cursor: { ...cursor, densifying, laying }, parallel, ...tally(state, densifying) };
  }
  return tally(state, densifying);
}

/** Does a share of the work that `advance` returned. */
export function assist({
  shared,
  cursor,
  parallel,
}: {
  shared: SharedState;
  cursor: Cursor;
  parallel: ParallelWork;
}): void {
  const deadline = performance.now() + TASK_MS;
  const state = openState(shared);
  const wave = cursor.densifying?.current;
  state.throwIfCancelled();
  const { laying } = cursor;
  if (laying) {
    workOn(parallel, deadline, (piece) => layPiece(state, laying, piece));
    return;
  }
  if (wave) {
    workOn(parallel, deadline, (piece) => densifyPiece(state, wave, piece));
    return;
  }
  const batch = new Batch(state, turnsOf(state)[cursor.turn].member, cursor.host);
  const { search } = cursor.progress;
  const work = search?.pending;
  if (!work) throw new Error('There is no shared work');
  workOn(parallel, deadline, (piece) => {
    if (work.kind === 'refinement') refinePiece(batch, search.free, work, piece);
    else fillTile(batch, work, piece);
  });
}

function turnsOf(state: PackingState): Turn[] {
  return state.memo('turns', () => scheduleTurns(state.plan, state.counts));
}

function tally({ plan, populations, counts }: PackingState, densifying?: Densifying): Advanced {
  let placed = 0;
  let settled = 0;
  let requested = 0;
  for (const [index, { wanted, filled, stops, placed: copies }] of populations.entries()) {
    if (plan.members[index].membrane) continue;
    placed += copies;
    requested += totalCount(plan.members, index, counts);
    for (let host = 0; host < stops.length; host++) settled += stops[host] === 0 ? filled[host] : wanted;
  }
  const inserting = plan.densify ? INSERTION_SHARE : 1;
  if (!densifying) return { placed, stage: 'pack', fraction: (inserting * settled) / (requested || 1) };
  // Nobody knows how many steps it will take.
  return {
    placed,
    stage: 'densify',
    fraction: 1 - (1 - inserting) * Math.exp(-densifying.steps / USUAL_STEPS),
  };
}

import { sharedInts } from '../../memory/shared.js';

/**
 * Work that all threads can share. Its pieces come in phases of equal size: those of one phase may
 * run in any order and at once, but only when every earlier phase is done.
 */
export interface ParallelWork {
  phases: number;
  piecesPerPhase: number;
  /** How many pieces have been taken, and how many are done. */
  counters: Int32Array;
}

const TAKEN = 0;
const DONE = 1;
/** A phase's last piece is usually done sooner than a new task would start. No task waits longer, so none holds up a pool. */
const MOST_WAIT_MS = 2;
/** The piece may never be done, if its task has failed. */
const RECHECK_MS = 100;

export function parallelWork(phases: number, piecesPerPhase: number): ParallelWork {
  return { phases, piecesPerPhase, counters: sharedInts(2) };
}

export function hasPiecesLeft({ phases, piecesPerPhase, counters }: ParallelWork): boolean {
  return Atomics.load(counters, TAKEN) < phases * piecesPerPhase;
}

/** Waits, without holding a thread, while every piece that is left depends on one that is under way. */
export async function untilReady({ piecesPerPhase, counters }: ParallelWork): Promise<void> {
  const piece = Atomics.load(counters, TAKEN);
  const done = Atomics.load(counters, DONE);
  if (done < piece - (piece % piecesPerPhase))
    await Atomics.waitAsync(counters, DONE, done, RECHECK_MS).value;
}

/** Does pieces until there are none left, none is ready or the deadline has passed. */
export function workOn(
  { phases, piecesPerPhase, counters }: ParallelWork,
  deadline: number,
  work: (piece: number) => void,
): void {
  do {
    const piece = Atomics.load(counters, TAKEN);
    if (piece === phases * piecesPerPhase) return;
    const done = Atomics.load(counters, DONE);
    if (done < piece - (piece % piecesPerPhase)) {
      if (Atomics.wait(counters, DONE, done, MOST_WAIT_MS) === 'timed-out') return;
    } else if (Atomics.compareExchange(counters, TAKEN, piece, piece + 1) === piece) {
      work(piece);
      if ((Atomics.add(counters, DONE, 1) + 1) % piecesPerPhase === 0) Atomics.notify(counters, DONE);
    }
  } while (performance.now() < deadline);
}

import type { Fault } from '../input/fault.js';
import { type Cursor, START } from './loop.js';
import { ingredientsOf, type Packing } from './result.js';
import type { SharedState } from './state/packing-state.js';
import { type EngineTasks, engineTasks } from './threads/engine-tasks.js';
import { hasPiecesLeft, type ParallelWork, untilReady } from './threads/parallel-work.js';
import { stopwatch } from './threads/stopwatch.js';
import { onThisThread, type TaskRunner } from './threads/task-runner.js';
import { VerificationError } from './verify/verification-error.js';

type Runner = TaskRunner<EngineTasks>;

export interface PackProgress {
  stage: 'pack' | 'densify' | 'verify';
  fraction: number;
  placed: number;
  requested: number;
}

export interface PackContext {
  runner?: Runner;
  /** The `memory` of an earlier outcome that is no longer needed. Using it again keeps a busy process from growing. */
  spareMemory?: SharedArrayBuffer;
  signal?: AbortSignal;
  report?(progress: PackProgress): void;
}

export interface PackOutcome {
  packing: Packing;
  /** The packing's columns are views of this. */
  memory: SharedArrayBuffer;
  warnings: Fault[];
  requested: number;
  placed: number;
  seconds: { prepare: number; pack: number; verify: number };
}

/** Of the progress bar; verification has the rest. */
const PACKING_SHARE = 0.8;
const PARTS_PER_VERIFY_TASK = 250_000;
const LEAST_PARTS_TO_SHARE = 10_000;

/** Packs a plan, given as a shared bundle, and verifies the result. This only directs: the tasks do the work. */
export async function pack(
  plan: SharedArrayBuffer,
  seed: number,
  context: PackContext = {},
): Promise<PackOutcome> {
  const { runner = onThisThread(engineTasks), spareMemory, signal, report } = context;
  const lap = stopwatch();
  const { shared, requested } = await runner.run.open({ plan, seed, spareMemory });
  const cancel = (): void => void Atomics.store(shared.cancelled, 0, 1);
  signal?.addEventListener('abort', cancel);
  try {
    const prepare = lap();
    let placed = 0;
    for (let cursor: Cursor | undefined = START; cursor; ) {
      signal?.throwIfAborted();
      const step: ReturnType<EngineTasks['advance']> = await runner.run.advance({ shared, cursor });
      ({ cursor, placed } = step);
      report?.({
        stage: step.stage,
        fraction: PACKING_SHARE * step.fraction,
        placed,
        requested,
      });
      if (cursor && step.parallel) await share(runner, shared, cursor, step.parallel);
    }
    const { packing, warnings, parts } = await runner.run.collect(shared);
    const packSeconds = lap();
    await verify(runner, shared, { parts, placed }, (done) => {
      report?.({ stage: 'verify', fraction: PACKING_SHARE + 0.15 * done, placed, requested });
    });
    signal?.throwIfAborted();
    return {
      packing,
      memory: shared.memory,
      warnings,
      // Fewer than at first, where other bodies have taken the place of lipids.
      requested: ingredientsOf(packing).reduce((sum, member) => sum + member.requested, 0),
      placed,
      seconds: { prepare, pack: packSeconds, verify: lap() },
    };
  } catch (error) {
    // Stops the tasks that are still running.
    cancel();
    throw signal?.aborted ? signal.reason : error;
  } finally {
    signal?.removeEventListener('abort', cancel);
  }
}

async function share(
  runner: Runner,
  shared: SharedState,
  cursor: Cursor,
  parallel: ParallelWork,
): Promise<void> {
  await inParallel(Math.min(runner.threads, parallel.piecesPerPhase), async () => {
    while (hasPiecesLeft(parallel)) {
      await runner.run.assist({ shared, cursor, parallel });
      if (hasPiecesLeft(parallel)) await untilReady(parallel);
    }
  });
}

async function verify(
  runner: Runner,
  shared: SharedState,
  { parts, placed }: { parts: number; placed: number },
  report: (done: number) => void,
): Promise<void> {
  const threads = parts < LEAST_PARTS_TO_SHARE || runner.isSerial?.() ? 1 : runner.threads;
  const of = threads * slabsPerThread(parts, placed, threads);
  let started = 0;
  let done = 0;
  report(0);
  await inParallel(threads, async () => {
    while (started < of) {
      const violation = await runner.run.verify({ shared, share: { index: started++, of } });
      if (violation) throw new VerificationError(`The packing failed its check: ${violation}.`);
      report(++done / of);
    }
  });
}

function slabsPerThread(parts: number, placed: number, threads: number): number {
  const oneTaskEach = threads * PARTS_PER_VERIFY_TASK;
  // Every slab scans all positions for its own, so slabs grow with the packing as well as multiply.
  const grown = Math.sqrt(oneTaskEach * Math.max(placed + 1, parts / 4));
  return Math.ceil((parts + 1) / Math.max(oneTaskEach, grown));
}

async function inParallel(count: number, work: () => Promise<void>): Promise<void> {
  await Promise.all(Array.from({ length: count }, work));
}

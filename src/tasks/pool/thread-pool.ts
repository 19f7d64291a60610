import { Piscina } from 'piscina';
import { errorCode } from '../../input/error-code.js';
import { InputError } from '../../input/fault.js';
import { type TaskRunner, type Tasks, taskRunner } from '../../packing/threads/task-runner.js';
import { Callbacks } from './callbacks.js';
import { OUT_OF_MEMORY, PoolClosedError, PoolError } from './errors.js';
import type { TaskCall, TaskReply } from './protocol.js';
import { reclaimMemory } from './reclaim.js';
import { workerPath } from './worker-path.js';

export interface PoolOptions {
  /** The file in `workers/` that each thread loads as it starts. */
  preload: string;
  /** For a thread that dies while idle. One that is running a task rejects that task. */
  onError?(error: Error): void;
}

/** A packing's tasks end far sooner. One that runs longer is an export, an analysis or the reading of a mesh. */
const LONG_TASK_MS = 500;
/** Added to that while a thread may still be starting, or each spare's start would count as long and add another. */
const START_MS = 2500;
/** A task that is told to stop has this long to do so, before its thread is ended. */
const STOP_MS = 400;
const SPARE_IDLE_MS = 30_000;

/** The main threads or one spare, with the number of their tasks and of the long ones among those. */
interface Tier {
  piscina: Piscina<TaskCall, TaskReply>;
  running: number;
  long: number;
  isWarm: boolean;
}

/**
 * The threads that do all heavy work, shared by every job in this process. When long tasks hold
 * them all, spare threads start one by one, so that short tasks still get through.
 */
export class ThreadPool {
  readonly threads: number;
  private readonly options: PoolOptions;
  private readonly tiers: Tier[] = [];
  private readonly waiting: ((tier: Tier) => void)[] = [];
  private isClosed = false;

  constructor(threads: number, options: PoolOptions) {
    this.threads = threads;
    this.options = options;
    this.addTier({ minThreads: threads, maxThreads: threads });
  }

  /** Calls the tasks that `workers/<worker>.ts` serves. They stop when `signal` aborts. */
  runner<T extends Tasks>(worker: string, signal?: AbortSignal): TaskRunner<T> {
    const filename = workerPath(worker);
    return taskRunner(this.threads, async (task, input) => {
      using callbacks = new Callbacks(input);
      const reply = await this.run(
        { task, data: callbacks.data, callbacks: callbacks.remote },
        filename,
        signal,
      );
      if (callbacks.failure) throw callbacks.failure;
      if ('refusal' in reply) throw new InputError(reply.refusal, reply.faults);
      if ('failure' in reply) throw Object.assign(reply.failure, { code: reply.code });
      return reply.output;
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all(this.tiers.map(({ piscina }) => piscina.destroy()));
  }

  private async run(call: TaskCall, filename: string, signal?: AbortSignal): Promise<TaskReply> {
    const tier = await new Promise<Tier>((resolve) => {
      this.waiting.push(resolve);
      this.dispatch();
    });
    let isLong = false;
    const longTimer = setTimeout(
      () => {
        isLong = true;
        tier.long++;
        this.dispatch();
      },
      LONG_TASK_MS + (tier.isWarm ? 0 : START_MS),
    );
    const ender = signal && new AbortController();
    let endTimer: NodeJS.Timeout | undefined;
    const endSoon = (): void => {
      endTimer = setTimeout(() => ender?.abort(), STOP_MS);
    };
    signal?.addEventListener('abort', endSoon);
    try {
      signal?.throwIfAborted();
      if (this.isClosed) throw new PoolClosedError('The service is stopping.');
      const transferList = call.callbacks && [call.callbacks.port];
      const reply = await tier.piscina.run(call, { filename, transferList, signal: ender?.signal });
      tier.isWarm = true;
      return reply;
    } catch (error) {
      throw signal?.aborted ? signal.reason : explainDeath(error);
    } finally {
      signal?.removeEventListener('abort', endSoon);
      clearTimeout(longTimer);
      clearTimeout(endTimer);
      tier.running--;
      if (isLong) tier.long--;
      this.dispatch();
      reclaimMemory();
    }
  }

  private dispatch(): void {
    while (this.waiting.length > 0) {
      const tier = this.tiers.find(({ long, piscina }) => long < piscina.maxThreads) ?? this.addSpare();
      if (!tier || tier.running === tier.piscina.maxThreads) return;
      tier.running++;
      this.waiting.shift()?.(tier);
    }
  }

  /** Enough for a full lane of large jobs and as many exports as there are threads, and some more. */
  private addSpare(): Tier | undefined {
    if (this.isClosed || this.tiers.length > this.threads + 6) return undefined;
    return this.addTier({ minThreads: 0, maxThreads: 1, idleTimeout: SPARE_IDLE_MS });
  }

  private addTier(size: { minThreads: number; maxThreads: number; idleTimeout?: number }): Tier {
    const { preload, onError = () => {} } = this.options;
    // An idle thread that waits on an atomic is deaf to `reclaimMemory`.
    const piscina = new Piscina({ ...size, filename: workerPath(preload), atomics: 'disabled' });
    const tier = { piscina, running: 0, long: 0, isWarm: false };
    piscina.on('error', onError).on('workerDestroy', () => {
      tier.isWarm = false;
    });
    this.tiers.push(tier);
    return tier;
  }
}

/** Tasks answer with their own errors, so a rejection is about the thread. piscina replaces it. */
function explainDeath(cause: unknown): Error {
  const isMemory = errorCode(cause) === 'ERR_WORKER_OUT_OF_MEMORY';
  return new PoolError(isMemory ? OUT_OF_MEMORY : 'The thread that was doing this work died.', {
    cause,
  });
}

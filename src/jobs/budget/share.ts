import { setMaxListeners } from 'node:events';
import { type TaskRunner, type Tasks, taskRunner } from '../../packing/threads/task-runner.js';
import { KEYLESS, laneFor } from '../job.js';
import { ProblemError } from '../problem.js';
import type { Budget } from './budget.js';
import type { Holder } from './memory-budget.js';
import type { Task, TaskLimiter } from './task-limiter.js';

/** Bytes are held as they came, copied to a thread, and there turned into something else. */
const COPIES = 3;

/** The reason that `close` aborts with. Its client has gone or has been answered, so it is never sent. */
const ABANDONED = new ProblemError(400, 'The request was abandoned.');

/** One request's or one export's part of the budget. Whatever stops it aborts its signal, with the refusal as the reason. */
export class Share {
  private readonly budget: Budget;
  private readonly holder: Holder;
  private readonly controller = new AbortController();
  private readMs = 0;

  constructor(budget: Budget, client = KEYLESS) {
    this.budget = budget;
    this.holder = { client, bytes: 0 };
    setMaxListeners(0, this.signal);
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** Waits for the memory to work on this many more bytes. It is held until `close`. */
  reserve(bytes: number, copies = COPIES): Promise<void> {
    const { memory, limits } = this.budget;
    const scarce = `memory, of which requests have ${limits.requestBytes} bytes (MESOPACK_MAX_REQUEST_MEMORY)`;
    return this.waitFor(scarce, (onWait) => memory.grow(this.holder, copies * bytes, this.signal, onWait));
  }

  /** Runs the tasks of `workers/<worker>.ts` as readings, which have one deadline together. */
  reader<T extends Tasks>(worker: string): TaskRunner<T> {
    const { pool, readings, limits } = this.budget;
    const { run } = pool.runner<Record<string, (input: object) => unknown>>(worker, this.signal);
    const tooSlow = `Reading this took too long: the limit is ${limits.readMs / 1000} s (MESOPACK_MAX_READ_TIME).`;
    return taskRunner(pool.threads, (name, input) =>
      this.inTurn(readings[laneFor(this.holder.bytes)], name, async () => {
        const start = performance.now();
        using _deadline = this.stopAfter(limits.readMs - this.readMs, 413, tooSlow);
        const output = await run[name](input);
        this.readMs += performance.now() - start;
        // A task that is told to stop has a moment in which it may still finish.
        this.signal.throwIfAborted();
        return output;
      }),
    );
  }

  /** Waits for a thread first and for memory second, so that a waiting export holds no memory. */
  export<T>(sort: string, bytes: number, write: () => Promise<T>): Promise<T> {
    const { exports, limits } = this.budget;
    const tooSlow = `Writing this took too long: the limit is ${limits.exportMs / 1000} s (MESOPACK_MAX_EXPORT_TIME).`;
    return this.inTurn(exports, sort, async () => {
      await this.reserve(bytes);
      using _deadline = this.stopAfter(limits.exportMs, 413, tooSlow);
      return await write();
    });
  }

  stop(reason: ProblemError): void {
    this.controller.abort(reason);
  }

  /** Stops whatever still runs. */
  close(): void {
    this.stop(ABANDONED);
    this.budget.memory.release(this.holder);
  }

  private async inTurn<T>(limiter: TaskLimiter, sort: string, work: () => Promise<T>): Promise<T> {
    const task: Task = { client: this.holder.client, sort };
    await this.waitFor('a thread (MESOPACK_THREADS)', (onWait) => limiter.start(task, this.signal, onWait));
    try {
      return await work();
    } finally {
      limiter.end(task);
    }
  }

  private async waitFor(scarce: string, claim: (onWait: () => void) => Promise<void>): Promise<void> {
    const { waitMs } = this.budget.limits;
    let deadline: Disposable | undefined;
    await claim(() => {
      const limit = `the limit is ${waitMs / 1000} s (MESOPACK_MAX_WAIT_TIME)`;
      deadline = this.stopAfter(waitMs, 429, `This request waited too long for ${scarce}: ${limit}.`);
    }).finally(() => deadline?.[Symbol.dispose]());
  }

  private stopAfter(ms: number, status: number, detail: string): Disposable {
    return setTimeout(() => this.stop(new ProblemError(status, detail)), Math.max(0, ms));
  }
}

import type { ThreadPool } from '../../tasks/pool/thread-pool.js';
import type { Lane } from '../job.js';
import type { JobLimits } from '../settings.js';
import { MemoryBudget } from './memory-budget.js';
import { TaskLimiter } from './task-limiter.js';

/** What all work outside the queue shares, in one process: uploads, readings, selections and exports. */
export interface Budget {
  pool: ThreadPool;
  limits: JobLimits;
  memory: MemoryBudget;
  readings: Record<Lane, TaskLimiter>;
  exports: TaskLimiter;
}

export function createBudget(pool: ThreadPool, limits: JobLimits): Budget {
  const { threads } = pool;
  return {
    pool,
    limits,
    memory: new MemoryBudget(limits.requestBytes),
    // Small readings mostly wait for a thread, between the tasks of packings.
    readings: { small: new TaskLimiter(threads + 2), large: new TaskLimiter(threads) },
    exports: new TaskLimiter(threads),
  };
}

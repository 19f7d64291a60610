import { ProblemError } from '../problem.js';

export interface QueueLimits {
  /** Waiting parts in a lane. */
  queueLength: number;
  /** Of one key, if there is a quota. */
  queuePerKey?: number;
}

/** Throws unless a lane has room for a job. `waiting` holds its parts, by owner. */
export function checkQueueCapacity(
  waiting: Map<string, number>,
  owner: string,
  parts: number,
  limits: QueueLimits,
): void {
  const { queueLength, queuePerKey: quota = Number.POSITIVE_INFINITY } = limits;
  // A key with nothing waiting is always admitted: else a job with many replicates could never run, and one key
  // could shut out another.
  const own = waiting.get(owner) ?? 0;
  if (own === 0) return;
  if (own + parts > quota) throw full("This key's part of the queue", quota, 'MESOPACK_MAX_QUEUE_PER_KEY');
  // Nor does such a job count against the others beyond its key's quota.
  const total = [...waiting.values()].reduce((sum, count) => sum + Math.min(count, quota), 0);
  if (total + parts > queueLength) throw full('The queue', queueLength, 'MESOPACK_MAX_QUEUE_LENGTH');
}

function full(what: string, limit: number, setting: string): ProblemError {
  return new ProblemError(
    429,
    `${what} is full: the limit is ${limit} waiting jobs and replicates (${setting}).`,
  );
}

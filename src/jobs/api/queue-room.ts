import { ProblemError } from '../problem.js';

export interface QueueTerms {
  /** Waiting parts in a lane. */
  queueLength: number;
  /** Of one key, if there is a quota. */
  queuePerKey?: number;
}

/** Throws unless a lane has room for a job. `waiting` holds its parts, by owner. */
export function checkQueueRoom(
  waiting: Map<string, number>,
  owner: string,
  parts: number,
  terms: QueueTerms,
): void {
  const { queueLength, queuePerKey: quota = Number.POSITIVE_INFINITY } = terms;
  // An empty line takes any job, or one with many replicates could never run. So no key can shut out another.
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

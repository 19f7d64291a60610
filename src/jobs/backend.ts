import type { Logger } from 'pino';
import type { ThreadPool } from '../tasks/pool/thread-pool.js';
import { type JobRecord, secondsSinceSubmission } from './job.js';
import type { JobEvents } from './queue/job-events.js';
import type { JobQueue } from './queue/job-queue.js';
import type { Ending } from './store/job-folder.js';
import type { JobStore } from './store/job-store.js';
import { waitAtMost } from './timeouts.js';

/** What the API's side and the worker's side of a process both work with. */
export interface Backend {
  store: JobStore;
  queue: JobQueue;
  events: JobEvents;
  pool: ThreadPool;
  log: Logger;
}

/** A part that stays in the queue for longer does no harm: its worker finds the job ended. */
const WITHDRAW_MS = 500;

/** Ends a job, unless it has ended already. */
export async function endJob(
  { store, queue, events, log }: Backend,
  record: JobRecord,
  ending: Ending,
): Promise<void> {
  const { id, kind } = record;
  const { state, error } = ending;
  if (!(await store.folder(id).end(record, ending))) return;
  events.announce({
    id,
    ended: { kind, state, status: error?.status, seconds: secondsSinceSubmission(record) },
  });
  log.info({ job: id, state }, 'Job ended');
  await store.settle(record);
  if (state !== 'completed') await waitAtMost(WITHDRAW_MS, queue.withdraw(record));
}

import { onThisThread } from '../../packing/threads/task-runner.js';
import { type PackingRunner, packingTasks } from './thread-tasks.js';

export const thisThread: PackingRunner = onThisThread(packingTasks);

/** Threads of the caller's own, until it disposes of them. */
export type Threads = PackingRunner & AsyncDisposable;

export async function startThreads(threads: number): Promise<Threads> {
  const { ThreadPool } = await import('../pool/thread-pool.js');
  const pool = new ThreadPool(threads, { preload: 'packing' });
  return { ...pool.runner<typeof packingTasks>('packing'), [Symbol.asyncDispose]: () => pool.close() };
}

import { onThisThread, taskRunner } from '../../packing/threads/task-runner.js';
import { type PackingRunner, packingTasks } from './thread-tasks.js';

export const thisThread: PackingRunner = onThisThread(packingTasks);

/** Threads of the caller's own, until it disposes of them. */
export type Threads = PackingRunner & AsyncDisposable;

export async function startThreads(threads: number): Promise<Threads> {
  const { ThreadPool } = await import('../pool/thread-pool.js');
  const pool = new ThreadPool(threads, { preload: 'packing' });
  return { ...pool.runner<typeof packingTasks>('packing'), [Symbol.asyncDispose]: () => pool.close() };
}

/** Runs tasks on this thread, and starts threads for them only if there are still some after a delay. */
export function threadsAfter(delayMs: number, threads: number): Threads {
  const start = performance.now();
  let pool: Promise<Threads> | undefined;
  const runner = taskRunner<typeof packingTasks>(threads, async (name, input) => {
    if (performance.now() - start >= delayMs) pool ??= startThreads(threads);
    return Reflect.get(((await pool) ?? thisThread).run, name)(input);
  });
  return {
    ...runner,
    isSerial: () => !pool,
    [Symbol.asyncDispose]: async () => (await pool)?.[Symbol.asyncDispose](),
  };
}

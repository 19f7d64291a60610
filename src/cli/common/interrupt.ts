import { constants } from 'node:os';
import { Failure } from './failure.js';

/** Turns the first Ctrl-C into a signal, so that `work` can clean up. A second one ends the process. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const interruption = new AbortController();
  const names = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  function release(): void {
    for (const name of names) process.off(name, interrupt);
  }
  function interrupt(name: NodeJS.Signals): void {
    release();
    interruption.abort(new Failure('Stopped.', 128 + constants.signals[name]));
  }
  for (const name of names) process.on(name, interrupt);
  try {
    return await work(interruption.signal);
  } catch (error) {
    throw interruption.signal.reason ?? error;
  } finally {
    release();
  }
}

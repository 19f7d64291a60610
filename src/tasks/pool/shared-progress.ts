/** Lets a caller follow and stop a task that never yields its thread: two numbers in memory that both can see. */
import { sharedFloats } from '../../memory/shared.js';

export type SharedProgress = Float64Array;

const FRACTION = 0;
const STOP = 1;
const POLL_MS = 50;

/** On the caller's side. */
export async function followProgress<T>(
  signal: AbortSignal,
  onFraction: (fraction: number) => void,
  run: (progress: SharedProgress) => Promise<T>,
): Promise<T> {
  const progress = sharedFloats(2);
  const poll = setInterval(() => {
    if (signal.aborted) progress[STOP] = 1;
    else onFraction(progress[FRACTION]);
  }, POLL_MS);
  try {
    return await run(progress);
  } finally {
    clearInterval(poll);
  }
}

/** On the task's side. Throws once the caller has stopped. */
export function setProgress(progress: SharedProgress | undefined, fraction: number): void {
  if (!progress) return;
  if (progress[STOP]) throw new Error('The job was stopped');
  progress[FRACTION] = fraction;
}

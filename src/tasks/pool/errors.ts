import { errorCode } from '../../input/error-code.js';

export const OUT_OF_MEMORY = 'This work ran out of memory.';

/** The pool could not see a task through. Its message is fit for the user. */
export class PoolError extends Error {
  override readonly name = 'PoolError';
}

export class PoolClosedError extends PoolError {}

const TRANSIENT = new Set<string | undefined>([
  'EMFILE',
  'ENFILE',
  'EAGAIN',
  'EINTR',
  'EBUSY',
  'EIO',
  'ESTALE',
  'ETIMEDOUT',
  'ENOMEM',
  'ERR_WORKER_INIT_FAILED',
]);

/** The system was short of descriptors or the like, so the same work may well succeed a little later. */
export function isTransient(error: unknown): boolean {
  return TRANSIENT.has(errorCode(error)) || (error instanceof Error && isTransient(error.cause));
}

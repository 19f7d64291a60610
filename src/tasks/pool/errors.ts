export const OUT_OF_MEMORY = 'This work ran out of memory.';

/** The pool could not see a task through. Its message is fit for the user. */
export class PoolError extends Error {
  override readonly name = 'PoolError';
}

export class PoolClosedError extends PoolError {}

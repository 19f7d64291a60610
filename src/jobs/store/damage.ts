import { basename, dirname } from 'node:path';
import { errorCode } from '../../input/error-code.js';
import { ProblemError } from '../problem.js';

/** What is wrong with the file itself, so that reading it again would not help. */
const PERMANENT = new Set<string | undefined>(['EISDIR', 'ENOTDIR', 'EACCES', 'ELOOP', 'EBADMSG', 'EUCLEAN']);

/** A file in a job's folder is not as it was written. */
export class DamageError extends ProblemError {
  constructor(path: string, fault: string) {
    const what = `Job ${basename(dirname(path))} is damaged: its ${basename(path)} ${fault}.`;
    super(500, `${what} Restore it from a backup, or delete it and submit it again.`);
  }
}

/** Turns a permanent failure to read the file into damage. */
export function reading<T>(path: string, operation: Promise<T>): Promise<T> {
  return operation.catch((error) => {
    throw PERMANENT.has(errorCode(error)) ? new DamageError(path, 'cannot be read') : error;
  });
}

/** Gives the damage in place of throwing it. */
export function orDamage<T>(operation: Promise<T>): Promise<T | DamageError> {
  return operation.catch((error) => {
    if (error instanceof DamageError) return error;
    throw error;
  });
}

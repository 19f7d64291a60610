import { STATUS_CODES } from 'node:http';
import { errorCode } from '../input/error-code.js';
import { type Fault, InputError, type Refusal } from '../input/fault.js';
import { VerificationError } from '../packing/verify/verification-error.js';
import { isTransient, OUT_OF_MEMORY, PoolClosedError, PoolError } from '../tasks/pool/errors.js';

/** RFC 9457. Both a refused request and a failed job are reported this way. */
export interface Problem {
  type: string;
  title: string;
  status: number;
  detail: string;
  errors: Fault[];
}

/** An error whose message is fit to show to the user. */
export class ProblemError extends Error {
  override readonly name = 'ProblemError';
  readonly status: number;

  constructor(status: number, detail: string, options?: ErrorOptions) {
    super(detail, options);
    this.status = status;
  }
}

export const DISK_FULL = "The server's disk is full. Delete jobs that are no longer needed, then try again.";

const NO_ROOM = new Set<string | undefined>(['ENOSPC', 'EDQUOT', 'EFBIG']);
const REFUSAL_STATUS: Record<Refusal, number> = { unreadable: 400, 'too-large': 413, invalid: 422 };

export function problem(
  status: number,
  detail: string,
  errors: Fault[] = [{ path: '', message: detail }],
): Problem {
  return { type: 'about:blank', title: STATUS_CODES[status] ?? 'Error', status, detail, errors };
}

/** Any other error may name server paths, so only the log gets its text. */
export function toProblem(error: unknown): Problem {
  if (error instanceof InputError) return problem(REFUSAL_STATUS[error.refusal], error.message, error.faults);
  if (error instanceof VerificationError)
    return problem(500, `${error.message} This is a bug in mesopack: please report it.`);
  if (error instanceof ProblemError) return problem(error.status, error.message);
  if (isTransient(error)) return problem(503, 'The server could not open or read a file. Try again shortly.');
  if (error instanceof PoolError) return problem(error instanceof PoolClosedError ? 503 : 500, error.message);
  if (NO_ROOM.has(errorCode(error))) return problem(503, DISK_FULL);
  if (error instanceof RangeError && /allocation failed/i.test(error.message))
    return problem(500, OUT_OF_MEMORY);
  return problem(500, 'Something went wrong in mesopack. The server log has the details.');
}

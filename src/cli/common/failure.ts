import { getSystemErrorMap } from 'node:util';
import { type Fault, InputError } from '../../input/fault.js';
import { print, printFaults, printJson } from './terminal.js';

export const EXIT = { usage: 1, refused: 2, failed: 3 };

export const EXIT_CODES_HELP = `
Exit codes:
  0    done, with or without warnings
  ${EXIT.usage}    wrong usage, or a file that cannot be read or written
  ${EXIT.refused}    input refused, with each fault listed as file:line:column
  ${EXIT.failed}    the job failed, or the service is out of reach or refuses the key
  130  stopped with Ctrl-C`;

/** Ends the command with an exit code of its own. */
export class Failure extends Error {
  readonly exitCode: number;

  constructor(message: string, exitCode = EXIT.failed) {
    super(message);
    this.exitCode = exitCode;
  }
}

/** Says what went wrong, and sets the exit code. */
export function reportFailure(error: unknown, asJson = false): void {
  const errors = error instanceof InputError ? error.faults : [{ path: '', message: explain(error) }];
  if (asJson) printJson({ errors });
  if (error instanceof InputError) {
    printFaults('error', errors);
    process.exitCode = EXIT.refused;
  } else {
    print([`mesopack: ${errors[0].message}`], process.stderr);
    process.exitCode = error instanceof Failure ? error.exitCode : EXIT.usage;
  }
}

/** Has the faults that `work` throws point to the user's files. */
export async function locatingFaults<T>(locate: (fault: Fault) => Fault, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.refusal, error.faults.map(locate)) : error;
  }
}

function explain(error: unknown): string {
  const { message, path, errno = 0 } = error as NodeJS.ErrnoException;
  const reason = getSystemErrorMap().get(errno)?.[1];
  return path && reason ? `${path}: ${reason}.` : message;
}

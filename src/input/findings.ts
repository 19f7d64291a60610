import { type Fault, InputError } from './fault.js';
import type { WarningCode } from './warning-codes.js';
import { mergeMissingFiles, summariseWarnings, warningOf } from './warnings.js';

const MOST_ERRORS = 1000;

/** Collects faults, so that a user hears of all of them at once. */
export class Findings {
  readonly errors: Fault[] = [];
  private readonly everyWarning: Fault[] = [];
  private readonly seen = new Set<string>();

  get warnings(): Fault[] {
    return summariseWarnings(this.everyWarning);
  }

  add(list: 'errors' | 'warnings', fault: Fault, code?: WarningCode): void {
    // What many objects inherit is reported once, where it was written. So is a key that no format knows.
    const topic = code?.endsWith('-key') ? 'key' : fault.message;
    const key = JSON.stringify([list, fault.file, fault.path, fault.line, topic]);
    if (this.seen.has(key)) return;
    this.seen.add(key);
    const { errors } = this;
    if (list === 'warnings') this.everyWarning.push(warningOf(fault, code));
    else if (errors.length < MOST_ERRORS) errors.push(fault);
    else if (errors.length === MOST_ERRORS)
      errors.push({ path: '', message: 'Further errors are not listed.' });
  }

  throwIfFailed(): void {
    if (this.errors.length > 0) throw new InputError('invalid', mergeMissingFiles(this.errors));
  }
}

import type { Severity } from './warning-codes.js';

/** A place in what the user sent. */
export interface Place {
  /** A JSON Pointer; empty for a whole document, or one that is not JSON. */
  path: string;
  /** Which file, when several were sent. */
  file?: string;
  /** Counted from 1. */
  line?: number;
  /** Counted from 1. */
  column?: number;
}

/** Something wrong with, or worth saying about, one place. */
export interface Fault extends Place {
  message: string;
  /** Of a warning about a recipe, or of a missing file: its kind, which stays the same from one release to the next. */
  code?: string;
  severity?: Severity;
  /** Of a warning that stands for several: how many, and the first few places. */
  count?: number;
  places?: Place[];
}

/** `unreadable` is not the expected kind of text at all; `invalid` can be read but makes no sense. */
export type Refusal = 'unreadable' | 'invalid' | 'too-large';

/** The user's input cannot be used. Lists every fault found. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly refusal: Refusal;
  readonly faults: Fault[];

  constructor(refusal: Refusal, faults: Fault[]) {
    const others = faults.length > 1 ? ` (and ${faults.length - 1} more)` : '';
    super(`${describeFault(faults[0])}${others}`);
    this.refusal = refusal;
    this.faults = faults;
  }
}

/** An error with a single fault. `path` names the argument, if it is about one. */
export function invalid(message: string, path = ''): InputError {
  return new InputError('invalid', [{ path, message }]);
}

/** An error with a single fault, which is about a file or a line of it and not about an argument. */
export function refusal(
  kind: Refusal,
  message: string,
  { file, line, column }: Omit<Place, 'path'> = {},
): InputError {
  const place = { ...(file !== undefined && { file }), ...(line && { line }), ...(column && { column }) };
  return new InputError(kind, [{ path: '', message, ...place }]);
}

/** One line for a person: where, then what. */
function describeFault({ file, line, column, path, message }: Fault): string {
  const position = line && (column ? `line ${line}, column ${column}` : `line ${line}`);
  const where = [file, position, path].filter(Boolean).join(', ');
  return where ? `${where}: ${message}` : message;
}

/** Extends a JSON Pointer (RFC 6901). */
export function pointer(base: string, ...keys: (string | number)[]): string {
  let path = base;
  for (const key of keys) path += `/${escaped(String(key))}`;
  return path;
}

/** Few keys need it, and looking is quicker than replacing. */
function escaped(key: string): string {
  return /[~/]/.test(key) ? key.replaceAll('~', '~0').replaceAll('/', '~1') : key;
}

export function pointerKeys(path: string): string[] {
  const keys = path.split('/').slice(1);
  return keys.map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}

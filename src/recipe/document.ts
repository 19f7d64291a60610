import { InputError } from '../input/fault.js';
import type { Findings } from '../input/findings.js';
import { isObject, JsonDocument, type JsonObject } from '../input/json.js';
import { Reporter } from '../input/reporter.js';
import { describeValue } from '../input/schema-fault.js';
import type { InputFile } from './submission.js';

/** A value, and the way to report on it. */
export interface Located<T> {
  value: T;
  reporter: Reporter;
}

export function openDocument(
  { name, bytes }: InputFile,
  findings: Findings,
  mostDepth?: number,
): Located<JsonObject> {
  const document = new JsonDocument(bytes, name, mostDepth);
  const { value } = document;
  if (!isObject(value)) {
    throw new InputError('invalid', [
      document.fault('', `Expected a JSON object; found ${describeValue(value)}.`),
    ]);
  }
  for (const fault of document.conflicts) findings.add('errors', fault);
  for (const fault of document.repeats) findings.add('warnings', fault, 'repeated');
  if (document.encodingGuess) findings.add('warnings', document.encodingGuess, 'encoding-guessed');
  return { value, reporter: new Reporter(findings, (path, message) => document.fault(path, message)) };
}

/** Without the entries that were null or discarded. */
export function presentEntries<T>(table: Record<string, T | undefined> | undefined): [string, T][] {
  return Object.entries(table ?? {}).filter((entry): entry is [string, T] => entry[1] !== undefined);
}

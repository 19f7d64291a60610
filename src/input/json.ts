import { type ParseErrorCode, printParseErrorCode } from 'jsonc-parser';
import { type Fault, InputError, pointer, pointerKeys } from './fault.js';
import { describeSyntaxError, isKnownMistake } from './json-syntax.js';
import { type Location, offsetOf, parseLocated } from './json-tree.js';
import { type Position, positionsIn } from './lines.js';
import { setBy } from './setting.js';
import { ENCODING_GUESSED, readText } from './text.js';

export type JsonObject = { [key: string]: unknown };

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** For the program's own JSON, which needs no located faults. Nothing for text that is not JSON. */
export function parseJson(text = ''): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export const USUAL_JSON_DEPTH = 64;
/** No limit may be higher: the parser recurses. */
export const DEEPEST_JSON = 256;

interface SyntaxFault {
  error: ParseErrorCode;
  offset: number;
}

/** A JSON file that remembers where each value stood. Comments and trailing commas are allowed. */
export class JsonDocument {
  readonly value: unknown;
  /** A fault for each key that is repeated with another value. */
  readonly conflicts: Fault[] = [];
  /** A fault for each key that is repeated with the same value. */
  readonly repeats: Fault[] = [];
  /** Where the file stops being Unicode, if it does. */
  readonly encodingGuess: Fault | undefined;
  private readonly text: string;
  private readonly file: string | undefined;
  private readonly location: Location;
  private readonly positionAt: (offset: number) => Position;

  constructor(bytes: Uint8Array, file?: string, mostDepth?: number) {
    const { text, guessedAt } = readText(bytes);
    this.text = text;
    this.file = file;
    this.positionAt = positionsIn(this.text);
    this.encodingGuess = guessedAt === undefined ? undefined : this.faultAt(guessedAt, '', ENCODING_GUESSED);
    const errors: SyntaxFault[] = [];
    const { value, location } = parseLocated(text, {
      onNested: (depth, offset) => this.refuseDeepNesting(depth, offset, mostDepth),
      onRepeatedKey: (keys, offset, earlier, later) => this.noteRepeat(keys, offset, earlier, later),
      onError: (error, offset) => errors.push({ error, offset }),
    });
    if (errors.length > 0) throw new InputError('unreadable', this.explain(errors));
    this.value = value;
    this.location = location;
  }

  /** Points at the value, or at its nearest ancestor if it was left out. */
  fault(path: string, message: string): Fault {
    return this.faultAt(offsetOf(this.location, pointerKeys(path)), path, message);
  }

  private explain(errors: SyntaxFault[]): Fault[] {
    if (this.text.trim() === '') return [this.faultAt(0, '', 'Expected a JSON document, but this is empty.')];
    // One mistake derails the parser for the rest of its line, so only a line's first error is reported.
    const firstByLine = new Map<number | undefined, Fault>();
    const restOfLine = (offset: number): string => this.text.slice(offset, offset + 500).split(/[\r\n]/)[0];
    // What follows a mistake with a known cause comes of that mistake.
    const isExplained = isKnownMistake(restOfLine(errors[0].offset));
    for (const { offset, error } of errors) {
      const rest = restOfLine(offset);
      if (isExplained && !isKnownMistake(rest)) continue;
      const message = describeSyntaxError(printParseErrorCode(error), rest, this.encodingGuess !== undefined);
      const fault = this.faultAt(offset, '', message);
      if (!firstByLine.has(fault.line)) firstByLine.set(fault.line, fault);
      if (firstByLine.size === 20) break;
    }
    return [...firstByLine.values()];
  }

  /** The parser recurses. Only a limit that was given has a setting. */
  private refuseDeepNesting(depth: number, offset: number, given: number | undefined): void {
    const mostDepth = given ?? USUAL_JSON_DEPTH;
    if (depth <= mostDepth) return;
    const setting = given ? setBy('MESOPACK_MAX_JSON_DEPTH') : '';
    const message = `JSON may be nested at most ${mostDepth} levels deep.${setting}`;
    throw new InputError('too-large', [this.faultAt(offset, '', message)]);
  }

  private noteRepeat(keys: (string | number)[], offset: number, earlier: unknown, later: unknown): void {
    const same = JSON.stringify(earlier) === JSON.stringify(later);
    const message = `"${keys.at(-1)}" is given twice${same ? '' : ', with different values. Keep one'}.`;
    (same ? this.repeats : this.conflicts).push(this.faultAt(offset, pointer('', ...keys), message));
  }

  private faultAt(offset: number, path: string, message: string): Fault {
    return { path, message, ...(this.file !== undefined && { file: this.file }), ...this.positionAt(offset) };
  }
}

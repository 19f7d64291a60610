import { createScanner, type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { type Fault, InputError, pointer, pointerKeys } from './fault.js';
import { describeSyntaxError, isKnownMistake } from './json-syntax.js';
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
  private readonly root: Node;
  private readonly properties = new Map<Node, Map<string, Node>>();
  private readonly positionAt: (offset: number) => Position;

  constructor(bytes: Uint8Array, file?: string, mostDepth?: number) {
    const { text, guessedAt } = readText(bytes);
    this.text = text;
    this.file = file;
    this.positionAt = positionsIn(this.text);
    this.encodingGuess = guessedAt === undefined ? undefined : this.faultAt(guessedAt, '', ENCODING_GUESSED);
    this.refuseDeepNesting(mostDepth);
    this.root = this.parse();
    this.value = this.build(this.root, []);
  }

  /** Points at the value, or at its nearest ancestor if it was left out. */
  fault(path: string, message: string): Fault {
    let node = this.root;
    for (const key of pointerKeys(path)) {
      const child =
        node.type === 'array' ? node.children?.[Number(key)] : this.properties.get(node)?.get(key);
      if (!child) break;
      node = child;
    }
    return this.faultAt((node.parent?.type === 'property' ? node.parent : node).offset, path, message);
  }

  private parse(): Node {
    const errors: ParseError[] = [];
    const root = parseTree(this.text, errors, { allowTrailingComma: true });
    if (root && errors.length === 0) return root;
    if (this.text.trim() === '') {
      throw new InputError('unreadable', [
        this.faultAt(0, '', 'Expected a JSON document, but this is empty.'),
      ]);
    }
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
    throw new InputError('unreadable', [...firstByLine.values()]);
  }

  /** The parser recurses, so depth is checked first. Only a limit that was given has a setting. */
  private refuseDeepNesting(given: number | undefined): void {
    const mostDepth = given ?? USUAL_JSON_DEPTH;
    const scanner = createScanner(this.text, true);
    const closers: string[] = [];
    while (scanner.getPosition() < this.text.length) {
      scanner.scan();
      const character = this.text[scanner.getTokenOffset()];
      if (character === '{') closers.push('}');
      else if (character === '[') closers.push(']');
      else if (character === closers.at(-1)) closers.pop();
      if (closers.length > mostDepth) {
        const setting = given ? setBy('MESOPACK_MAX_JSON_DEPTH') : '';
        const message = `JSON may be nested at most ${mostDepth} levels deep.${setting}`;
        throw new InputError('too-large', [this.faultAt(scanner.getTokenOffset(), '', message)]);
      }
    }
  }

  private build(node: Node, keys: (string | number)[]): unknown {
    const children = node.children ?? [];
    if (node.type === 'array')
      return children.map((child, index) =>
        child.children ? this.build(child, [...keys, index]) : child.value,
      );
    if (node.type !== 'object') return node.value;
    // No prototype: "constructor" and "__proto__" are names like any other.
    const object: JsonObject = Object.create(null);
    const nodes = new Map<string, Node>();
    for (const property of children) {
      const [{ value: key }, valueNode] = property.children as [Node, Node];
      const value = this.build(valueNode, [...keys, key]);
      if (nodes.has(key)) {
        const same = JSON.stringify(value) === JSON.stringify(object[key]);
        const message = `"${key}" is given twice${same ? '' : ', with different values. Keep one'}.`;
        const fault = this.faultAt(property.offset, pointer('', ...keys, key), message);
        (same ? this.repeats : this.conflicts).push(fault);
      }
      object[key] = value;
      nodes.set(key, valueNode);
    }
    this.properties.set(node, nodes);
    return object;
  }

  private faultAt(offset: number, path: string, message: string): Fault {
    return { path, message, ...(this.file !== undefined && { file: this.file }), ...this.positionAt(offset) };
  }
}

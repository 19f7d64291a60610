/** A tokeniser for CIF 1.1. It makes no string of a value, since most are never read. */
import { positionsIn } from '../../input/lines.js';
import { structureError } from '../structure-file.js';

const [LINE_FEED, RETURN, SPACE, DOUBLE_QUOTE, HASH, QUOTE, SEMICOLON, UNDERSCORE] =
  Buffer.from('\n\r "#\';_');

export class CifTokens {
  readonly text: string;
  readonly positionAt: ReturnType<typeof positionsIn>;
  kind: 'value' | 'tag' | 'loop' | 'block' | 'end' = 'end';
  /** Where the last value that was taken starts. */
  lastValue = 0;
  private start = 0;
  private end = 0;
  private at = 0;

  constructor(text: string) {
    this.text = text;
    this.positionAt = positionsIn(text);
  }

  error(message: string, offset = this.start): Error {
    return structureError(message, this.positionAt(offset).line);
  }

  takeTags(most: number): string[] {
    const tags: string[] = [];
    for (; this.kind === 'tag' && tags.length < most; this.next())
      tags.push(this.text.slice(this.start, this.end));
    return tags;
  }

  takeValues(most: number, spans: number[] | undefined): number {
    let count = 0;
    for (; this.kind === 'value' && count < most; this.next(), count++) {
      this.lastValue = this.start;
      spans?.push(this.start, this.end);
    }
    return count;
  }

  next(): void {
    const { text } = this;
    const start = this.skipBlanks();
    const first = text.charCodeAt(start);
    this.start = start;
    this.kind = start < text.length ? 'value' : 'end';
    if (first === QUOTE || first === DOUBLE_QUOTE) this.readQuoted(first);
    else if (first === SEMICOLON && isLineEnd(text.charCodeAt(start - 1))) this.readTextField();
    else if (start < text.length) this.readWord(first);
  }

  private skipBlanks(): number {
    const { text } = this;
    let { at } = this;
    for (let isComment = false; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === HASH) isComment = true;
      else if (isLineEnd(code)) isComment = false;
      else if (code > SPACE && !isComment) break;
    }
    return at;
  }

  private readWord(first: number): void {
    const { text, start } = this;
    let end = start + 1;
    while (end < text.length && text.charCodeAt(end) > SPACE) end++;
    this.at = this.end = end;
    if (first === UNDERSCORE) this.kind = 'tag';
    else if (end - start >= 5 && text.charCodeAt(start + 4) === UNDERSCORE) {
      const word = text.slice(start, start + 4).toLowerCase();
      if (word === 'loop') this.kind = 'loop';
      else if (word === 'data' || word === 'save') this.kind = 'block';
    }
  }

  /** A quote closes a value only before a blank. */
  private readQuoted(quote: number): void {
    const { text } = this;
    let end = this.start + 1;
    for (; text.charCodeAt(end) !== quote || text.charCodeAt(end + 1) > SPACE; end++) {
      if (end >= text.length || isLineEnd(text.charCodeAt(end)))
        throw this.error('This quotation is never closed.');
    }
    this.start++;
    this.end = end;
    this.at = end + 1;
  }

  private readTextField(): void {
    const end = this.text.indexOf('\n;', this.start);
    if (end < 0) throw this.error('This text field is never closed. Is the file cut short?');
    this.start++;
    this.end = end;
    this.at = end + 2;
  }
}

function isLineEnd(code: number): boolean {
  return code === LINE_FEED || code === RETURN;
}

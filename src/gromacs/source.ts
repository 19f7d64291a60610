import { isUtf8 } from 'node:buffer';
import { posix } from 'node:path';
import { InputError } from '../input/fault.js';
import { decodeText } from '../input/text.js';

export type Content = string | Uint8Array;

/** One line as it was written, with its line end and any lines that it continues onto. */
export interface Line {
  file: SourceFile;
  number: number;
  /** Empty once removed. */
  text: string;
  /** Lines that were inserted after it. */
  inserted: Line[];
  /** The headers of sections that were started after those. */
  sections: Line[];
}

/** The text, and the encoding in which to write it back. GROMACS reads neither UTF-16 nor a byte-order mark. */
export function decode(content: Content): { text: string; encoding: BufferEncoding } {
  if (typeof content === 'string') return { text: content.replace(/^\uFEFF/, ''), encoding: 'utf8' };
  if (isUtf8(content) || content.includes(0)) return { text: decodeText(content), encoding: 'utf8' };
  // Whatever the code page, Latin-1 brings each byte back.
  return { text: Buffer.from(content).toString('latin1'), encoding: 'latin1' };
}

/** With their line ends. */
export function splitLines(text: string): string[] {
  return text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];
}

export function faultAt({ file, number }: Line, message: string): InputError {
  return new InputError('invalid', [{ path: '', message, file: file.name, line: number }]);
}

/** What GROMACS reads of a line. */
export function codeOf({ text }: Line): string {
  return text
    .replace(/\\[ \t]*[\r\n]+/g, ' ')
    .split(';')[0]
    .trim();
}

/** A .top or .itp, which is written back as it was but for the lines that were edited. */
export class SourceFile {
  readonly name: string;
  readonly encoding: BufferEncoding;
  readonly lines: Line[] = [];
  /** The path by which it is included; absent if it never is. */
  includedAs?: string;
  private readonly original: string;
  private readonly lineEnd: string;

  constructor(name: string, content: Content) {
    this.name = name;
    ({ text: this.original, encoding: this.encoding } = decode(content));
    this.lineEnd = /\r\n?|\n/.exec(this.original)?.[0] ?? '\n';
    this.load(this.original);
  }

  get text(): string {
    const texts = this.lines.flatMap(textsFrom).filter(Boolean);
    const isOpen = (text: string, index: number): boolean =>
      index < texts.length - 1 && !/[\r\n]/.test(text.slice(-1));
    return texts.map((text, index) => (isOpen(text, index) ? text + this.lineEnd : text)).join('');
  }

  get isChanged(): boolean {
    return this.text !== this.original;
  }

  insertAfter(line: Line, text: string): Line {
    const inserted = { ...line, text: text + this.lineEnd, inserted: [], sections: [] };
    line.inserted.push(inserted);
    return inserted;
  }

  startSection(after: Line, section: string): Line {
    const header = {
      ...after,
      text: ['', `[ ${section} ]`, ''].join(this.lineEnd),
      inserted: [],
      sections: [],
    };
    after.sections.push(header);
    return header;
  }

  insertBefore(line: Line, texts: string[]): void {
    line.text = [...texts, line.text].join(this.lineEnd);
  }

  /** Splits the edited text into lines afresh. */
  reload(): void {
    this.load(this.text);
  }

  private load(text: string): void {
    this.lines.length = 0;
    let continues = false;
    for (const [index, piece] of splitLines(text).entries()) {
      if (continues) this.lines[this.lines.length - 1].text += piece;
      else this.lines.push({ file: this, number: index + 1, text: piece, inserted: [], sections: [] });
      continues = piece.trimEnd().endsWith('\\');
    }
  }
}

function textsFrom({ text, inserted, sections }: Line): string[] {
  return [text, ...[...inserted, ...sections].flatMap(textsFrom)];
}

/** Finds an `#include` among the files that were given: by its path, or failing that by its last part. */
export function findInclude(includes: SourceFile[], written: string, from: Line): SourceFile | undefined {
  const normal = (path: string): string => posix.normalize(path.replaceAll('\\', '/'));
  const path = normal(posix.join(posix.dirname(from.file.includedAs ?? '.'), normal(written)));
  const exact = includes.find(({ name }) => normal(name) === path);
  // Browsers and curl send a file's name without its folder, and a zip may add folders in front.
  const similar = includes.filter(
    ({ name }) => `/${normal(name)}`.endsWith(`/${path}`) || normal(name) === posix.basename(path),
  );
  if (!exact && similar.length > 1)
    throw faultAt(from, `"${written}" could be any of ${similar.map(({ name }) => name).join(', ')}.`);
  const found = exact ?? similar.at(0);
  if (found) found.includedAs ??= posix.isAbsolute(written) ? written : path;
  return found;
}

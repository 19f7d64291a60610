import { isUtf8 } from 'node:buffer';
import { posix } from 'node:path';
import { type InputError, refusal } from '../input/fault.js';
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
  return refusal('invalid', message, { file: file.name, line: number });
}

/** What GROMACS reads of a line. */
export function codeOf({ text }: Line): string {
  return text
    .replace(/\\[ \t]*[\r\n]+/g, ' ')
    .split(';')[0]
    .trim();
}

/** The path that an `#include` names; undefined for any other line. */
export function includeOf(line: Line): string | undefined {
  return line.text.includes('include') ? /^#\s*include\s*["<](.+)[">]/.exec(codeOf(line))?.[1] : undefined;
}

/** A .top or .itp, which is written back as it was but for the lines that were edited. */
export class SourceFile {
  readonly name: string;
  /** The path by which it is included; absent if it never is. */
  includedAs?: string;
  readonly includedBy = new Set<SourceFile>();
  /** Whether GROMACS finds it by itself, in `GMXLIB` or its own installation. */
  isInstalled = false;
  private readonly read: () => Content;
  /** Read and split on demand: most files of a force field's folder are never needed. */
  private decoded?: { text: string; encoding: BufferEncoding };
  private split?: Line[];

  constructor(name: string, content: Content | (() => Content)) {
    this.name = name;
    this.read = typeof content === 'function' ? content : () => content;
  }

  get encoding(): BufferEncoding {
    return this.original.encoding;
  }

  get lines(): Line[] {
    this.split ??= this.linesOf(this.original.text);
    return this.split;
  }

  get text(): string {
    if (!this.split) return this.original.text;
    const texts: string[] = [];
    for (const line of this.split) collectTexts(line, texts);
    const isOpen = (text: string, index: number): boolean =>
      index < texts.length - 1 && !text.endsWith('\n') && !text.endsWith('\r');
    return texts.map((text, index) => (isOpen(text, index) ? text + this.lineEnd : text)).join('');
  }

  get isChanged(): boolean {
    return this.split !== undefined && this.text !== this.original.text;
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
    if (this.split) this.split = this.linesOf(this.text);
  }

  private get original(): { text: string; encoding: BufferEncoding } {
    this.decoded ??= decode(this.read());
    return this.decoded;
  }

  private get lineEnd(): string {
    return /\r\n?|\n/.exec(this.original.text)?.[0] ?? '\n';
  }

  private linesOf(text: string): Line[] {
    const lines: Line[] = [];
    let continues = false;
    for (const [index, piece] of splitLines(text).entries()) {
      if (continues) lines[lines.length - 1].text += piece;
      else lines.push({ file: this, number: index + 1, text: piece, inserted: [], sections: [] });
      continues = piece.trimEnd().endsWith('\\');
    }
    return lines;
  }
}

function collectTexts({ text, inserted, sections }: Line, texts: string[]): void {
  if (text !== '') texts.push(text);
  for (const line of inserted) collectTexts(line, texts);
  for (const line of sections) collectTexts(line, texts);
}

function normal(path: string): string {
  return posix.normalize(path.replaceAll('\\', '/'));
}

/** Where an `#include` points, from the folder of the .top. `from` is the path of the file that holds it. */
export function includedPath(written: string, from = '.'): string {
  const path = normal(written);
  return posix.isAbsolute(path) ? path : posix.join(posix.dirname(from), path);
}

/** Finds an `#include` among the files that were given: by its path, or failing that by its last part. */
export function findInclude(includes: SourceFile[], written: string, from: Line): SourceFile | undefined {
  const path = includedPath(written, from.file.includedAs);
  const exact = includes.find(({ name }) => normal(name) === path);
  // Browsers and curl send a file's name without its folder, and a zip may add folders in front.
  const similar = includes.filter(({ name }) => {
    const own = `/${normal(name)}`;
    return own.endsWith(`/${path}`) || `/${path}`.endsWith(own);
  });
  if (!exact && similar.length > 1)
    throw faultAt(from, `"${written}" could be any of ${similar.map(({ name }) => name).join(', ')}.`);
  const found = exact ?? similar.at(0);
  if (found) found.includedAs ??= path;
  found?.includedBy.add(from.file);
  return found;
}

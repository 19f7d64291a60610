import { InputError, refusal } from '../../input/fault.js';
import { type Position, positionsIn } from '../../input/lines.js';

export interface Cell {
  text: string;
  /** Where its first character is in the file. */
  offset: number;
  isQuoted: boolean;
}

/**
 * Splits CSV text into records. The CSV libraries either visit every byte or do not say where a cell
 * began; cells here run to megabytes and faults need their column, so this jumps from quote to quote.
 */
export class Records {
  /** Where the next record starts. */
  at: number;
  private readonly text: string;
  private readonly delimiter: string;
  private readonly cellEnd: RegExp;
  private readonly positionAt: (offset: number) => Position;

  constructor(text: string, delimiter: string, start: number) {
    this.text = text;
    this.delimiter = delimiter;
    this.at = start;
    this.positionAt = positionsIn(text);
    this.cellEnd = new RegExp(`[${delimiter}\\r\\n]|$`, 'g');
  }

  *[Symbol.iterator](): Generator<Cell[]> {
    const { text } = this;
    while (this.at < text.length) {
      const cells: Cell[] = [];
      do cells.push(this.readCell());
      while (text[this.at++] === this.delimiter);
      if (text[this.at - 1] === '\r' && text[this.at] === '\n') this.at++;
      yield cells;
    }
  }

  /** The record that one cell holds. Its cells keep their places in the file. */
  split(outer: Cell): Cell[] {
    try {
      const [cells = []] = new Records(outer.text, this.delimiter, 0);
      return cells.map((cell) => ({ ...cell, offset: this.offsetOf(outer, cell.offset) }));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.refusal, [{ ...error.faults[0], ...this.locate(outer) }]);
    }
  }

  /** Of the character `within` a cell's text. */
  locate(cell: Cell, within = 0): Position {
    return this.positionAt(this.offsetOf(cell, within));
  }

  private offsetOf({ text, offset, isQuoted }: Cell, within: number): number {
    const doubledQuotes = isQuoted ? text.slice(0, within).split('"').length - 1 : 0;
    return offset + within + doubledQuotes;
  }

  private readCell(): Cell {
    const { text, at: start } = this;
    let opening = start;
    while (text[opening] === ' ') opening++;
    if (text[opening] !== '"') return { text: this.readToCellEnd(start), offset: start, isQuoted: false };

    const cell = { text: '', offset: opening + 1, isQuoted: true };
    let closing = text.indexOf('"', cell.offset);
    while (closing >= 0 && text[closing + 1] === '"') closing = text.indexOf('"', closing + 2);
    if (closing < 0) {
      const message = 'This quote is never closed. Was the file cut short?';
      throw refusal('invalid', message, this.locate({ ...cell, offset: opening }));
    }
    cell.text = text.slice(cell.offset, closing).replaceAll('""', '"') + this.readToCellEnd(closing + 1);
    return cell;
  }

  private readToCellEnd(start: number): string {
    this.cellEnd.lastIndex = start;
    this.at = this.cellEnd.exec(this.text)?.index ?? this.text.length;
    return this.text.slice(start, this.at);
  }
}

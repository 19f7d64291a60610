import { type InputError, invalid, refusal } from '../input/fault.js';
import { type Content, decode, splitLines } from './source.js';

/** Residue number, residue, atom name and atom number take five columns each. */
const POSITION_COLUMN = 20;
const HEADER_LINES = 2;

/** A .gro file. Atoms are counted from 0, and only the columns that are set are rewritten. */
export class Coordinates {
  readonly name: string;
  readonly encoding: BufferEncoding;
  readonly count: number;
  /** In nm: the diagonal of the box vectors, then the rest if it is triclinic. */
  readonly box: number[];
  private readonly lines: string[];
  /** Of each coordinate. As in GROMACS, the distance between the first atom's decimal points gives it. */
  private readonly width: number;

  constructor(name: string, content: Content) {
    this.name = name;
    const { text, encoding } = decode(content);
    const lines = splitLines(text);
    this.encoding = encoding;
    this.lines = lines;
    if (!/^\d+$/.test(lines[1]?.trim() ?? ''))
      throw this.fault(-1, 'Expected the number of atoms. Is this a .gro file?');
    const count = Number(lines[1]);
    this.count = count;
    const found = lines.findLastIndex((line) => line.trim() !== '') - HEADER_LINES;
    if (found !== count) {
      const hint = found > 2 * count ? ' If it holds several frames, send only that of the reaction.' : '';
      throw this.fault(-1, `Expected ${count} atoms and a box; found ${found + 1} lines.${hint}`);
    }
    const point = lines[HEADER_LINES].indexOf('.', POSITION_COLUMN);
    this.width = Math.max(6, lines[HEADER_LINES].indexOf('.', point + 1) - point);
    for (let atom = 0; atom < count; atom++) {
      if (!this.position(atom).every(Number.isFinite))
        throw this.fault(atom, `Expected x, y and z in fixed columns from column ${POSITION_COLUMN + 1}.`);
    }
    const box = lines[HEADER_LINES + count].trim().split(/\s+/).map(Number);
    if (box.length < 3 || !box.every(Number.isFinite)) throw this.fault(count, 'Expected the box vectors.');
    this.box = box;
  }

  get text(): string {
    return this.lines.join('');
  }

  atomName(atom: number): string {
    return this.lines[HEADER_LINES + atom].slice(10, 15).trim();
  }

  residueNumber(atom: number): number {
    return Number(this.lines[HEADER_LINES + atom].slice(0, 5));
  }

  setLabels(atom: number, labels: { name?: string; residue?: string; residueNumber?: number }): void {
    const line = this.lines[HEADER_LINES + atom];
    const { name, residue, residueNumber } = labels;
    this.lines[HEADER_LINES + atom] =
      (residueNumber === undefined ? line.slice(0, 5) : String(residueNumber % 100_000).padStart(5)) +
      (residue?.slice(0, 5).padEnd(5) ?? line.slice(5, 10)) +
      (name?.slice(0, 5).padStart(5) ?? line.slice(10, 15)) +
      line.slice(15);
  }

  /** In nm. */
  position(atom: number): number[] {
    return [0, 1, 2].map((axis) => {
      const start = POSITION_COLUMN + axis * this.width;
      return Number(this.lines[HEADER_LINES + atom].slice(start, start + this.width).trim() || Number.NaN);
    });
  }

  /** In nm. */
  setPosition(atom: number, position: number[]): void {
    const { width, lines } = this;
    const text = position.map((value) => value.toFixed(Math.min(width - 5, 100)).padStart(width)).join('');
    if (text.length > 3 * width)
      throw invalid(`(${position.join(', ')}) nm does not fit the columns of a .gro file.`);
    const [, body, lineEnd] = /^([^\r\n]*)(.*)/s.exec(lines[HEADER_LINES + atom]) ?? [];
    lines[HEADER_LINES + atom] =
      body.slice(0, POSITION_COLUMN) + text + body.slice(POSITION_COLUMN + text.length) + lineEnd;
  }

  /** At an atom's line; -1 is the line with the count. */
  fault(atom: number, message: string): InputError {
    return refusal('invalid', message, { file: this.name, line: HEADER_LINES + atom + 1 });
  }
}

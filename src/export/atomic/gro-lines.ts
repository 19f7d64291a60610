/** The atom lines of a .gro file, made as bytes: a cytoplasm has tens of millions. */
import { applyTransform } from '../../geometry/transform.js';
import { vector } from '../../geometry/vector.js';
import { invalid } from '../../input/fault.js';
import type { Packing } from '../../packing/result.js';
import { type Atoms, residueStarts } from '../../structure/atoms.js';

const FIELD_WIDTH = 8;
const POSITION_COLUMN = 20;
/** Atom and residue numbers start again here. */
const NUMBERS = 100_000;
const BLOCK_BYTES = 2 ** 20;
const LINE_BYTES = POSITION_COLUMN + 3 * FIELD_WIDTH + 1;
const [LINE_FEED, SPACE, MINUS, POINT, ZERO] = Buffer.from('\n -.0');

interface Template {
  positions: Float64Array;
  /** Per atom: ten bytes for its residue's name and its own. */
  labels: Buffer;
  /** Per atom: 1 if it starts a residue. */
  starts: Uint8Array;
}

export function templateOf(atoms: Atoms, names?: string[]): Template {
  const { count, words, positions } = atoms;
  const field = (text: string): string => text.replace(/[^!-~]/g, '_').slice(0, 5) || 'X';
  const labels = Array.from(
    { length: count },
    (_, atom) =>
      field(words[atoms.residueNames[atom]]).padEnd(5) +
      field(names?.[atom] ?? words[atoms.names[atom]]).padStart(5),
  );
  const starts = new Uint8Array(count + 1);
  for (const first of residueStarts(atoms)) starts[first] = 1;
  return { positions, labels: Buffer.from(labels.join('')), starts };
}

export class AtomLines {
  private readonly corner: Float64Array;
  private readonly point = vector();
  private block = Buffer.allocUnsafeSlow(BLOCK_BYTES);
  private filled = 0;
  private atom = 0;
  private residue = 0;

  constructor({ box }: Packing) {
    this.corner = vector(box[0]);
  }

  /** Gives the blocks that have filled up. */
  *add(template: Template, toWorld: Float64Array): Generator<Uint8Array> {
    const count = template.positions.length / 3;
    for (let first = 0; first < count; ) {
      const end = Math.min(count, first + Math.floor((BLOCK_BYTES - this.filled) / LINE_BYTES));
      this.write(template, toWorld, first, end);
      first = end;
      if (first < count) yield this.take();
    }
  }

  take(): Uint8Array {
    const full = this.block.subarray(0, this.filled);
    this.block = Buffer.allocUnsafeSlow(BLOCK_BYTES);
    this.filled = 0;
    return full;
  }

  private write(
    { positions, labels, starts }: Template,
    toWorld: Float64Array,
    first: number,
    end: number,
  ): void {
    const { block, point, corner } = this;
    for (let atom = first; atom < end; atom++, this.filled += LINE_BYTES) {
      const at = this.filled;
      this.residue = (this.residue + starts[atom]) % NUMBERS;
      this.atom = (this.atom + 1) % NUMBERS;
      writeRightAligned(block, at, at + 5, this.residue, false);
      for (let byte = 0; byte < 10; byte++) block[at + 5 + byte] = labels[10 * atom + byte];
      writeRightAligned(block, at + 15, at + POSITION_COLUMN, this.atom, false);
      applyTransform(point, toWorld, positions, 3 * atom);
      for (let axis = 0; axis < 3; axis++)
        writeCoordinate(
          block,
          at + POSITION_COLUMN + axis * FIELD_WIDTH,
          Math.round(100 * (point[axis] - corner[axis])),
        );
      block[at + LINE_BYTES - 1] = LINE_FEED;
    }
  }
}

function writeCoordinate(block: Uint8Array, at: number, picometres: number): void {
  if (picometres <= -1e6 || picometres >= 1e7)
    throw invalid(
      'A .gro file holds coordinates from -999.999 to 9999.999 nm, and this box is larger.',
      '/format',
    );
  const size = Math.abs(picometres) | 0;
  block[at + 7] = ZERO + (size % 10);
  block[at + 6] = ZERO + (((size / 10) | 0) % 10);
  block[at + 5] = ZERO + (((size / 100) | 0) % 10);
  block[at + 4] = POINT;
  writeRightAligned(block, at, at + 4, (size / 1000) | 0, picometres < 0);
}

/** A whole number, between `start` and `end`. */
function writeRightAligned(
  block: Uint8Array,
  start: number,
  end: number,
  size: number,
  isNegative: boolean,
): void {
  let at = end;
  let rest = size;
  do {
    block[--at] = ZERO + (rest % 10);
    rest = (rest / 10) | 0;
  } while (rest > 0);
  if (isNegative) block[--at] = MINUS;
  while (at > start) block[--at] = SPACE;
}

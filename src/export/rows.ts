/** Long tables of numbers, written straight into bytes: joining strings would take longer than the packing. */
import { MOST_DECIMAL_BYTES, writeDecimal, writeWhole } from './decimal.js';

const PIECE_BYTES = 2 ** 20;
const [COMMA] = Buffer.from(',');

export class RowWriter {
  length = 0;
  private bytes = new Uint8Array(1024);
  private view = new DataView(this.bytes.buffer);

  /** For a few ASCII characters. */
  ascii(text: string): this {
    this.reserve(text.length);
    const { bytes, length } = this;
    for (let at = 0; at < text.length; at++) bytes[length + at] = text.charCodeAt(at);
    this.length += text.length;
    return this;
  }

  /** For text that is encoded once and written often. */
  encoded(text: Uint8Array): this {
    this.reserve(text.length);
    this.bytes.set(text, this.length);
    this.length += text.length;
    return this;
  }

  whole(value: number): this {
    this.reserve(MOST_DECIMAL_BYTES);
    this.length = writeWhole(this.view, this.length, value);
    return this;
  }

  /** Numbers `start` to `start + count`, with commas between. */
  numbers(values: Float64Array, start: number, count = 1): this {
    this.reserve(count * (MOST_DECIMAL_BYTES + 1));
    for (let at = start; at < start + count; at++) {
      if (at > start) this.bytes[this.length++] = COMMA;
      this.length = writeDecimal(this.view, this.length, values, at);
    }
    return this;
  }

  /** What has been written since the last call. The next row overwrites it. */
  take(): Uint8Array {
    const written = this.bytes.subarray(0, this.length);
    this.length = 0;
    return written;
  }

  private reserve(bytes: number): void {
    if (this.length + bytes > this.bytes.length) this.grow(this.length + bytes);
  }

  private grow(bytes: number): void {
    const longer = new Uint8Array(2 * bytes);
    longer.set(this.bytes);
    this.bytes = longer;
    this.view = new DataView(longer.buffer);
  }
}

export type WriteRow = (out: RowWriter, index: number) => void;

/** The last table's writer, with the buffer that it has grown. A recipe may have a thousand short tables. */
let spare: RowWriter | undefined;

/** Each piece is valid until the generator is resumed: then the next piece, or the next table, overwrites it. */
export function* rows(count: number, write: WriteRow): Generator<Uint8Array> {
  const out = spare ?? new RowWriter();
  spare = undefined;
  for (let index = 0; index < count; ) {
    index = fill(out, write, index, count);
    yield out.take();
  }
  spare = out;
}

/** V8 optimises a loop sooner outside a generator. */
function fill(out: RowWriter, write: WriteRow, start: number, end: number): number {
  let index = start;
  while (index < end && out.length < PIECE_BYTES) write(out, index++);
  return index;
}

/** The rows as a JSON list. */
export function* jsonRows(count: number, write: WriteRow): Generator<string | Uint8Array> {
  yield '[';
  yield* rows(count, (out, index) => write(index > 0 ? out.ascii(',') : out, index));
  yield ']';
}

/** A JSON list of lists of `width` numbers. */
export function jsonTuples(values: Float64Array, width: number): Generator<string | Uint8Array> {
  return jsonRows(values.length / width, (out, index) =>
    out
      .ascii('[')
      .numbers(values, width * index, width)
      .ascii(']'),
  );
}

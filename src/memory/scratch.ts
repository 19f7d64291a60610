/** Larger arrays are not kept between tasks. */
const MOST_KEPT_BYTES = 32 * 2 ** 20;

/** An array that a thread uses again and again, since fresh memory costs as much to touch as the check that fills it. */
export class Scratch<Column extends Float64Array | Int32Array> {
  private readonly Type: new (
    length: number,
  ) => Column;
  private kept: Column;

  constructor(Type: new (length: number) => Column) {
    this.Type = Type;
    this.kept = new Type(0);
  }

  /** At least this long, and full of old values. It is valid until the next call. */
  take(length: number): Column {
    if (this.kept.length >= length) return this.kept;
    const column = new this.Type(length);
    if (column.byteLength <= MOST_KEPT_BYTES) this.kept = column;
    return column;
  }

  /** An array twice as long that starts with the same values. */
  extend(column: Column): Column {
    const longer = this.take(2 * column.length);
    longer.set(column);
    return longer;
  }
}

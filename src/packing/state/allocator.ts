/** glibc keeps smaller blocks once they are freed. Pages that are never touched cost nothing. */
const MAPPED_BYTES = 33 * 2 ** 20;

/**
 * Hands out arrays from one shared buffer. Every thread asks in the same order and so gets the same
 * arrays. Without a buffer it only measures.
 */
export class BumpAllocator {
  bytes = 0;
  private readonly buffer: SharedArrayBuffer | undefined;
  /** The byte ranges that must start as zeros. */
  private readonly cleared: [number, number][] = [];

  constructor(buffer?: SharedArrayBuffer) {
    this.buffer = buffer;
  }

  /** For values that are always written before they are read. */
  unclearedFloats(length: number): Float64Array {
    const start = this.take(8 * length);
    return this.buffer ? new Float64Array(this.buffer, start, length) : new Float64Array(0);
  }

  floats(length: number): Float64Array {
    this.cleared.push([this.bytes, this.bytes + 8 * length]);
    return this.unclearedFloats(length);
  }

  ints(length: number): Int32Array {
    const start = this.take(4 * length);
    this.cleared.push([start, this.bytes]);
    return this.buffer ? new Int32Array(this.buffer, start, length) : new Int32Array(0);
  }

  /** A buffer for what was measured: the spare one, if it is of about the right size. */
  provide(spare: SharedArrayBuffer | undefined): SharedArrayBuffer {
    const bytes = this.bytes < 2 ** 20 ? this.bytes : Math.max(this.bytes, MAPPED_BYTES);
    if (!spare || spare.byteLength < this.bytes || spare.byteLength > 2 * bytes)
      return new SharedArrayBuffer(bytes);
    for (const [start, end] of this.cleared) new Int32Array(spare, start, (end - start) / 4).fill(0);
    return spare;
  }

  /** Each array starts a cache line. */
  private take(bytes: number): number {
    const start = this.bytes;
    this.bytes += Math.ceil(bytes / 64) * 64;
    return start;
  }
}

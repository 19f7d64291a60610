const TWO_32 = 2 ** 32;

/**
 * A seeded stream (the sfc32 generator). Streams are keyed rather than shared, so that a piece of
 * work draws the same numbers whichever thread runs it, and whenever.
 */
export class Random {
  private a = 0x243f6a88;
  private b = 0x13198a2e;
  private c = 0x03707344;
  private counter = 1;

  /** Each part of the key is a safe integer. */
  constructor(...key: number[]) {
    for (const part of key) {
      this.absorb(part | 0);
      this.absorb(Math.floor(part / TWO_32) | 0);
    }
    for (let i = 0; i < 12; i++) this.bits();
  }

  /** In the open interval (0, 1), so its logarithm is finite. */
  uniform(): number {
    return (this.bits() + 0.5) * 2 ** -32 + 0.5;
  }

  /** Fills an array with uniform draws. A call that returns a number allocates it, unless V8 inlines the call. */
  fill(out: Float64Array): void {
    for (let at = 0; at < out.length; at++) out[at] = this.uniform();
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.uniform();
  }

  /** A whole number from 0 to `count` - 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** With mean 0 and standard deviation 1. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** With mean 1. */
  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** Exact for small means; above 100, a normal of the same mean and variance stands in. */
  poisson(mean: number): number {
    if (mean > 100) return Math.max(0, Math.round(mean + Math.sqrt(mean) * this.normal()));
    const floor = Math.exp(-mean);
    let count = 0;
    for (let product = this.uniform(); product > floor; product *= this.uniform()) count++;
    return count;
  }

  /** An index from `start` to `end` - 1, with odds given as running totals. */
  weighted(totals: ArrayLike<number>, start = 0, end: number = totals.length): number {
    return firstAbove(totals, this.between(start > 0 ? totals[start - 1] : 0, totals[end - 1]), start, end);
  }

  /** In place, by Fisher and Yates's method. */
  shuffle<T>(items: { length: number; [index: number]: T }): void {
    for (let at = items.length - 1; at > 0; at--) {
      const other = this.below(at + 1);
      const item = items[at];
      items[at] = items[other];
      items[other] = item;
    }
  }

  private bits(): number {
    const result = (this.a + this.b + this.counter) | 0;
    this.counter = (this.counter + 1) | 0;
    this.a = this.b ^ (this.b >>> 9);
    this.b = (this.c + (this.c << 3)) | 0;
    this.c = (((this.c << 21) | (this.c >>> 11)) + result) | 0;
    return result;
  }

  private absorb(word: number): void {
    this.a = scramble(this.a ^ word);
    this.b = scramble(this.b + this.a);
    this.c = scramble(this.c ^ this.b);
  }
}

/** The first index whose value exceeds `target` in an ascending range, or the range's last. */
export function firstAbove(values: ArrayLike<number>, target: number, start: number, end: number): number {
  let low = start;
  let high = end - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] > target) high = middle;
    else low = middle + 1;
  }
  return low;
}

function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x7feb352d);
  const twice = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return twice ^ (twice >>> 16);
}

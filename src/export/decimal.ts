/**
 * Writes a number as `String` would, with the fewest digits that read back the same, several times as fast. The number
 * is scaled to 17 digits without rounding, by Dekker's product, and rounded to 15, 16 or 17 of them.
 */

export const MOST_DECIMAL_BYTES = 25;

const LEAST_EXPONENT = -6;
const MOST_EXPONENT = 14;
/** From 10^LEAST_EXPONENT to 10^22, the last that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 - LEAST_EXPONENT }, (_, at) =>
  Number(`1e${at + LEAST_EXPONENT}`),
);
/** Cuts a double into halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;
/** In units of the 17th digit. A rounding that is closer to a tie is left to `String`. */
const TIE_MARGIN = 1e-6;
const [MINUS, POINT, ZERO] = Buffer.from('-.0');
const FOUR_DIGITS = Uint32Array.from({ length: 10_000 }, (_, value) =>
  [1000, 100, 10, 1].reduce((text, place) => (text << 8) + ZERO + (Math.floor(value / place) % 10), 0),
);

const bits = new DataView(new ArrayBuffer(8));

/** Writes `values[index]` at `start`, and returns where it ends. */
export function writeDecimal(out: DataView, start: number, values: Float64Array, index: number): number {
  const value = values[index];
  const size = Math.abs(value);
  let at = start;
  if (value < 0) out.setUint8(at++, MINUS);
  if (size < 2 ** 31 && size === (size | 0)) return writeWhole(out, at, size | 0);
  bits.setFloat64(0, size);
  const top = bits.getInt32(0);
  // Below a power of two, doubles lie twice as close as above it.
  const isPowerOfTwo = ((top & 0xfffff) | bits.getInt32(4)) === 0;
  // 1233 / 4096 is log₁₀ 2.
  let exponent = (((top >> 20) - 1023) * 1233) >> 12;
  if (exponent < LEAST_EXPONENT || exponent >= MOST_EXPONENT || isPowerOfTwo)
    return writeText(out, start, String(value));
  if (size >= POWERS[exponent + 1 - LEAST_EXPONENT]) exponent++;

  const scale = POWERS[16 - exponent - LEAST_EXPONENT];
  const product = size * scale;
  const sizeHigh = SPLITTER * size - (SPLITTER * size - size);
  const scaleHigh = SPLITTER * scale - (SPLITTER * scale - scale);
  const sizeLow = size - sizeHigh;
  const scaleLow = scale - scaleHigh;
  const lost =
    sizeHigh * scaleHigh - product + sizeHigh * scaleLow + sizeLow * scaleHigh + sizeLow * scaleLow;
  const upper = (product * 1e-8) | 0;
  const exact = product - upper * 1e8 + lost;
  bits.setInt32(0, (top & 0x7ff00000) - (53 << 20));
  bits.setInt32(4, 0);
  // Half the way to the next double: whatever lies nearer reads back the same.
  const slack = bits.getFloat64(0) * scale;

  const hundreds = 100 * Math.floor(exact * 0.01 + 0.5);
  const tens = 10 * Math.floor(exact * 0.1 + 0.5);
  const ones = Math.floor(exact + 0.5);
  const toHundreds = Math.abs(exact - hundreds);
  const toTens = Math.abs(exact - tens);
  const lower = (toHundreds < slack ? hundreds : toTens < slack ? tens : ones) | 0;
  const isClose =
    Math.abs(toHundreds - slack) < TIE_MARGIN ||
    Math.abs(toTens - slack) < TIE_MARGIN ||
    toTens > 5 - TIE_MARGIN ||
    Math.abs(exact - ones) > 0.5 - TIE_MARGIN;
  const carry = lower < 0 ? -1 : lower >= 1e8 ? 1 : 0;
  if (isClose || upper + carry < 1e8 || upper + carry >= 1e9) return writeText(out, start, String(value));
  return writeDigits(out, at, upper + carry, lower - carry * 100_000_000, exponent);
}

/** Nine digits and eight more, of which the first stands for 10^`exponent`. */
function writeDigits(out: DataView, start: number, upper: number, lower: number, exponent: number): number {
  const at = start + 1 + Math.max(0, -exponent);
  out.setUint8(at, ZERO + ((upper / 100_000_000) | 0));
  out.setUint32(at + 1, FOUR_DIGITS[((upper / 10_000) | 0) % 10_000]);
  out.setUint32(at + 5, FOUR_DIGITS[upper % 10_000]);
  out.setUint32(at + 9, FOUR_DIGITS[(lower / 10_000) | 0]);
  out.setUint32(at + 13, FOUR_DIGITS[lower % 10_000]);
  const point = start + 1 + Math.max(0, exponent);
  if (exponent < 0) for (let zero = start; zero < at; zero++) out.setUint8(zero, ZERO);
  else for (let digit = start; digit < point; digit++) out.setUint8(digit, out.getUint8(digit + 1));
  out.setUint8(point, POINT);
  let end = at + 17;
  while (out.getUint8(end - 1) === ZERO) end--;
  return end - 1 === point ? point : end;
}

/** From 0 to 2³¹ - 1. */
export function writeWhole(out: DataView, start: number, value: number): number {
  let end = start + 1;
  for (let rest = value; rest >= 10; rest = (rest / 10) | 0) end++;
  for (let at = end - 1, rest = value; at >= start; at--, rest = (rest / 10) | 0)
    out.setUint8(at, ZERO + (rest % 10));
  return end;
}

function writeText(out: DataView, start: number, text: string): number {
  for (let at = 0; at < text.length; at++) out.setUint8(start + at, text.charCodeAt(at));
  return start + text.length;
}

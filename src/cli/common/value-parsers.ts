import { InvalidArgumentError } from 'commander';

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (/^\d+$/.test(text) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}

export function finiteNumber(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Expected a number.');
}

const BYTE_UNITS: Record<string, number> = { '': 1, K: 2 ** 10, M: 2 ** 20, G: 2 ** 30, T: 2 ** 40 };
const TIME_UNITS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

export function byteSize(text: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?) ?(?:([KMGT])i?)?B?$/i.exec(text) ?? [];
  const bytes = Math.floor(Number(amount) * BYTE_UNITS[unit.toUpperCase()]);
  if (bytes >= 1 && Number.isSafeInteger(bytes)) return bytes;
  throw new InvalidArgumentError('Expected a size such as 5000, 64K, 256M or 8G.');
}

/** Gives milliseconds. The bounds are written like the value. */
export function duration(least: string, most: string): (text: string) => number {
  return (text) => {
    const value = milliseconds(text);
    if (value >= milliseconds(least) && value <= milliseconds(most)) return value;
    throw new InvalidArgumentError(
      `Expected a time from ${least} to ${most}, with a unit: ms, s, m, h or d.`,
    );
  };
}

function milliseconds(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?(ms|s|m|h|d)$/.exec(text) ?? [];
  return text === '0' ? 0 : Math.ceil(Number(amount) * TIME_UNITS[unit]);
}

export function trueOrFalse(text: string): boolean {
  if (/^(true|1|false|0)$/i.test(text)) return /^(true|1)$/i.test(text);
  throw new InvalidArgumentError('Expected true or false.');
}

/** In the largest unit that divides it, as `byteSize` or `duration` would read it. */
export function withUnit(value: number, kind: 'bytes' | 'time'): string {
  const units = Object.entries(kind === 'bytes' ? BYTE_UNITS : TIME_UNITS);
  const [unit, size] = units.findLast(([, each]) => value % each === 0) ?? units[0];
  return `${value / size}${unit}`;
}

export function commaList(text: string): string[] {
  return text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
}

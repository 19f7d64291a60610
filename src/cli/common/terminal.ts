/** All that the commands print goes through here, since names in a recipe could otherwise drive the terminal. */
import type { Fault } from '../../input/fault.js';

/** Controls, line separators and the marks that reverse text. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** Escapes as JSON does, so that a line of JSON keeps its meaning. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function print(lines: string[], stream: NodeJS.WriteStream = process.stdout): void {
  stream.write(lines.map((line) => `${printable(line)}\n`).join(''));
}

export function printJson(value: unknown): void {
  print([JSON.stringify(value)]);
}

/** As compilers do, so that editors and terminals link to the place. */
export function printFaults(level: 'warning' | 'error', faults: Fault[]): void {
  const lines = faults.map(({ file, line, column, path, message }) => {
    const place = [file, line, column].filter(Boolean).join(':') || 'mesopack';
    return `${place}: ${level}: ${message}${path && ` [${path}]`}`;
  });
  print(lines, process.stderr);
}

/** `alignment` has an `l` or an `r` for each column. */
export function table(alignment: string, cells: string[][]): string[] {
  const rows = cells.map((row) => row.map(printable));
  const widths = Array.from(alignment, (_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  const pad = (cell: string, column: number): string =>
    alignment[column] === 'l' ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

export function grouped(count: number): string {
  // Not toLocaleString, whose first call loads locale data.
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

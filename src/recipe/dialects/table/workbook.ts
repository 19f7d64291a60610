import { InputError, type Refusal } from '../../../input/fault.js';
import type { InputFile } from '../../submission.js';
import { firstFew } from '../names.js';
import { findHeader } from './header.js';

/** The reader fills in every cell up to the farthest, so one stray value in a far corner would take gigabytes. */
const MOST_CELLS = 20_000_000;

/** The sheet of an xlsx file that holds a table of ingredients, as CSV with a line per row. */
export async function workbookToCsv(
  { name, bytes }: InputFile,
  mostBytes: number,
): Promise<Uint8Array<ArrayBuffer>> {
  const refuse = (message: string, refusal: Refusal = 'unreadable'): InputError =>
    new InputError(refusal, [{ path: '', message, ...(name !== undefined && { file: name }) }]);
  const damaged = (error: Error): never => {
    throw refuse(`The workbook cannot be read (${error.message.slice(0, 200)}). Save its sheet as CSV.`);
  };
  if (!(await isSmallEnough(bytes, mostBytes).catch(damaged)))
    throw refuse(
      'This workbook is too large, or has values in far-off cells. Save its table as CSV.',
      'too-large',
    );
  const { readWorkbook } = await import('../../../bundled/excel.js');
  const sheets = await readWorkbook(new Uint8Array(bytes).buffer).catch(damaged);
  const texts = sheets.map(({ sheet, data }) => ({
    sheet,
    text: data.map((row) => `${row.map(toCell).join()}\n`).join(''),
  }));
  const tables = texts.filter(({ text }) => findHeader(text));
  if (tables.length > 1)
    throw refuse(
      `Which sheet is the recipe: ${firstFew(tables.map(({ sheet }) => sheet))}? Save that one on its own.`,
    );
  return new TextEncoder().encode((tables[0] ?? texts[0])?.text ?? '');
}

async function isSmallEnough(bytes: Uint8Array, mostBytes: number): Promise<boolean> {
  const { unzipSync } = await import('fflate');
  let left = mostBytes;
  const parts = unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (!/\.(xml|rels)$/i.test(name)) return false;
      left -= originalSize;
      return left >= 0;
    },
  });
  return (
    left >= 0 && Object.values(parts).reduce((cells, part) => cells + cellsSpanned(part), 0) <= MOST_CELLS
  );
}

function cellsSpanned(sheet: Uint8Array): number {
  let [rows, columns] = [0, 1];
  for (const [, letters, row] of new TextDecoder()
    .decode(sheet)
    .matchAll(/\sr\s*=\s*["']([A-Z]*)([^"']{1,30})/g)) {
    rows = Math.max(rows, Number(row) || 0);
    columns = Math.max(
      columns,
      [...letters].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0),
    );
  }
  return rows * columns;
}

function toCell(value: unknown): string {
  // 1.234 becomes 1.2340, so that its point is not taken for a thousands separator.
  if (typeof value === 'number') return String(value).replace(/\.\d{3}$/, '$&0');
  const text =
    value instanceof Date
      ? (value.toJSON() ?? '').slice(0, 10)
      : String(value ?? '').replace(/[\r\n]+/g, ' ');
  return /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

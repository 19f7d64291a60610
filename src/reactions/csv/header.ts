import { refusal } from '../../input/fault.js';
import { positionsIn } from '../../input/lines.js';
import { isZip } from '../../input/zip.js';
import { decodeStart } from './decode.js';

export const COLUMNS = ['index', 'picked', 'recipe_steps', 'timespans', 'rates'] as const;
export type Column = (typeof COLUMNS)[number];

const REQUIRED: Column[] = ['recipe_steps', 'timespans', 'rates'];
const DELIMITERS = [',', ';', '\t', '|'];
/** A header is looked for in this many characters at the top of a file. */
const SEARCHED = 2 ** 14;

export function columnNamed(heading: string): Column | undefined {
  const name = heading.toLowerCase().replace(/[^a-z\d]/g, '');
  return COLUMNS.find((column) => column.replace('_', '') === name);
}

/** The first line that names the required columns, and what separates them. */
export function findHeader(text: string): { offset: number; delimiter: string } {
  let closest = { missing: REQUIRED, offset: 0 };
  for (const { 0: line, index: offset } of text.slice(0, SEARCHED).matchAll(/[^\r\n]+/g)) {
    for (const delimiter of DELIMITERS) {
      const columns = line.split(delimiter).map(columnNamed);
      const missing = REQUIRED.filter((column) => !columns.includes(column));
      if (missing.length === 0) return { offset, delimiter };
      if (missing.length < closest.missing.length) closest = { missing, offset };
    }
  }
  if (closest.missing === REQUIRED) {
    const found = text.trim() === '' ? 'The file is empty' : 'This is not a reaction CSV';
    throw refusal('unreadable', `${found}: expected the header ${COLUMNS.join(',')}.`);
  }
  const message = `The header has no column ${closest.missing.join(' or ')}.`;
  throw refusal('invalid', message, positionsIn(text)(closest.offset));
}

/** Refuses what is plainly no reaction CSV. It takes the same short time for a file of any size. */
export function checkHeader(bytes: Uint8Array): void {
  if (isZip(bytes)) throw refusal('unreadable', 'This is a zip or a workbook. Save the sheet as CSV.');
  findHeader(decodeStart(bytes, 4 * SEARCHED));
}

import { UNITS } from '../../quantities.js';
import { readHeading } from './headings.js';
import { type Row, rowsOf } from './rows.js';

interface Splitting {
  delimiter: string;
  /** Each line was saved as one quoted cell, as a spreadsheet does with a CSV that it did not split. */
  isWrapped: boolean;
}

export interface Header extends Splitting {
  row: Row;
  /** With their units, if a row of those follows. */
  headings: string[];
  lastLine: number;
}

const DELIMITERS = [',', '\t', ';', '|'];
/** A header is looked for in this many characters and rows at the top of a file. */
const SEARCHED = { characters: 2 ** 15, rows: 50 };

/** The row that names the most columns, one of which says what the ingredients are, and what separates them. */
export function findHeader(text: string): Header | undefined {
  const top = text.slice(0, SEARCHED.characters);
  let best: (Splitting & { row: Row }) | undefined;
  let bestScore = 1;
  for (const isWrapped of [false, true]) {
    for (const delimiter of DELIMITERS) {
      for (const row of tableRows(top, { delimiter, isWrapped })) {
        if (row.line > SEARCHED.rows) break;
        const roles = new Set(row.cells.flatMap((cell) => readHeading(cell)?.role ?? []));
        if (roles.size <= bestScore || !(roles.has('name') || roles.has('structure'))) continue;
        [best, bestScore] = [{ row, delimiter, isWrapped }, roles.size];
      }
    }
  }
  return best && { ...best, ...withUnits(top, best) };
}

function withUnits(text: string, header: Splitting & { row: Row }): Pick<Header, 'headings' | 'lastLine'> {
  const { cells, line } = header.row;
  for (const next of tableRows(text, header)) {
    if (next.line <= line) continue;
    const units = next.cells.map((cell) => cell.replace(/^[([]|[)\]]$|^-$/g, ''));
    const isUnit = (cell: string): boolean =>
      cell === '' || UNITS.some(({ spelling }) => spelling.test(cell));
    // A row of values has a name or a number.
    if (!next.cells.some(Boolean) || !units.every(isUnit)) break;
    return {
      headings: cells.map((heading, at) => (units[at] ? `${heading} (${units[at]})` : heading)),
      lastLine: next.line,
    };
  }
  return { headings: cells, lastLine: line };
}

export function* tableRows(text: string, { delimiter, isWrapped }: Splitting): Generator<Row> {
  if (!isWrapped) return yield* rowsOf(text, delimiter);
  for (const { line, cells } of rowsOf(text, '\0'))
    for (const row of rowsOf(cells[0], delimiter)) yield { ...row, line };
}

/** KIMMDY's tables are CSV too. */
export function isReactionTable(text: string): boolean {
  return /recipe[_ ]?steps.*(timespans|rates)|(timespans|rates).*recipe[_ ]?steps/i.test(
    text.slice(0, 2 ** 12),
  );
}

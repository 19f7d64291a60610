/** Delimited text as spreadsheets save it. It forgives spaces around quotes, and quotes within a bare cell. */

export interface Row {
  /** Where it starts, counted from 1. */
  line: number;
  /** Trimmed. */
  cells: string[];
  /** One of its cells opens a quote that never closes. */
  isUnclosed: boolean;
}

const LINE_END = /\r\n?|\n/g;

export function* rowsOf(text: string, delimiter: string): Generator<Row> {
  const bare = new RegExp(`[^${delimiter}\\r\\n]*`, 'y');
  let row: Row = { line: 1, cells: [], isUnclosed: false };
  for (let at = 0, line = 1; at <= text.length; at++) {
    while (text[at] === ' ') at++;
    const end = text[at] === '"' ? closingQuote(text, at) : at;
    const quoted = end > at ? text.slice(at + 1, end - 1).replaceAll('""', '"') : '';
    row.isUnclosed ||= end < 0;
    line += quoted.match(LINE_END)?.length ?? 0;
    bare.lastIndex = Math.max(at, end);
    row.cells.push((quoted + (bare.exec(text)?.[0] ?? '')).replace(/[\u200b\ufeff]/g, '').trim());
    at = bare.lastIndex;
    if (text[at] === delimiter) continue;
    yield row;
    if (text[at] === '\r' && text[at + 1] === '\n') at++;
    row = { line: ++line, cells: [], isUnclosed: false };
  }
}

/** The offset after it, or -1. */
function closingQuote(text: string, opening: number): number {
  let at = text.indexOf('"', opening + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at < 0 ? -1 : at + 1;
}

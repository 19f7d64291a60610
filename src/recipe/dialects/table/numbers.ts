/** Numbers as spreadsheets write them in different countries. */
import { type Measure, QUANTITY, UNITS, type WrittenUnit } from '../../quantities.js';

export type DecimalMark = '.' | ',';

/** One mark, which may part either thousands or decimals: 1,234. */
const AMBIGUOUS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = { '.': /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, ',': /^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/ };

/** The measure is known, so the letter case need not tell nm from nM. */
export function findUnit(symbol: string, measures: Measure[]): WrittenUnit | undefined {
  return UNITS.find(
    ({ spelling, measures: own }) => measures.includes(own) && new RegExp(spelling, 'iu').test(symbol),
  );
}

/** The one that a table's numbers show, if they agree. */
export function decimalMarkOf(cells: string[]): DecimalMark | undefined {
  const marks = new Set(cells.flatMap((cell) => markOf(tidy(QUANTITY.exec(cell)?.[1] ?? '')) ?? []));
  return marks.size === 1 ? [...marks][0] : undefined;
}

/** NaN if it is no number, and nothing if it could be two. */
export function parseFigure(written: string, tableMark: DecimalMark | undefined): number | undefined {
  const figure = tidy(written);
  const mark = AMBIGUOUS.test(figure) ? tableMark : (markOf(figure) ?? '.');
  if (!mark) return undefined;
  const ungrouped = GROUPED[mark].test(figure) ? figure.replaceAll(mark === '.' ? ',' : '.', '') : figure;
  return Number(ungrouped.replace(mark, '.'));
}

function tidy(figure: string): string {
  return figure.replace(/(?<=\d)['’\s](?=\d{3}(\D|$))/g, '').replace('−', '-');
}

function markOf(figure: string): DecimalMark | undefined {
  if (AMBIGUOUS.test(figure)) return undefined;
  if (GROUPED['.'].test(figure)) return '.';
  if (GROUPED[','].test(figure)) return ',';
  return figure.includes(',') ? ',' : figure.includes('.') ? '.' : undefined;
}

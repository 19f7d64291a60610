/** Reads KIMMDY's reaction CSV, also as spreadsheets save it, and lists every bad row. */
import { type Fault, InputError } from '../../input/fault.js';
import { Findings } from '../../input/findings.js';
import { describeValue } from '../../input/schema-fault.js';
import { ReactionRecipe } from '../recipe.js';
import { parseSteps } from '../steps.js';
import { CellError } from './cursor.js';
import { decodeCsv } from './decode.js';
import { type Column, checkHeader, columnNamed, findHeader } from './header.js';
import { readRates, readTimespans, type Spelt } from './lists.js';
import { type Cell, Records } from './records.js';

export interface CsvContent {
  recipes: ReactionRecipe[];
  /** The last row marked as picked. */
  pickedRow: number | null;
  warnings: Fault[];
}

/** Hears the fraction done, often. It may throw to stop the work. */
export type OnProgress = (fraction: number) => void;

/** Spreadsheets save booleans in their own language. */
const TRUE = /^(true|1|yes|wahr|vrai|verdadero|verdadeiro|vero|waar)$/i;
const FALSE = /^(false|0|no|falsch|faux|falso|onwaar|)$/i;
const EXCEL_CELL_LIMIT = 32_767;

export function readCsv(source: string | Uint8Array, onProgress?: OnProgress): CsvContent {
  if (typeof source !== 'string') checkHeader(source);
  const text = typeof source === 'string' ? source.replace(/^\uFEFF/, '') : decodeCsv(source);
  return new CsvReader(text).read(onProgress);
}

class CsvReader {
  private readonly text: string;
  private readonly records: Records;
  private readonly findings = new Findings();
  private readonly positions = new Map<Column, number>();
  private readonly recipes: ReactionRecipe[] = [];
  /** What has been said once and need not be said for every row. */
  private readonly mentioned = new Set<string | number>();
  private headings: Cell[] = [];
  private picked?: { row: number; cell: Cell };
  /** Most plugins give every row the same spans, which are then parsed and held once. */
  private lastSpans?: { text: string; spans: Spelt<[number, number]> };

  constructor(text: string) {
    const { offset, delimiter } = findHeader(text);
    this.text = text;
    this.records = new Records(text, delimiter, offset);
    const title = text.slice(0, offset).search(/[^\s,;|"]/);
    if (title >= 0)
      this.note(
        'warnings',
        { text: '', offset: title, isQuoted: false },
        'The text above the header is not read.',
      );
  }

  read(onProgress?: OnProgress): CsvContent {
    const { records, findings, recipes } = this;
    try {
      for (const record of records) {
        const cells = this.unwrap(record);
        if (this.headings.length === 0) this.readHeader(cells);
        else if (!cells.every(isBlank)) this.readRow(cells);
        onProgress?.(records.at / this.text.length);
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      findings.add('errors', error.faults[0]);
    }
    findings.throwIfFailed();
    return { recipes, pickedRow: this.picked?.row ?? null, warnings: findings.warnings };
  }

  /** A spreadsheet that expects another separator puts each line into one cell, and saves it so. */
  private unwrap(record: Cell[]): Cell[] {
    const [first] = record;
    if (!first.isQuoted || !record.slice(1).every(isBlank)) return record;
    const cells = this.records.split(first);
    if (cells.length < 3) return record;
    if (this.isFirstMention('wrapped'))
      this.note(
        'warnings',
        first,
        'Each line was saved as one quoted cell, and is read as the cells within it.',
      );
    return cells;
  }

  private readHeader(cells: Cell[]): void {
    this.headings = cells;
    for (const [position, cell] of cells.entries()) {
      const column = columnNamed(cell.text);
      if (column && this.positions.has(column)) this.note('errors', cell, `There are two ${column} columns.`);
      else if (column) this.positions.set(column, position);
    }
  }

  private readRow(cells: Cell[]): void {
    const [stepsCell, spansCell, ratesCell] = (['recipe_steps', 'timespans', 'rates'] as const).map(
      (column) => this.cellOf(cells, column),
    );
    const overflow = cells.slice(this.headings.length).find((cell) => !isBlank(cell));
    if (!stepsCell || !spansCell || !ratesCell || overflow) {
      const hint = overflow ? ' A cell that holds the separator must be in double quotes.' : '';
      const message = `The header has ${this.headings.length} cells and this row ${cells.length}.${hint}`;
      this.note('errors', overflow ?? cells[cells.length - 1], message);
      return;
    }
    if (ratesCell.text.length < 16 && columnNamed(ratesCell.text) === 'rates') {
      this.note('warnings', cells[0], 'This repeat of the header is not read.');
      return;
    }
    const steps = this.parse('recipe_steps', stepsCell, (text) =>
      parseSteps(text, (message, offset) => this.note('warnings', stepsCell, message, offset)),
    );
    const spans = this.parse('timespans', spansCell, (text) => this.readSpans(text));
    const rates = this.parse('rates', ratesCell, readRates);
    const pickedCell = this.cellOf(cells, 'picked');
    const isPicked = pickedCell && this.parse('picked', pickedCell, readBoolean);
    if (spans && rates && spans.values.length !== rates.values.length) {
      const counts = `${spans.values.length} and ${rates.values.length}`;
      this.note('errors', ratesCell, `timespans and rates must be equally long; they hold ${counts}.`);
    } else if (steps && spans && rates) {
      const spellings = rates.spellings.some(Boolean)
        ? rates.spellings.map((spelling, span) => spelling | spans.spellings[span])
        : spans.spellings;
      this.mentionUnread(cells);
      this.recipes.push(new ReactionRecipe(steps, rates.values, spans.values, spellings));
      if (isPicked) this.pickLast(pickedCell);
    }
  }

  private readSpans(text: string): Spelt<[number, number]> {
    if (this.lastSpans?.text !== text) this.lastSpans = { text, spans: readTimespans(text) };
    return this.lastSpans.spans;
  }

  private pickLast(cell: Cell): void {
    const { picked, recipes } = this;
    const row = recipes.length - 1;
    if (picked && !recipes[picked.row].hasStepsOf(recipes[row]))
      this.note('warnings', picked.cell, 'A later row with other steps is also picked. The last one counts.');
    this.picked = { row, cell };
  }

  private mentionUnread(cells: Cell[]): void {
    const index = this.cellOf(cells, 'index');
    const row = this.recipes.length;
    if (index && Number(index.text) !== row && this.isFirstMention('index')) {
      const message = `The index ${describeValue(index.text)} is not kept: rows count from 0, and this is row ${row}.`;
      this.note('warnings', index, message);
    }
    if (this.headings.length === this.positions.size) return;
    const known = [...this.positions.values()];
    for (const [position, heading] of this.headings.slice(0, cells.length).entries()) {
      if (known.includes(position) || isBlank(cells[position]) || !this.isFirstMention(position)) continue;
      const name = isBlank(heading) ? position + 1 : describeValue(heading.text);
      this.note('warnings', heading, `Column ${name} is not read.`);
    }
  }

  private isFirstMention(topic: string | number): boolean {
    return this.mentioned.size < this.mentioned.add(topic).size;
  }

  private cellOf(cells: Cell[], column: Column): Cell | undefined {
    const position = this.positions.get(column);
    return position === undefined ? undefined : cells[position];
  }

  private parse<T>(column: Column, cell: Cell, read: (text: string) => T): T | undefined {
    try {
      return read(cell.text);
    } catch (error) {
      if (!(error instanceof CellError)) throw error;
      const wasCut = Math.abs(cell.text.length - EXCEL_CELL_LIMIT) < 16;
      const hint = wasCut
        ? ` Excel cuts cells at ${EXCEL_CELL_LIMIT} characters: use the original file.`
        : '';
      this.note('errors', cell, `${column}: ${error.message}${hint}`, error.offset);
      return undefined;
    }
  }

  private note(list: 'errors' | 'warnings', cell: Cell, message: string, within = 0): void {
    this.findings.add(list, { path: '', message, ...this.records.locate(cell, within) });
  }
}

function isBlank({ text }: Cell): boolean {
  return !/\S/.test(text);
}

function readBoolean(text: string): boolean {
  if (FALSE.test(text.trim())) return false;
  if (TRUE.test(text.trim())) return true;
  throw new CellError(`Expected True or False; found ${describeValue(text)}.`, 0);
}

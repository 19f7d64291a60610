import { pointer } from '../../../input/fault.js';
import type { Reporter } from '../../../input/reporter.js';
import { describeValue } from '../../../input/schema-fault.js';
import { type Measure, QUANTITY } from '../../quantities.js';
import type { Columns } from './columns.js';
import { measuresOf, type Role } from './headings.js';
import { type DecimalMark, findUnit, parseFigure } from './numbers.js';

/** What holds for every row of a table. */
export interface Layout {
  columns: Columns;
  /** As its numbers show. */
  decimalMark: DecimalMark | undefined;
  delimiter: string;
}

const ABSENT = /^([-–—]|n\/a|#n\/a|na|nan|null|none)$/i;
const YES = /^(yes|y|true|t|x|1(\.0)?|surface|membrane|✓|✔|wahr|ja|vrai|oui|verdadero|s[ií]|vero|waar)$/i;
const NO = /^(no|n|false|f|0(\.0)?|interior|falsch|nein|faux|non|falso|onwaar)$/i;

/** One row's values, by role. Each is absent if its cell is empty, or once its fault has been reported. */
export class Cells {
  readonly reporter: Reporter;
  private readonly cells: string[];
  private readonly layout: Layout;

  constructor(cells: string[], layout: Layout, reporter: Reporter) {
    this.cells = cells;
    this.layout = layout;
    this.reporter = reporter;
  }

  has(role: Role): boolean {
    return this.layout.columns[role] !== undefined;
  }

  pathOf(role: Role): string {
    return pointer('', this.layout.columns[role]?.heading ?? role);
  }

  text(role: Role): string | undefined {
    const written = this.cells[this.layout.columns[role]?.index ?? -1] ?? '';
    // Full-width digits and letters are the plain ones, but a name stays as it looks.
    const cell = written.normalize(role === 'name' || role === 'structure' ? 'NFC' : 'NFKC');
    // Neuraminidase is called NA.
    return cell === '' || (role !== 'name' && ABSENT.test(cell)) ? undefined : cell;
  }

  flag(role: Role): boolean | undefined {
    const text = this.text(role) ?? 'no';
    return YES.test(text) || (NO.test(text) ? false : this.refuse(role, 'Expected yes or no'));
  }

  number(role: Role): number | undefined {
    return this.quantity(role)?.value;
  }

  /** In the unit that recipes use for its measure, which is absent if neither the cell nor the heading gives one. */
  quantity(role: Role): { value: number; measure?: Measure } | undefined {
    const text = this.text(role);
    if (text === undefined) return undefined;
    const [, figure = 'NaN', symbol] = QUANTITY.exec(text) ?? [];
    const unit = symbol ? findUnit(symbol.trim(), measuresOf(role)) : this.layout.columns[role]?.unit;
    const value = parseFigure(figure, this.layout.decimalMark ?? this.likelyMark(role, figure));
    if (value === undefined) {
      const readings = [figure.replace(/[.,]/, ''), `${figure.replace(',', '.')}0`];
      return this.refuse(role, `Write ${readings.join(' or ')}, since this could be either`);
    }
    if (!Number.isFinite(value) || (symbol && !unit)) return this.refuse(role, 'Expected a number');
    return { value: Number((value * (unit?.factor ?? 1)).toPrecision(15)), measure: unit?.measures };
  }

  /** Its numbers are parted by semicolons or spaces, or else by commas. */
  triple(role: Role): number[] | undefined {
    const text = this.text(role)?.replace(/^[[(]\s*|\s*[\])]$/g, '');
    if (text === undefined) return undefined;
    const parts = [/;/, /,?\s+/, /,/].map((gap) => text.split(gap)).find(({ length }) => length === 3);
    const numbers = parts?.map((part) => (part.trim() === '' ? Number.NaN : Number(part.replace(',', '.'))));
    if (!numbers?.every(Number.isFinite)) return this.refuse(role, 'Expected three numbers, as in "0,0,1"');
    return numbers.map((value) => value * (this.layout.columns[role]?.unit?.factor ?? 1));
  }

  refuse(role: Role, expectation: string): undefined {
    this.reporter.error(this.pathOf(role), `${expectation}; found ${describeValue(this.text(role))}.`);
    this.reporter.discard(this.pathOf(role));
    return undefined;
  }

  /** For a figure such as 1,234, in a table whose other numbers give no sign. */
  private likelyMark(role: Role, figure: string): DecimalMark | undefined {
    const { delimiter } = this.layout;
    if (figure.includes(',')) return role === 'count' && delimiter === ',' ? '.' : undefined;
    return role === 'count' || delimiter === ';' ? undefined : '.';
  }
}

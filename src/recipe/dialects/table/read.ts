/** A table with a row per ingredient, rewritten as format 1.0. Faults give the row's line and the column's heading. */
import { InputError, pointer } from '../../../input/fault.js';
import type { Findings } from '../../../input/findings.js';
import type { JsonObject } from '../../../input/json.js';
import { positionsIn } from '../../../input/lines.js';
import { Reporter } from '../../../input/reporter.js';
import { ENCODING_GUESSED, readText } from '../../../input/text.js';
import { baseName } from '../../assets/location.js';
import type { Located } from '../../document.js';
import { overLimit } from '../../limits.js';
import type { InputFile } from '../../submission.js';
import { freeName } from '../names.js';
import { Rewrite } from '../rewrite.js';
import { Cells } from './cells.js';
import { AMOUNT_ROLES, type Columns, chooseColumns } from './columns.js';
import { findHeader, type Header, tableRows } from './header.js';
import { toIngredient } from './ingredient.js';
import { decimalMarkOf } from './numbers.js';
import { type Place, placesOf } from './places.js';
import type { Row } from './rows.js';

/** The root or a compartment, in format 1.0. */
interface Compartment {
  compartments: Record<string, Compartment | undefined>;
  interior: { ingredients: JsonObject };
  surface: { ingredients: JsonObject };
}

const NO_HEADER =
  'This is not JSON or XML, and as a table it has no header with a "name" or a "structure". Expected a row of headings such as name,structure,count.';

export function readTable(
  { name: file, bytes }: InputFile,
  findings: Findings,
  mostRows: number,
): Located<JsonObject> {
  const atLine = (line: number): Reporter =>
    new Reporter(findings, (path, message) => ({ path, message, ...(file !== undefined && { file }), line }));
  const { text, guessedAt } = readText(bytes);
  if (guessedAt !== undefined)
    atLine(positionsIn(text)(guessedAt).line).warn('', ENCODING_GUESSED, 'encoding-guessed');
  const header = findHeader(text);
  if (!header) throw new InputError('unreadable', [atLine(1).locate('', NO_HEADER)]);
  const top = atLine(header.row.line);
  const columns = chooseColumns(header.headings, top);
  findings.throwIfFailed();

  const rows: Row[] = [];
  for (const row of tableRows(text, header)) {
    if (row.line > header.lastLine && holdsValues(row, header, columns, atLine(row.line))) rows.push(row);
    if (rows.length > mostRows) throw overLimit('rows', mostRows, atLine(row.line).locate('', ''), 'members');
  }
  const numeric = [...AMOUNT_ROLES, 'radius', 'molecular_weight'] as const;
  const decimalMark = decimalMarkOf(
    rows.flatMap(({ cells }) => numeric.map((role) => cells[columns[role]?.index ?? -1] ?? '')),
  );
  const layout = { columns, decimalMark, delimiter: header.delimiter };
  const recipe = toRecipe(
    rows.map(({ cells, line }) => new Cells(cells, layout, atLine(line))),
    top,
  );
  if (rows.length === 0 && findings.errors.length === 0)
    top.error('', 'The table has no rows below its header.');
  findings.throwIfFailed();
  return recipe;
}

/** False for an empty row, a comment, the header again, a footnote, a total, or one that is reported as broken. */
function holdsValues(
  { cells, isUnclosed }: Row,
  { row: header }: Header,
  columns: Columns,
  reporter: Reporter,
): boolean {
  const filled = cells.filter(Boolean);
  if (filled.length === 0 || cells[0].startsWith('```') || cells.join() === header.cells.join()) return false;
  if (/^#(?![\da-f]{3,6}$)/i.test(cells[0]) || filled.length === 1 || /^(totals?|sum):?$/i.test(filled[0])) {
    reporter.warn(
      '',
      `"${filled[0].slice(0, 60)}" is taken for a remark, so its row is left out.`,
      'left-out',
    );
    return false;
  }
  const width = cells.findLastIndex(Boolean) + 1;
  if (!isUnclosed && width <= header.cells.length) return true;
  const shifted = `This row has ${width} cells and the header ${header.cells.length}, so its values may be in the wrong columns.`;
  if (isUnclosed) reporter.error('', 'A quote in this row is never closed.');
  else if (AMOUNT_ROLES.some((role) => cells[columns[role]?.index ?? -1]))
    reporter.error('', `${shifted} Put a cell that holds the separator in double quotes.`);
  else
    reporter.warn('', `${shifted} As it stands it has no count, so "${filled[0]}" is left out.`, 'left-out');
  return false;
}

function toRecipe(rows: Cells[], header: Reporter): Located<JsonObject> {
  const target = new Reporter(header.findings, (_path, message) => header.locate('', message));
  const root = emptyCompartment();
  for (const [index, place] of placesOf(rows).entries()) {
    const cells = rows[index];
    const { ingredients, path } = regionAt(place, root, cells, target);
    const name =
      cells.text('name') ?? baseName(cells.text('structure') ?? '').replace(/(\.\w+)?(\.gz)?$/, '');
    if (name === '') cells.reporter.error(cells.pathOf('name'), 'This row needs a name.');
    const key = freeName(name, ingredients);
    if (key !== name)
      cells.reporter.warn(
        cells.pathOf('name'),
        `"${name}" is in an earlier row too. Both are packed, this one as "${key}".`,
        'amounts-added',
      );
    ingredients[key] = toIngredient(name, cells, new Rewrite(cells.reporter, target, pointer(path, key)));
  }
  const value = { recipe: { name: 'table' }, cytoplasme: root.interior, compartments: root.compartments };
  return { value, reporter: target };
}

/** A compartment is made, and reports, at the first row that names it. */
function regionAt(
  { compartments, isOnSurface }: Place,
  root: Compartment,
  cells: Cells,
  target: Reporter,
): { ingredients: JsonObject; path: string } {
  let [owner, path] = [root, ''];
  for (const name of compartments) {
    path = pointer(path, 'compartments', name);
    if (!owner.compartments[name]) {
      const cell = new Reporter(target.findings, (_path, message) =>
        cells.reporter.locate(cells.pathOf('compartment'), message),
      );
      target.moved(path, cell, '');
    }
    owner = owner.compartments[name] ??= emptyCompartment();
  }
  const region = isOnSurface ? 'surface' : 'interior';
  return {
    ingredients: owner[region].ingredients,
    path: `${path}/${path ? region : 'cytoplasme'}/ingredients`,
  };
}

function emptyCompartment(): Compartment {
  return {
    compartments: Object.create(null),
    interior: { ingredients: Object.create(null) },
    surface: { ingredients: Object.create(null) },
  };
}

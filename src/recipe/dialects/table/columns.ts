import { pointer } from '../../../input/fault.js';
import type { Reporter } from '../../../input/reporter.js';
import type { WrittenUnit } from '../../quantities.js';
import { firstFew } from '../names.js';
import { measuresOf, type Reading, ROLES, type Role, readHeading } from './headings.js';
import { findUnit } from './numbers.js';

export interface Column extends Reading {
  index: number;
  heading: string;
  /** The one that its heading gives. */
  unit?: WrittenUnit;
}

export type Columns = Partial<Record<Role, Column>>;

export const AMOUNT_ROLES: Role[] = ['count', 'molarity', 'mass_concentration', 'volume_fraction'];

/** Says what it guessed and what it left out, and asks where two columns fit one role. `reporter` is the header's. */
export function chooseColumns(headings: string[], reporter: Reporter): Columns {
  const candidates = headings.flatMap((heading, index) => {
    const reading = readHeading(heading);
    return reading ? [{ ...reading, index, heading }] : [];
  });
  const columns: Columns = {};
  for (const role of ROLES) {
    const [best, rival] = candidates
      .filter((column) => column.role === role)
      .sort((a, b) => a.doubt - b.doubt);
    if (!best) continue;
    columns[role] = { ...best, unit: unitOf(best, reporter) };
    // Two synonyms for one role are ambiguous, except for the name, where either will do.
    if (rival && (rival.doubt === best.doubt || (rival.doubt < 1 && role !== 'name'))) {
      const message = `Which column is the ${role}: "${best.heading}" or "${rival.heading}"? Head it "${role}", and delete the other or head it "note".`;
      reporter.error(pointer('', rival.heading), message);
    }
  }
  if (!AMOUNT_ROLES.some((role) => columns[role]))
    reporter.error(
      '',
      `Which column says how many copies? Head it "count" or "molarity". There are ${firstFew(headings, 20)}.`,
    );

  const chosen = Object.values(columns).sort((a, b) => a.index - b.index);
  const guesses = chosen
    .filter(({ doubt }) => doubt > 0)
    .map(({ heading, role }) => `"${heading}" as ${role}`);
  if (guesses.length > 0)
    reporter.warn('', `These columns were guessed: ${guesses.join(', ')}.`, 'columns-guessed');
  const unused = headings.filter(
    (heading, at) => heading !== '' && !chosen.some(({ index }) => index === at),
  );
  if (unused.length > 0)
    reporter.warn('', `These columns are not used: ${firstFew(unused, 20)}.`, 'unused-columns');
  return columns;
}

/** As in `radius (nm)` and `conc_mM`. */
function unitOf({ role, heading }: Column, reporter: Reporter): WrittenUnit | undefined {
  const measures = measuresOf(role);
  const words = heading
    .split(/[\s_,()[\]]+/)
    .filter(Boolean)
    .slice(1);
  const unit = words.map((word) => findUnit(word, measures)).findLast(Boolean);
  if (!unit && measures.length > 0 && /[([]\s*\S+\s*[)\]]/.test(heading))
    reporter.error(pointer('', heading), `The unit in "${heading}" is not one for a ${role}.`);
  return unit;
}

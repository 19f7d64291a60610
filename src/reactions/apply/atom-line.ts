/** Reads and edits a line of `[ atoms ]`. */
import type { AtomLine } from '../../gromacs/molecule.js';
import { invalid } from '../../input/fault.js';
import { checkKeys } from '../../input/options.js';
import type { Atom, AtomChanges } from './topology.js';

const WORD = {
  expected: 'a word without spaces',
  fits: (value: unknown) => typeof value === 'string' && /^[^\s;]+$/.test(value),
};
const NUMBER = { expected: 'a finite number', fits: Number.isFinite };

const COLUMNS = [
  { key: 'type', column: 1, ...WORD },
  { key: 'residueNumber', column: 2, expected: 'a whole number', fits: Number.isSafeInteger },
  { key: 'residue', column: 3, ...WORD },
  { key: 'name', column: 4, ...WORD },
  { key: 'charge', column: 6, ...NUMBER },
  { key: 'mass', column: 7, ...NUMBER },
] as const;

export function atomFrom(id: number, { fields }: AtomLine): Atom {
  const [, type, residueNumber, residue, name, , charge, mass] = fields;
  const numberOf = (text?: string): number | null => (Number.isFinite(Number(text)) ? Number(text) : null);
  return {
    id,
    type,
    residueNumber: Number.parseInt(residueNumber, 10),
    residue,
    name,
    charge: numberOf(charge),
    mass: numberOf(mass),
  };
}

/** The fields of the line once the changes are made. */
export function changedFields(id: number, line: AtomLine, changes: AtomChanges): string[] {
  checkKeys(
    changes,
    COLUMNS.map(({ key }) => key),
  );
  const fields = [...line.fields];
  const atom = atomFrom(id, line);
  for (const { key, column, expected, fits } of COLUMNS) {
    const value = changes[key];
    if (value === undefined || value === atom[key]) continue;
    if (!fits(value)) throw invalid(`Expected ${expected}; found ${JSON.stringify(value)}.`, `/${key}`);
    if (column > fields.length) throw invalid(`The line of atom ${id} lacks the columns before its ${key}.`);
    fields[column] = String(value);
  }
  return fields;
}

/** Keeps the line's comment, and its columns where the new fields fit them. */
export function writeFields(atom: AtomLine, fields: string[]): void {
  if (fields.join() === atom.fields.join()) return;
  const rest = /[ \t]*(;.*|[\r\n]*)$/s.exec(atom.line.text)?.[0] ?? '';
  const columns = atom.line.text.slice(0, atom.line.text.length - rest.length).match(/\s*\S+/g) ?? [];
  const written = fields.map((field, index) =>
    `${index > 0 ? ' ' : ''}${field}`.padStart(columns[index]?.length ?? 10),
  );
  atom.fields = fields;
  atom.line.text = written.join('') + rest;
}

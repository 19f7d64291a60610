/** Reads the molecule types and the `[ molecules ]` of a topology, a preprocessed line at a time. */
import { refusal } from '../input/fault.js';
import { describeValue } from '../input/schema-fault.js';
import { atomColumns, type MoleculeType } from './molecule.js';
import { preprocess, type Statement } from './preprocess.js';
import { faultAt, type Line, type SourceFile } from './source.js';

/** A line of `[ molecules ]`. */
export interface Entry {
  name: string;
  count: number;
  line: Line;
  /** Absent when it is defined in a file that was not given. */
  type?: MoleculeType;
}

export interface ParsedTopology {
  types: MoleculeType[];
  entries: Entry[];
  /** The header before which a further molecule type can be defined. */
  systemHeader: Line;
}

interface Place {
  section: string;
  molecule?: MoleculeType;
}

const SYSTEM_SECTIONS = ['system', 'molecules', 'intermolecular_interactions'];
const WHOLE = /^\+?\d{1,15}$/;

export function parseTopology(top: SourceFile, includes: SourceFile[]): ParsedTopology {
  const parser = new Parser();
  for (const statement of preprocess(top, includes)) parser.read(statement);
  const { types, entries, systemHeader } = parser;
  if (systemHeader && entries.length > 0) return { types, entries, systemHeader };
  const message = 'There are no [ molecules ]. Is this the .top of a system?';
  throw refusal('invalid', message, { file: top.name });
}

class Parser {
  readonly types: MoleculeType[] = [];
  readonly entries: Entry[] = [];
  systemHeader?: Line;
  private place: Place = { section: '' };
  /** For each open conditional, where to return to if it is inactive. */
  private readonly suspended: (Place | undefined)[] = [];
  /** How many conditionals are around the current molecule. */
  private depth = 0;
  /** An include that was not given may have begun another molecule, which then owns what is conditional. */
  private isSealed = false;

  read(statement: Statement): void {
    const { kind, code, line, isActive, conditions } = statement;
    if (kind === 'branch') this.suspended.push(isActive ? undefined : this.place);
    else if (kind === 'join') this.place = this.suspended.pop() ?? this.place;
    else if (kind === 'absent' && isActive) this.isSealed = true;
    else if (kind === 'absent' && !this.isSealed) this.place.molecule?.absentIncludes.push(code);
    else if (kind === 'code' && code.startsWith('[')) this.readHeader(statement);
    else if (kind === 'code') this.readData(statement);

    const { molecule } = this.place;
    const canEnd = (kind === 'code' || /^#\s*endif/.test(code)) && conditions.length === this.depth;
    if (molecule && canEnd && !this.isSealed && line.file === molecule.end.file) molecule.end = line;
  }

  private readHeader({ code, line, isActive }: Statement): void {
    if (isActive && !code.includes(']')) throw faultAt(line, 'This section header has no closing "]".');
    const section = code
      .slice(1)
      .split(']')[0]
      .trim()
      .toLowerCase()
      .replace(/^dummies/, 'virtual_sites');
    const isSystem = SYSTEM_SECTIONS.includes(section);
    if (isSystem && isActive) this.systemHeader ??= line;
    this.place = {
      section,
      molecule: isSystem || section === 'moleculetype' ? undefined : this.place.molecule,
    };
  }

  private readData(statement: Statement): void {
    const { code, line, isActive, conditions } = statement;
    const { section, molecule } = this.place;
    const fields = code.split(/\s+/);
    if (molecule && section !== 'atoms') {
      if (isActive || !this.isSealed) this.readTerm(molecule, fields, statement);
    } else if (!isActive) return;
    else if (molecule) {
      const id = molecule.atoms.length + 1;
      if (fields.length < 5)
        throw faultAt(line, 'An atom needs a number, type, residue number, residue and name.');
      if (Number(fields[0]) !== id)
        throw faultAt(line, `Expected atom ${id}; found ${describeValue(fields[0])}.`);
      molecule.atoms.push({ fields, line, terms: [] });
    } else if (section === 'moleculetype') {
      const [name, excludedBonds] = this.nameAndNumber(fields, line, 'nrexcl');
      if (this.types.some((type) => type.name === name)) throw faultAt(line, `${name} is defined twice.`);
      const type = { name, excludedBonds, atoms: [], terms: [], end: line, absentIncludes: [] };
      this.types.push(type);
      this.place = { section: '', molecule: type };
      this.depth = conditions.length;
      this.isSealed = false;
    } else if (section === 'molecules') {
      const [name, count] = this.nameAndNumber(fields, line, 'a count');
      const type =
        this.types.find((type) => type.name === name) ??
        this.types.find((type) => type.name.toLowerCase() === name.toLowerCase());
      if (type?.atoms.length === 0) throw faultAt(line, `${name} has no [ atoms ].`);
      if (count > 0) this.entries.push({ name, count, line, type });
    }
  }

  private readTerm(
    molecule: MoleculeType,
    fields: string[],
    { line, isActive, conditions }: Statement,
  ): void {
    const { section } = this.place;
    const written = atomColumns(section, fields).map((column) => fields[column] ?? '');
    const wrong = written.find((atom) => !WHOLE.test(atom) || !molecule.atoms[Number(atom) - 1]);
    if (wrong !== undefined) {
      if (!isActive) return;
      const range = `an atom of ${molecule.name}, from 1 to ${molecule.atoms.length}`;
      throw faultAt(
        line,
        `[ ${section} ]: expected ${range}; found ${wrong ? describeValue(wrong) : 'nothing'}.`,
      );
    }
    const atoms = written.map(Number);
    const term = { section, fields, atoms, line, conditions: conditions.slice(this.depth), isActive };
    molecule.terms.push(term);
    for (const atom of new Set(atoms)) molecule.atoms[atom - 1].terms.push(term);
  }

  private nameAndNumber([name, number]: string[], line: Line, what: string): [string, number] {
    if (!WHOLE.test(number ?? '')) throw faultAt(line, `Expected a name and ${what}.`);
    return [name, Number(number)];
  }
}

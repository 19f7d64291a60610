import type { Coordinates } from '../../gromacs/coordinates.js';
import { type Block, type Layout, layOut } from '../../gromacs/layout.js';
import {
  atomColumns,
  functionOf,
  kindOf,
  type MoleculeType,
  parametersOf,
  row,
  type TermLine,
} from '../../gromacs/molecule.js';
import { type ParsedTopology, parseTopology } from '../../gromacs/parse.js';
import type { Line, SourceFile } from '../../gromacs/source.js';
import { invalid } from '../../input/fault.js';
import { mergeMolecules } from './merge.js';
import type { Atom, AtomChanges, Term, Topology } from './topology.js';

/** One copy of a molecule. Adding `shift` to an atom's number in it gives the id. */
interface Copy {
  block: Block;
  type: MoleculeType;
  shift: number;
}

const ATOM_COLUMNS = { type: 1, charge: 6, mass: 7 };

/** The topology's files with their coordinates: edits the text, and keeps account of what changed. */
export class System implements Topology {
  /** Net of each other: a term that was removed and added again is in neither. */
  readonly added: Term[] = [];
  readonly removed: Term[] = [];
  readonly notes: string[] = [];
  private readonly top: SourceFile;
  private readonly includes: SourceFile[];
  private readonly coordinates: Coordinates;
  /** For each molecule and kind of term, the line after which new ones go. */
  private readonly anchors = new Map<string, Line>();
  private parsed: ParsedTopology;
  private layout: Layout;

  constructor(top: SourceFile, includes: SourceFile[], coordinates: Coordinates) {
    this.top = top;
    this.includes = includes;
    this.coordinates = coordinates;
    this.parsed = parseTopology(top, includes);
    this.layout = layOut(this.parsed.entries, coordinates);
    const { origin } = this.layout;
    if (origin > 0)
      this.notes.push(`Solvent or ions come first, so id 1 is atom ${origin + 1} of the coordinates.`);
  }

  /** Where an atom is among the coordinates. */
  indexOf(id: number): number {
    const { origin } = this.layout;
    const count = this.coordinates.count - origin;
    if (!Number.isInteger(id) || id < 1 || id > count)
      throw invalid(`There is no atom ${id}: ids run from 1 to ${count}.`);
    return origin + id - 1;
  }

  atom(id: number): Atom {
    const { type, shift } = this.copyOf(id);
    const [, atomType, residueNumber, residue, name, , charge, mass] = type.atoms[id - shift - 1].fields;
    const numberOf = (text?: string): number | null => (Number.isFinite(Number(text)) ? Number(text) : null);
    return {
      id,
      type: atomType,
      residueNumber: Number.parseInt(residueNumber, 10),
      residue,
      name,
      charge: numberOf(charge),
      mass: numberOf(mass),
    };
  }

  setAtom(id: number, changes: AtomChanges): void {
    const { type, shift } = this.isolate([id]);
    const { fields, line } = type.atoms[id - shift - 1];
    for (const [name, column] of Object.entries(ATOM_COLUMNS)) {
      const value = changes[name as keyof AtomChanges];
      if (value === undefined) continue;
      if (column > fields.length)
        throw invalid(`The line of atom ${id} lacks the columns before its ${name}.`);
      fields[column] = String(value);
    }
    line.text = row(fields) + (/[ \t]?;.*|[\r\n]+$/s.exec(line.text)?.[0] ?? '');
  }

  termsOf(id: number): Term[] {
    const { type, shift } = this.copyOf(id);
    return type.atoms[id - shift - 1].terms.map((term) => termFrom(term, shift));
  }

  addTerm({ section, atoms: ids, parameters }: Term): void {
    const term = { section, atoms: [...ids], parameters };
    const rest = parameters.split(/\s+/).filter(Boolean);
    if (
      atomColumns(section, [...ids.map(String), ...rest]).join() !== [...ids.keys()].join() ||
      ids.length === 0
    )
      throw invalid(`[ ${section} ] takes no term of ${ids.length} atoms.`);
    const { type, shift } = this.isolate(ids);
    const atoms = ids.map((id) => id - shift);
    const fields = [...atoms.map(String), ...rest];
    const anchor = this.anchorFor(type, term);
    const line = anchor.file.insertAfter(anchor, row(fields));
    const termLine = { section, fields, atoms, line, conditions: [], isActive: true };
    for (const atom of new Set(atoms)) type.atoms[atom - 1].terms.push(termLine);
    account(term, this.added, this.removed);
  }

  removeTerm(term: Term): void {
    const { type, shift } = this.isolate(term.atoms);
    const found = type.atoms[term.atoms[0] - shift - 1].terms.find((other) =>
      isSame(termFrom(other, shift), term),
    );
    if (!found)
      throw invalid(`[ ${term.section} ] has no term ${term.atoms.join('-')} with "${term.parameters}".`);
    found.line.text = '';
    for (const atom of new Set(found.atoms)) {
      const { terms } = type.atoms[atom - 1];
      terms.splice(terms.indexOf(found), 1);
    }
    account(term, this.removed, this.added);
  }

  /** The function number that the atom's molecule uses most for a kind of term, since force fields differ. */
  usualFunction(id: number, kind: string): number | undefined {
    const counts = new Map<number, number>();
    for (const term of this.copyOf(id).type.terms) {
      const parameters = term.isActive && term.section === kind ? parametersOf(term) : undefined;
      if (parameters === undefined || kindOf(term.section, parameters) !== kind) continue;
      counts.set(functionOf(parameters), (counts.get(functionOf(parameters)) ?? 0) + 1);
    }
    return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
  }

  areInOneMolecule(id: number, other: number): boolean {
    const { type, shift } = this.copyOf(id);
    return other > shift && other <= shift + type.atoms.length;
  }

  /** Sees to it that the atoms are in one molecule, of a type that no other copy shares. */
  isolate(ids: number[]): Copy {
    const [copy, ...others] = ids.map((id) => this.copyOf(id));
    const { blocks } = this.layout;
    const isShared =
      copy.block.count > 1 || blocks.some((block) => block !== copy.block && block.type === copy.type);
    if (!isShared && others.every(({ block }) => block === copy.block)) return copy;

    const indices = ids.map((id) => this.indexOf(id)).sort((a, b) => a - b);
    this.notes.push(...mergeMolecules(this.parsed, blocks, indices[0], indices[indices.length - 1]));
    for (const file of [this.top, ...this.includes]) file.reload();
    this.anchors.clear();
    this.parsed = parseTopology(this.top, this.includes);
    this.layout = { ...layOut(this.parsed.entries, this.coordinates), origin: this.layout.origin };
    return this.copyOf(ids[0]);
  }

  private copyOf(id: number): Copy {
    const index = this.indexOf(id);
    const block = this.layout.blocks.find(({ start, end }) => index >= start && index < end);
    if (block)
      return { block, type: block.type, shift: id - 1 - ((index - block.start) % block.type.atoms.length) };
    const names = new Set(this.parsed.entries.filter(({ type }) => !type).map(({ name }) => name));
    throw invalid(
      `Atom ${id} is in a molecule that is not defined (${[...names].join(', ')}). Include its .itp file.`,
    );
  }

  private anchorFor(type: MoleculeType, { section, parameters }: Term): Line {
    const kind = kindOf(section, parameters);
    const key = `${type.name} ${kind}`;
    let anchor = this.anchors.get(key);
    anchor ??= type.terms.findLast(
      (term) =>
        term.section === section &&
        term.conditions.length === 0 &&
        kindOf(section, parametersOf(term)) === kind,
    )?.line;
    anchor ??= type.end.file.startSection(type.end, section);
    this.anchors.set(key, anchor);
    return anchor;
  }
}

function termFrom(term: TermLine, shift: number): Term {
  return {
    section: term.section,
    atoms: term.atoms.map((atom) => atom + shift),
    parameters: parametersOf(term),
    ...(!term.isActive && { inactiveUnder: term.conditions.join(', ') }),
  };
}

function isSame(a: Term, b: Term): boolean {
  const isAlike =
    a.section === b.section && a.parameters === b.parameters && a.inactiveUnder === b.inactiveUnder;
  return isAlike && a.atoms.join() === b.atoms.join();
}

function account(term: Term, list: Term[], opposite: Term[]): void {
  const reversed = { ...term, atoms: term.atoms.toReversed() };
  const undone = opposite.findIndex((other) => isSame(other, term) || isSame(other, reversed));
  if (undone >= 0) opposite.splice(undone, 1);
  else list.push(term);
}

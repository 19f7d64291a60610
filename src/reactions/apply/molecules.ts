import type { Coordinates } from '../../gromacs/coordinates.js';
import { type Block, type Layout, layOut } from '../../gromacs/layout.js';
import {
  type AtomLine,
  bondedAtoms,
  type MoleculeType,
  parametersOf,
  type TermLine,
} from '../../gromacs/molecule.js';
import { type ParsedTopology, parseTopology } from '../../gromacs/parse.js';
import type { SourceFile } from '../../gromacs/source.js';
import { invalid } from '../../input/fault.js';
import { atomFrom } from './atom-line.js';
import type { Atom, Term } from './topology.js';

/** One copy of a molecule. Adding `shift` to an atom's number in it gives the id. */
export interface Copy {
  block: Block;
  type: MoleculeType;
  shift: number;
}

export function idsOf({ type, shift }: Copy): number[] {
  return type.atoms.map((_, index) => shift + index + 1);
}

export function termFrom(term: TermLine, shift: number): Term {
  return {
    section: term.section,
    atoms: term.atoms.map((atom) => atom + shift),
    parameters: parametersOf(term),
    ...(!term.isActive && { inactiveUnder: term.conditions.join(', ') }),
  };
}

/** The atoms and terms of a topology, by the ids that a recipe uses. */
export class Molecules {
  readonly top: SourceFile;
  readonly includes: SourceFile[];
  readonly coordinates: Coordinates;
  parsed: ParsedTopology;
  layout: Layout;
  /** For each type, the atoms of each residue. Cleared when an atom changes residue. */
  protected readonly residues = new Map<MoleculeType, Map<string, number[]>>();

  constructor(top: SourceFile, includes: SourceFile[], coordinates: Coordinates) {
    this.top = top;
    this.includes = includes;
    this.coordinates = coordinates;
    this.parsed = parseTopology(top, includes);
    this.layout = layOut(this.parsed.entries, coordinates);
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
    return atomFrom(id, this.lineOf(id));
  }

  termsOf(id: number): Term[] {
    const { shift } = this.copyOf(id);
    return this.lineOf(id).terms.map((term) => termFrom(term, shift));
  }

  readonly bondedTo = (id: number): number[] => {
    const { type, shift } = this.copyOf(id);
    return bondedAtoms(type, id - shift).map((atom) => atom + shift);
  };

  /** The virtual sites that are built on an atom first. */
  sitesOn(id: number): number[] {
    const { shift } = this.copyOf(id);
    return this.lineOf(id)
      .terms.filter(
        ({ section, atoms, isActive }) =>
          isActive && atoms[1] + shift === id && section.startsWith('virtual_sites'),
      )
      .map(({ atoms }) => atoms[0] + shift);
  }

  /** Whether it is an oxygen that `[ settles ]`, or a constraint between them, ties to the two atoms after it. */
  isRigidWater(id: number): boolean {
    const has = (atom: number, section: string, partner: number): boolean =>
      this.termsOf(atom).some(
        (term) => term.section === section && !term.inactiveUnder && term.atoms.includes(partner),
      );
    if (
      this.bondedTo(id)
        .toSorted((a, b) => a - b)
        .join() !== `${id + 1},${id + 2}`
    )
      return false;
    return (
      has(id, 'settles', id) || (this.atom(id).name.startsWith('O') && has(id + 1, 'constraints', id + 2))
    );
  }

  residueOf(id: number): number[] {
    const { type, shift } = this.copyOf(id);
    let residues = this.residues.get(type);
    if (!residues) {
      residues = new Map();
      for (const [index, atom] of type.atoms.entries()) {
        const members = residues.get(residueKey(atom)) ?? [];
        residues.set(residueKey(atom), [...members, index + 1]);
      }
      this.residues.set(type, residues);
    }
    return (residues.get(residueKey(this.lineOf(id))) ?? []).map((atom) => atom + shift);
  }

  areInOneResidue(a: number, b: number): boolean {
    return (
      this.copyOf(a).shift === this.copyOf(b).shift &&
      residueKey(this.lineOf(a)) === residueKey(this.lineOf(b))
    );
  }

  /** Each once. */
  moleculesOf(ids: number[]): Copy[] {
    return [...new Map(ids.map((id) => this.copyOf(id)).map((copy) => [copy.shift, copy])).values()];
  }

  copyOf(id: number): Copy {
    const index = this.indexOf(id);
    const block = this.layout.blocks.find(({ start, end }) => index >= start && index < end);
    if (block)
      return { block, type: block.type, shift: id - 1 - ((index - block.start) % block.type.atoms.length) };
    const names = new Set(this.parsed.entries.filter(({ type }) => !type).map(({ name }) => name));
    throw invalid(
      `Atom ${id} is in a molecule that is not defined (${[...names].join(', ')}). Include its .itp file.`,
    );
  }

  lineOf(id: number): AtomLine {
    const { type, shift } = this.copyOf(id);
    return type.atoms[id - shift - 1];
  }
}

function residueKey({ fields }: AtomLine): string {
  return `${fields[2]} ${fields[3]}`;
}

import { layOut } from '../../gromacs/layout.js';
import { atomColumns, kindOf, type MoleculeType, parametersOf, row } from '../../gromacs/molecule.js';
import { parseTopology } from '../../gromacs/parse.js';
import type { Line } from '../../gromacs/source.js';
import { invalid } from '../../input/fault.js';
import { changedFields, writeFields } from './atom-line.js';
import { mergeMolecules } from './merge.js';
import { type Copy, Molecules, termFrom } from './molecules.js';
import type { Atom, AtomChanges, Term, Topology } from './topology.js';

/** The topology's files with their coordinates: edits the text, and keeps account of what changed. */
export class System extends Molecules implements Topology {
  /** Net of each other: a term that was removed and added again is in neither. */
  readonly added: Term[] = [];
  readonly removed: Term[] = [];
  /** Each atom that was set, as it was before. */
  readonly editedAtoms = new Map<number, Atom>();
  /** The names of the molecule types that `isolate` defined. */
  readonly mergedTypes = new Set<string>();
  readonly notes: string[] = [];
  /** For each molecule and kind of term, the line after which new ones go. */
  private readonly anchors = new Map<string, Line>();

  /** Names and residues go into the coordinates too. */
  setAtom(id: number, changes: AtomChanges): void {
    this.isolate([id]);
    const line = this.lineOf(id);
    if (!this.editedAtoms.has(id)) this.editedAtoms.set(id, this.atom(id));
    writeFields(line, changedFields(id, line, changes));
    this.coordinates.setLabels(this.indexOf(id), changes);
    if (changes.residue !== undefined || changes.residueNumber !== undefined) this.residues.clear();
  }

  /** The two files may number the residue differently. */
  joinResidue(id: number, member: number): void {
    if (this.areInOneResidue(id, member)) return;
    const [, , number, residue] = this.lineOf(member).fields;
    this.setAtom(id, { residue });
    writeFields(this.lineOf(id), this.lineOf(id).fields.with(2, number));
    const { coordinates } = this;
    coordinates.setLabels(this.indexOf(id), {
      residueNumber: coordinates.residueNumber(this.indexOf(member)),
    });
  }

  addTerm({ section, atoms: ids, parameters }: Term): void {
    const rest = parameters.split(/\s+/).filter(Boolean);
    const term = { section, atoms: [...ids], parameters: rest.join(' ') };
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

  replaceTerm(term: Term, parameters: string): void {
    this.removeTerm(term);
    this.addTerm({ ...term, parameters });
  }

  /** Sees to it that the atoms are in one molecule, of a type that no other copy or system shares. */
  isolate(ids: number[]): Copy {
    const [copy, ...others] = ids.map((id) => this.copyOf(id));
    const { blocks } = this.layout;
    const isShared =
      copy.block.count > 1 ||
      copy.type.end.file.isInstalled ||
      blocks.some((block) => block !== copy.block && block.type === copy.type);
    if (!isShared && others.every(({ block }) => block === copy.block)) return copy;

    const indices = ids.map((id) => this.indexOf(id)).sort((a, b) => a - b);
    const { name, notes } = mergeMolecules(this.parsed, blocks, indices[0], indices[indices.length - 1]);
    this.mergedTypes.add(name);
    this.notes.push(...notes);
    for (const file of [this.top, ...this.includes]) file.reload();
    this.anchors.clear();
    this.parsed = parseTopology(this.top, this.includes);
    this.layout = { ...layOut(this.parsed.entries, this.coordinates), origin: this.layout.origin };
    return this.copyOf(ids[0]);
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

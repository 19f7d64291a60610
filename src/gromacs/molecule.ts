import type { Line } from './source.js';

/** A line of `[ bonds ]`, `[ angles ]` or the like. */
export interface TermLine {
  section: string;
  fields: string[];
  /** Counted from 1 within the molecule. */
  atoms: number[];
  line: Line;
  /** The conditionals around it that are not around the whole molecule. */
  conditions: string[];
  isActive: boolean;
}

export interface AtomLine {
  /** nr, type, resnr, residue, atom, cgnr, then optionally charge, mass and the B state. */
  fields: string[];
  line: Line;
  terms: TermLine[];
}

export interface MoleculeType {
  name: string;
  /** nrexcl: across how many bonds atoms are excluded from non-bonded forces. */
  excludedBonds: number;
  atoms: AtomLine[];
  /** As read, without later edits. */
  terms: TermLine[];
  /** After this line a new section still belongs to the molecule, under no further condition. */
  end: Line;
  /** Conditional includes that were not given, such as position restraints. */
  absentIncludes: string[];
}

/** How many atoms begin a line of each section. */
const ARITY = new Map(
  Object.entries({
    position_restraints: 1,
    settles: 1,
    bonds: 2,
    pairs: 2,
    pairs_nb: 2,
    constraints: 2,
    distance_restraints: 2,
    orientation_restraints: 2,
    angle_restraints_z: 2,
    polarization: 2,
    virtual_sites1: 2,
    angles: 3,
    virtual_sites2: 3,
    dihedrals: 4,
    dihedral_restraints: 4,
    angle_restraints: 4,
    thole_polarization: 4,
    virtual_sites3: 4,
    cmap: 5,
    virtual_sites4: 5,
    water_polarization: 5,
  }),
);

/** Which of a line's fields name atoms. None in a section that is not known. */
export function atomColumns(section: string, fields: string[]): number[] {
  const all = [...fields.keys()];
  if (section === 'exclusions') return all;
  // The site, the function, then the atoms, each with a weight under function 3.
  if (section === 'virtual_sitesn')
    return all.filter((column) => (fields[1] === '3' ? column % 2 === 0 : column !== 1));
  return Array.from({ length: ARITY.get(section) ?? 0 }, (_, column) => column);
}

/** The function number and what follows it. */
export function parametersOf({ section, fields }: TermLine): string {
  const columns = new Set(atomColumns(section, fields));
  return fields.filter((_, column) => !columns.has(column)).join(' ');
}

export function functionOf(parameters: string): number {
  return Number.parseInt(parameters, 10) || 1;
}

/** Impropers share `[ dihedrals ]` with propers, but are another kind of term. */
export function kindOf(section: string, parameters: string): string {
  return section === 'dihedrals' && [2, 4].includes(functionOf(parameters)) ? 'impropers' : section;
}

export function row(fields: (string | number)[]): string {
  return fields.map((field) => String(field).padStart(5)).join(' ');
}

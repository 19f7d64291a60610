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
  if (section === 'exclusions') return [...fields.keys()];
  // The site, the function, then the atoms, each with a weight under function 3.
  if (section === 'virtual_sitesn')
    return [...fields.keys()].filter((column) => (fields[1] === '3' ? column % 2 === 0 : column !== 1));
  return Array.from({ length: ARITY.get(section) ?? 0 }, (_, column) => column);
}

/** The function number and what follows it. */
export function parametersOf({ section, fields }: TermLine): string {
  const arity = ARITY.get(section);
  if (arity) return fields.slice(arity).join(' ');
  const columns = new Set(atomColumns(section, fields));
  return fields.filter((_, column) => !columns.has(column)).join(' ');
}

export function functionOf(parameters: string): number {
  return Number.parseInt(parameters, 10) || 1;
}

/** The others (6, 9, 10) are restraints, which GROMACS does not count as chemical bonds. */
const CHEMICAL_BONDS = [1, 2, 3, 4, 5, 7, 8];

export function isChemicalBond(section: string, functionNumber: number): boolean {
  if (section === 'constraints') return functionNumber === 1;
  return section === 'bonds' && CHEMICAL_BONDS.includes(functionNumber);
}

/** The atoms that are bonded to one, counted from 1. `[ settles ]` bonds an oxygen to the two atoms after it. */
export function bondedAtoms({ atoms }: MoleculeType, atom: number): number[] {
  const bonded = new Set<number>();
  for (const { section, fields, atoms: ends, isActive } of atoms[atom - 1].terms) {
    if (!isActive) continue;
    if (section === 'settles') bonded.add(atom + 1).add(atom + 2);
    else if (isChemicalBond(section, functionOf(fields[2] ?? ''))) bonded.add(ends[0]).add(ends[1]);
  }
  bonded.delete(atom);
  if (bonded.size > 0) return [...bonded].filter((other) => other <= atoms.length);
  return [atom - 1, atom - 2].filter((oxygen) =>
    atoms[oxygen - 1]?.terms.some(({ section, isActive }) => section === 'settles' && isActive),
  );
}

/** Impropers share `[ dihedrals ]` with propers. This tells those apart that have a function of their own. */
export function kindOf(section: string, parameters: string): string {
  return section === 'dihedrals' && [2, 4].includes(functionOf(parameters)) ? 'impropers' : section;
}

export function row(fields: (string | number)[]): string {
  return fields.map((field) => String(field).padStart(5)).join(' ');
}

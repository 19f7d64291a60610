export interface Atom {
  /** Counted from 1, as in a step. */
  id: number;
  type: string;
  residueNumber: number;
  residue: string;
  name: string;
  /** Null where the topology leaves it to the force field. */
  charge: number | null;
  mass: number | null;
}

export interface AtomChanges {
  type?: string;
  residueNumber?: number;
  residue?: string;
  name?: string;
  charge?: number;
  mass?: number;
}

/** A line of a section such as `bonds`, `pairs`, `angles` or `dihedrals`. */
export interface Term {
  section: string;
  /** Ids. */
  atoms: number[];
  /** The function number and any parameters, as written: `1 0.109 284512`. */
  parameters: string;
  /** Present on a term that GROMACS skips by default: the conditionals around it, such as `#ifdef FLEXIBLE`. */
  inactiveUnder?: string;
}

/** A GROMACS topology, as the function of a CustomTopMod sees it. */
export interface Topology {
  atom(id: number): Atom;
  setAtom(id: number, changes: AtomChanges): void;
  /** Every term that names the atom. */
  termsOf(id: number): Term[];
  addTerm(term: Term): void;
  removeTerm(term: Term): void;
}

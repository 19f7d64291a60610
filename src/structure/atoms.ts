/** Atoms as columns, in their file's order. Text is kept as indices into `words`. */
export interface Atoms {
  count: number;
  words: string[];
  /** x, y, z in ångström. */
  positions: Float64Array;
  names: Int32Array;
  /** As the file gives them; empty where it does not. */
  elements: Int32Array;
  residueNames: Int32Array;
  residueNumbers: Int32Array;
  insertionCodes: Int32Array;
  /** The author's. */
  chains: Int32Array;
  /** What an assembly refers to: mmCIF's `label_asym_id`, else the chain. */
  subchains: Int32Array;
  alternateLocations: Int32Array;
}

/** One atom, as a reader finds it. */
export interface AtomRecord {
  name: string;
  element: string;
  residueName: string;
  residueNumber: number;
  insertionCode: string;
  chain: string;
  subchain: string;
  alternateLocation: string;
  x: number;
  y: number;
  z: number;
}

const INT_COLUMNS = [
  'names',
  'elements',
  'residueNames',
  'residueNumbers',
  'insertionCodes',
  'chains',
  'subchains',
  'alternateLocations',
] as const;

type IntColumns = Record<(typeof INT_COLUMNS)[number], Int32Array>;

export class AtomsBuilder {
  count = 0;
  private readonly words = new Map([['', 0]]);
  private readonly positions: number[] = [];
  /** A row of `INT_COLUMNS` per atom. */
  private readonly rows: number[] = [];

  add(atom: AtomRecord): void {
    this.count++;
    this.positions.push(atom.x, atom.y, atom.z);
    this.rows.push(
      this.word(atom.name),
      this.word(atom.element),
      this.word(atom.residueName),
      atom.residueNumber,
      this.word(atom.insertionCode),
      this.word(atom.chain),
      this.word(atom.subchain),
      this.word(atom.alternateLocation),
    );
  }

  finish(): Atoms {
    const { count, rows } = this;
    const columns = intColumns(count, (_, column, atom) => rows[INT_COLUMNS.length * atom + column]);
    return { count, words: [...this.words.keys()], positions: new Float64Array(this.positions), ...columns };
  }

  private word(text: string): number {
    if (text === '') return 0;
    const known = this.words.get(text);
    return known ?? this.words.set(text, this.words.size).size - 1;
  }
}

/** Those that pass a test, which meets them in order. */
export function filterAtoms(atoms: Atoms, keeps: (atom: number) => boolean): Atoms {
  const kept: number[] = [];
  for (let atom = 0; atom < atoms.count; atom++) if (keeps(atom)) kept.push(atom);
  if (kept.length === atoms.count) return atoms;
  const positions = new Float64Array(3 * kept.length);
  for (let at = 0; at < positions.length; at++)
    positions[at] = atoms.positions[3 * kept[(at / 3) | 0] + (at % 3)];
  const columns = intColumns(kept.length, (name, _, atom) => atoms[name][kept[atom]]);
  return { count: kept.length, words: atoms.words, positions, ...columns };
}

/** The first atom of each residue, and then the number of atoms. */
export function residueStarts({
  count,
  residueNumbers,
  insertionCodes,
  chains,
  subchains,
  residueNames,
  alternateLocations,
}: Atoms): number[] {
  const starts = [0];
  for (let atom = 1; atom < count; atom++) {
    const before = atom - 1;
    const isSame =
      residueNumbers[atom] === residueNumbers[before] &&
      insertionCodes[atom] === insertionCodes[before] &&
      chains[atom] === chains[before] &&
      subchains[atom] === subchains[before] &&
      // One place may hold two residues as alternates.
      (residueNames[atom] === residueNames[before] || alternateLocations[atom] !== 0);
    if (!isSame) starts.push(atom);
  }
  return [...starts, count];
}

/** The different values of a text column, in order of appearance. */
export function distinct({ words }: Atoms, column: Int32Array): string[] {
  return Array.from(new Set(column), (word) => words[word]);
}

function intColumns(
  count: number,
  value: (name: keyof IntColumns, column: number, atom: number) => number,
): IntColumns {
  const entries = INT_COLUMNS.map((name, column) => {
    const values = new Int32Array(count);
    for (let atom = 0; atom < count; atom++) values[atom] = value(name, column, atom);
    return [name, values];
  });
  return Object.fromEntries(entries);
}

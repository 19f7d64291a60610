/** `[ bondtypes ]`, `[ angletypes ]` and the like, searched by grompp's rules. */

interface Entry {
  types: string[];
  /** One list for each line. Only dihedrals of function 9 have several. */
  parameters: number[][];
}

/** For each table, the section that it serves and how many types begin a line. */
const TABLES = new Map<string, [section: string, arity: number]>([
  ['bondtypes', ['bonds', 2]],
  ['constrainttypes', ['constraints', 2]],
  ['angletypes', ['angles', 3]],
  ['dihedraltypes', ['dihedrals', 4]],
  ['cmaptypes', ['cmap', 5]],
]);

const WILDCARD = 'X';

export class BondedTypes {
  private readonly tables = new Map<string, Entry[]>();

  /** Whether grompp looks up the terms of a section. */
  static serves(section: string): boolean {
    return [...TABLES.values()].some(([served]) => served === section);
  }

  has(section: string): boolean {
    return [...this.tables.keys()].some((key) => key.startsWith(`${section} `));
  }

  read(table: string, written: string[]): void {
    const [section, arity] = TABLES.get(table) ?? [];
    if (!section || !arity) return;
    const fields = section === 'dihedrals' ? withFourTypes(written) : written;
    const types = fields.slice(0, arity);
    const functionNumber = Number(fields[arity]);
    const parameters = fields.slice(arity + 1).map(Number);
    const key = keyOf(section, functionNumber);
    const entries = this.tables.get(key) ?? [];
    this.tables.set(key, entries);
    const last = entries.at(-1);
    if (section === 'dihedrals' && functionNumber === 9 && last?.types.join() === types.join())
      last.parameters.push(parameters);
    else entries.push({ types, parameters: [parameters] });
  }

  /** The first entry with the fewest wildcards, in either direction. A later one of the same types replaces it. */
  find(section: string, functionNumber: number, bondTypes: string[]): number[][] | undefined {
    const directions = section === 'cmap' ? [bondTypes] : [bondTypes, bondTypes.toReversed()];
    const isWild = (type: string): boolean => section === 'dihedrals' && type === WILDCARD;
    let best: { entry: Entry; wildcards: number } | undefined;
    for (const entry of this.tables.get(keyOf(section, functionNumber)) ?? []) {
      const { types } = entry;
      if (!directions.some((wanted) => types.every((type, at) => type === wanted[at] || isWild(type))))
        continue;
      const wildcards = types.filter(isWild).length;
      const replaces = [types, types.toReversed()].some((own) => own.join() === best?.entry.types.join());
      if (!best || wildcards < best.wildcards || (replaces && functionNumber !== 9))
        best = { entry, wildcards };
    }
    return best?.entry.parameters;
  }
}

function keyOf(section: string, functionNumber: number): string {
  return `${section} ${section === 'dihedrals' && functionNumber === 9 ? 1 : functionNumber}`;
}

/** A line with two types names the middle atoms of a proper dihedral, or the outer ones of an improper. */
function withFourTypes(fields: string[]): string[] {
  const [a, b, ...rest] = fields;
  if (!/^\d$/.test(rest[0] ?? '')) return fields;
  return rest[0] === '2' ? [a, WILDCARD, WILDCARD, b, ...rest] : [WILDCARD, a, b, WILDCARD, ...rest];
}

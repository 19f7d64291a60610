/** The residue templates that pdb2gmx builds from: `.rtp` files. */
import { codeOf, faultAt, type Line, type SourceFile } from '../source.js';

export interface TemplateAtom {
  type: string;
  charge: number;
}

export interface TemplateTerm {
  /** `bonds`, `angles`, `dihedrals`, `impropers`, `cmap` or `exclusions`. */
  kind: string;
  /** A leading `-` or `+` means the previous or the next residue. */
  names: string[];
  /** What follows the function number; often a macro, or nothing. */
  parameters: string;
}

/** `[ bondedtypes ]`: how pdb2gmx writes the terms of a file's residues. */
export interface BuildRules {
  functions: Record<string, number>;
  /** Otherwise a bond gets one dihedral about it. */
  hasAllDihedrals: boolean;
  hasHydrogenPairs: boolean;
}

export interface Template {
  name: string;
  atoms: Map<string, TemplateAtom>;
  terms: TemplateTerm[];
  rules: BuildRules;
}

export const TERM_SIZES = new Map(
  Object.entries({ bonds: 2, exclusions: 2, angles: 3, dihedrals: 4, impropers: 4, cmap: 5 }),
);

export interface BlockLine {
  /** The last header that is not one of the sections. */
  block: string;
  /** Empty for that header itself, and for the lines right under it. */
  section: string;
  fields: string[];
  line: Line;
}

/** The data lines of a file in which named blocks hold sections. */
export function* blockLines(file: SourceFile, sections: string[]): Generator<BlockLine> {
  let [block, section] = ['', ''];
  for (const line of file.lines) {
    const code = codeOf(line);
    const header = /^\[\s*([^\s\]]+)/.exec(code)?.[1];
    if (header === undefined) {
      if (code !== '') yield { block, section, fields: code.split(/\s+/), line };
    } else if (sections.includes(header.toLowerCase())) section = header.toLowerCase();
    else [block, section] = [header, ''];
  }
}

export function termOf({ section, fields, line }: BlockLine): TemplateTerm {
  const size = TERM_SIZES.get(section) ?? 0;
  if (fields.length < size) throw faultAt(line, `[ ${section} ]: expected the names of ${size} atoms.`);
  return { kind: section, names: fields.slice(0, size), parameters: fields.slice(size).join(' ') };
}

export function readTemplates(file: SourceFile): Template[] {
  const templates = new Map<string, Template>();
  let rules = rulesFrom([]);
  for (const entry of blockLines(file, ['atoms', ...TERM_SIZES.keys()])) {
    const { block, section, fields, line } = entry;
    if (block === 'bondedtypes') rules = rulesFrom(fields.map(Number));
    if (section === '') continue;
    const template: Template = templates.get(block) ?? { name: block, atoms: new Map(), terms: [], rules };
    templates.set(block, template);
    if (section !== 'atoms') template.terms.push(termOf(entry));
    else if (Number.isFinite(Number(fields[2])))
      template.atoms.set(fields[0], { type: fields[1], charge: Number(fields[2]) });
    else throw faultAt(line, 'An atom needs a name, a type and a charge.');
  }
  return [...templates.values()];
}

function rulesFrom(columns: number[]): BuildRules {
  const [bonds = 1, angles = 1, dihedrals = 1, impropers = 2, allDihedrals = 0, , hydrogenPairs = 1] =
    columns;
  return {
    functions: { bonds, angles, dihedrals, impropers, cmap: 1 },
    hasAllDihedrals: allDihedrals !== 0,
    hasHydrogenPairs: hydrogenPairs !== 0,
  };
}

/** The names that a template bonds to one of its atoms, in file order. */
export function bondedNames({ terms }: Template, name: string): string[] {
  const bonds = terms.filter(({ kind, names }) => kind === 'bonds' && names.includes(name));
  return [...new Set(bonds.flatMap(({ names }) => names))].filter((other) => other !== name);
}

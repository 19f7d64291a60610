import { codeOf, type SourceFile } from '../source.js';
import { type BuildRules, readTemplates, type Template } from './rtp.js';
import { readTermini, type Terminus, withTerminus } from './termini.js';

export interface ResidueAtom {
  name: string;
  type: string;
  charge: number | null;
}

/** The files of a force field that describe residues. */
export const RESIDUE_FILE = /\.(rtp|r2b|tdb)$/i;

/** Finds the template that a residue was built from. A topology calls it ALA or HIS, whether that was NALA or HIE. */
export class Residues {
  readonly templates: Template[];
  /** The rows of the `.r2b` files: a residue, then its templates within a chain and at the ends. */
  private readonly aliases: string[][];
  private readonly starts: Terminus[];
  private readonly ends: Terminus[];
  private readonly matches = new Map<string, Template | undefined>();

  constructor(files: SourceFile[]) {
    const ending = (text: string): SourceFile[] =>
      files.filter(({ name }) => name.toLowerCase().endsWith(text));
    this.templates = ending('.rtp').flatMap(readTemplates);
    this.aliases = ending('.r2b').flatMap(({ lines }) => lines.map((line) => codeOf(line).split(/\s+/)));
    this.starts = ending('.n.tdb').flatMap(readTermini);
    this.ends = ending('.c.tdb').flatMap(readTermini);
  }

  get rules(): BuildRules | undefined {
    return this.templates.at(0)?.rules;
  }

  /** The template that fits the atoms best, with its termini. None unless it names most of them. */
  match(residue: string, atoms: ResidueAtom[]): Template | undefined {
    const key = residue + atoms.map(({ name, type, charge }) => ` ${name} ${type} ${charge}`).join('');
    if (!this.matches.has(key)) this.matches.set(key, this.search(residue, atoms));
    return this.matches.get(key);
  }

  /** A template with each terminus that suits it. One such as `PRO-NH` suits that residue alone, and comes first. */
  terminiOf(template: Template): Template[] {
    const termini = [...this.starts, ...this.ends];
    const meantFor = (residue?: string): Terminus[] =>
      termini.filter(([{ block }]) => /^(\w+)-./.exec(block)?.[1] === residue);
    return [...meantFor(template.name), ...meantFor()].map((terminus) => withTerminus(template, terminus));
  }

  private search(residue: string, atoms: ResidueAtom[]): Template | undefined {
    const best = (templates: Template[]): Template =>
      templates.reduce((one, other) => (agreement(other, atoms) > agreement(one, atoms) ? other : one));
    const patched = (template: Template, termini: Terminus[]): Template =>
      best([template, ...termini.map((terminus) => withTerminus(template, terminus))]);

    const aliases = this.aliases.filter(([name]) => name.startsWith(residue)).flat();
    const candidates = this.templates
      .filter(({ name }) => name.startsWith(residue) || aliases.includes(name))
      .map((template) => patched(patched(template, this.starts), this.ends));
    if (candidates.length === 0) return undefined;
    const found = best(candidates);
    return 2 * atoms.filter(({ name }) => found.atoms.has(name)).length > atoms.length ? found : undefined;
  }
}

/** A point for each name, type and charge that agrees, less one for each atom that the residue lacks. */
function agreement(template: Template, atoms: ResidueAtom[]): number {
  let points = -template.atoms.size;
  for (const { name, type, charge } of atoms) {
    const own = template.atoms.get(name);
    if (own) points += 2 + Number(own.type === type) + Number(own.charge === charge);
  }
  return points;
}

import { posix } from 'node:path';
import { functionOf } from '../molecule.js';
import { preprocess } from '../preprocess.js';
import type { SourceFile } from '../source.js';
import { AtomTypes } from './atom-types.js';
import { BondedTypes } from './bonded-types.js';
import { RESIDUE_FILE, Residues } from './residues.js';

/** The parameters that a topology includes, and the residue templates that lie beside them. */
export class ForceField {
  readonly atomTypes = new AtomTypes();
  readonly bondedTypes = new BondedTypes();
  readonly residues: Residues;
  /** The file with `[ defaults ]`: usually `forcefield.itp`. */
  readonly file?: SourceFile;
  /** The given files that nothing includes, but that belong to it: templates, other water models and so on. */
  readonly companions: SourceFile[];
  /** The includes before the first molecule that were not given. */
  readonly absent: string[] = [];
  /** Whether all of `file` could be read. Otherwise a failed look-up means nothing. */
  readonly isComplete: boolean;
  private readonly macros = new Map<string, string>();

  constructor(top: SourceFile, includes: SourceFile[]) {
    let section = '';
    let hasMolecule = false;
    let hasGap = false;
    for (const { kind, code, line, isActive } of preprocess(top, includes, this.macros)) {
      if (!isActive) continue;
      if (kind === 'absent' && !hasMolecule) {
        this.absent.push(code);
        hasGap ||= line.file !== top && line.file === this.file;
      } else if (kind === 'code' && code.startsWith('[')) {
        section = code.replace(/[[\]\s]/g, '').toLowerCase();
        hasMolecule ||= section === 'moleculetype';
        if (section === 'defaults') this.file ??= line.file;
      } else if (kind === 'code' && /^defaults$|types$|_params$/.test(section)) {
        const fields = this.expand(code);
        this.atomTypes.read(section, fields);
        this.bondedTypes.read(section, fields);
      }
    }
    const { file } = this;
    this.isComplete = file !== undefined && !hasGap && this.atomTypes.size > 0;

    const spare = includes.filter(({ includedAs }) => includedAs === undefined);
    const isBeside = ({ name }: SourceFile): boolean =>
      file !== undefined && file !== top && posix.dirname(name) === posix.dirname(file.name);
    const isTemplates = ({ name }: SourceFile): boolean => RESIDUE_FILE.test(name);
    // KIMMDY and CHARMM-GUI write the parameters out, away from their templates.
    this.companions = spare.filter(spare.filter(isBeside).some(isTemplates) ? isBeside : isTemplates);
    this.residues = new Residues(this.companions);
  }

  get isGromos(): boolean {
    return this.macros.has('_FF_GROMOS96');
  }

  /**
   * The numbers that grompp would give a term, from its line (`1 0.109 284512`, `2 gb_2`) or else by its atom types.
   * A dihedral may have several lists.
   */
  parametersOf(section: string, written: string, types: string[]): number[][] | undefined {
    const own = this.expand(written).slice(1).map(Number);
    if (own.length > 0) return own.every(Number.isFinite) ? [own] : undefined;
    const { atomTypes, bondedTypes } = this;
    const functionNumber = functionOf(written);
    if (section === 'pairs') {
      const pair = atomTypes.ofPair(types[0], types[1]);
      return pair && [atomTypes.toColumns(pair)];
    }
    const isConnection = section === 'bonds' && functionNumber === 5;
    if (isConnection || !BondedTypes.serves(section)) return [[]];
    return bondedTypes.find(section, functionNumber, this.bondTypesOf(types));
  }

  bondTypesOf(types: string[]): string[] {
    return types.map((type) => this.atomTypes.get(type)?.bondType ?? type);
  }

  private expand(code: string): string[] {
    const words = (text: string): string[] => text.split(/\s+/).filter(Boolean);
    return words(code).flatMap((word) => words(this.macros.get(word) ?? word));
  }
}

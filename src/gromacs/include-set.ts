/**
 * The includes of one `topol.top`, gathered from topologies that were each written to stand alone.
 * Files stay as they are, but for what would stop grompp: a second [ system ], a file that is included
 * twice, and two molecule types of one name, as pdb2gmx gives every protein.
 */
import { posix } from 'node:path';
import type { NamedFile } from '../input/bytes.js';
import type { MoleculeType } from './molecule.js';
import { parseTopology } from './parse.js';
import { decode, SourceFile, splitLines } from './source.js';
import type { SystemTopology } from './system-topology.js';

interface Include {
  /** Where it is found from the folder of `topol.top`. */
  path: string;
  original: NamedFile;
  /** With its molecule types renamed, and its includes where this set keeps them. */
  text: string;
  /** As it is handed on. */
  output: string;
  encoding: BufferEncoding;
  isSystem: boolean;
}

const INCLUDE = /^(\s*#\s*include\s+["<])(.+?)([">].*)/s;
const SYSTEM = /^[ \t]*\[\s*system\s*\]/im;
/** pdb2gmx puts this after the water's include, to which it belongs. */
const WATER_RESTRAINTS = /^#ifdef POSRES_WATER[\s\S]*?#endif/m;
const MOST_FILES = 1000;

export class IncludeSet {
  /** Paths that are included whatever is defined, but were not found. GROMACS may have them itself. */
  readonly absent = new Set<string>();
  private readonly find: (path: string) => NamedFile | undefined;
  private readonly files: Include[] = [];
  private readonly forceField: string[] = [];
  private readonly topologies: Include[] = [];
  private readonly included = new Set<Include | string>();
  private readonly typeNames = new Set<string>();
  private readonly atomNames = new Map<string, string[]>();

  constructor(find: (path: string) => NamedFile | undefined) {
    this.find = find;
  }

  /** Comes before all molecules, so call it first. */
  addForceField(path: string): void {
    const found = this.find(path);
    const file = found && this.open(found, path);
    if (!found) this.absent.add(path);
    if (this.isNew(file ?? path)) this.forceField.push(file?.path ?? path);
  }

  /** The molecule types that a file defines, under the names that they have in this set. */
  addTopology(found: NamedFile, path: string): MoleculeType[] {
    const file = this.open(found, path);
    if (this.isNew(file)) this.topologies.push(file);
    const top = new SourceFile(
      'topol.top',
      `#include "${file.path}"\n[ system ]\nsystem\n[ molecules ]\nmolecule 1\n`,
    );
    const { types } = parseTopology(
      top,
      this.files.map(({ path, text }) => new SourceFile(path, text)),
    );
    for (const { name, atoms } of types)
      this.atomNames.set(
        name,
        atoms.map(({ fields }) => fields[4]),
      );
    return types;
  }

  /** The name that the user knows a file of this set by. */
  originalName(path: string | undefined): string | undefined {
    return this.files.find((file) => file.path === path)?.original.name ?? path;
  }

  system(): SystemTopology {
    // A whole system's topology brings its force field.
    const ordered = this.topologies.toSorted((a, b) => Number(b.isSystem) - Number(a.isSystem));
    return {
      includes: [...this.forceField, ...ordered.map(({ path }) => path)],
      files: this.files.map(({ path, output, encoding }) => ({
        name: path,
        bytes: new Uint8Array(Buffer.from(output, encoding)),
      })),
      atomNames: Object.fromEntries(this.atomNames),
    };
  }

  private isNew(file: Include | string): boolean {
    return this.included.size < this.included.add(file).size;
  }

  private open(original: NamedFile, wantedPath: string): Include {
    const isSame = (other: NamedFile): boolean =>
      posix.basename(other.name) === posix.basename(original.name) &&
      Buffer.compare(other.bytes, original.bytes) === 0;
    const known = this.files.find((file) => isSame(file.original));
    if (known) return known;
    const { text: whole, encoding } = decode(original.bytes);
    const [text] = whole.split(SYSTEM);
    const isSystem = text.length < whole.length;
    const file = {
      path: this.freePath(wantedPath, isSystem),
      original,
      text: '',
      output: '',
      encoding,
      isSystem,
    };
    this.files.push(file);
    this.followIncludes(file, this.renameTypes(splitLines(text)));
    return file;
  }

  private followIncludes(file: Include, lines: string[]): void {
    const folder = posix.dirname(file.path);
    let depth = 0;
    let lacksWater = false;
    for (const written of lines) {
      depth += Number(/^\s*#\s*if/.test(written)) - Number(/^\s*#\s*endif/.test(written));
      const [, before, path, after] = INCLUDE.exec(written) ?? [];
      const found = path && this.files.length < MOST_FILES ? this.find(posix.join(folder, path)) : undefined;
      const child = found && this.open(found, posix.join(folder, path));
      const line = child ? before + posix.relative(`/${folder}`, `/${child.path}`) + after : written;
      const counts = path !== undefined && depth === 0;
      if (counts && !child) this.absent.add(path);
      const isRepeat = counts && !this.isNew(child ?? path);
      lacksWater ||= isRepeat && /(tip|spc)[^/]*$/i.test(path);
      file.text += line;
      file.output += isRepeat ? `; Included already: ${line}` : line;
    }
    if (lacksWater) file.output = file.output.replace(WATER_RESTRAINTS, '');
  }

  private renameTypes(lines: string[]): string[] {
    const renamed = new Map<string, string>();
    let isNameNext = false;
    return lines.map((line) => {
      const name = isNameNext ? /^\s*([^\s;#]+)/.exec(line)?.[1] : undefined;
      isNameNext = (isNameNext && !name) || /^\s*\[\s*moleculetype/i.test(line);
      if (!name) return line;
      const own =
        renamed.get(name) ??
        firstFree(
          (suffix) => name + suffix,
          (other) => this.typeNames.has(other.toLowerCase()),
        );
      renamed.set(name, own);
      this.typeNames.add(own.toLowerCase());
      return line.replace(name, () => own);
    });
  }

  /** Within the folder, and unlike the two files that are written beside the includes. */
  private freePath(wanted: string, isSystem: boolean): string {
    const parts = wanted.split(/[/\\:]/).filter((part) => !/^\.*$/.test(part));
    const { dir, name, ext } = posix.parse(parts.join('/').replace(/["\p{Cc}]/gu, '_'));
    const taken = ['topol.top', 'conf.gro', ...this.files.map(({ path }) => path.toLowerCase())];
    return firstFree(
      (suffix) => posix.join(dir, name + suffix + (isSystem ? '.itp' : ext)),
      (path) => taken.includes(path.toLowerCase()),
    );
  }
}

function firstFree(nameWith: (suffix: string) => string, isTaken: (name: string) => boolean): string {
  let name = nameWith('');
  for (let number = 2; isTaken(name); number++) name = nameWith(`_${number}`);
  return name;
}

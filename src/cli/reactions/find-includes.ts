/** Gathers what a topology includes from the disk, searching as grompp does. */
import { readdir } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, posix, relative } from 'node:path';
import { RESIDUE_FILE } from '../../gromacs/force-field/residues.js';
import { type IncludeFile, listIncludes, openInclude } from '../../gromacs/includes.js';
import { findInclude, includedPath, includeOf, SourceFile } from '../../gromacs/source.js';
import type { NamedFile } from '../../input/bytes.js';
import { DEFAULT_LIMITS } from '../../recipe/limits.js';
import { readInput, statOf } from '../common/files.js';
import { installedFolders } from './gmx.js';

export interface FoundIncludes {
  /** Named as the topology includes them. */
  includes: IncludeFile[];
  /** Those from `GMXLIB` and from GROMACS's own installation. */
  installed: NamedFile[];
  /** For each name, its path on the disk. */
  paths: Map<string, string>;
}

/** Of a file or a folder. */
interface Location {
  path: string;
  isInstalled: boolean;
}

/** Ends a circle of includes, which the parser then names. */
const MOST_FILES = 1000;

/** `given` are the arguments of `-I`: files and zips, which come first, and folders to search. */
export async function findIncludes(
  top: { path: string; bytes: Uint8Array },
  given: string[],
): Promise<FoundIncludes> {
  const home = dirname(top.path);
  const { found, folders } = await readGiven(given, home);
  const named = found.includes.map(openInclude).map((file) => new SourceFile(file.name, () => file.bytes));
  const searched = [...folders, ...(await installedFolders()).map((path) => ({ path, isInstalled: true }))];

  const queue = new Map([[new SourceFile(top.path, top.bytes), { path: top.path, isInstalled: false }]]);
  for (const [file, location] of queue) {
    const folder = { ...location, path: dirname(location.path) };
    if (basename(file.name) === 'forcefield.itp' && found.paths.has(file.name))
      await addTemplates(found, posix.dirname(file.name), folder);
    for (const line of file.lines) {
      const written = includeOf(line);
      if (written === undefined || queue.size > MOST_FILES) continue;
      const own = findInclude(named, written, line);
      if (own)
        queue.set(own, { path: found.paths.get(own.name) ?? join(home, own.name), isInstalled: false });
      const name = includedPath(written, file.includedAs);
      const onDisk = own || found.paths.has(name) ? undefined : await locate(written, [folder, ...searched]);
      if (onDisk) queue.set(await add(found, name, onDisk), onDisk);
    }
  }
  // For a topology that has its parameters written out, and so names no force field.
  if (![...found.includes, ...found.installed].some(({ name }) => RESIDUE_FILE.test(name)))
    for (const folder of folders) await addTemplates(found, basename(folder.path), folder);
  return found;
}

async function readGiven(
  given: string[],
  home: string,
): Promise<{ found: FoundIncludes; folders: Location[] }> {
  const folders: Location[] = [];
  const files: NamedFile[] = [];
  const paths = new Map<string, string>();
  for (const path of given) {
    if ((await statOf(path))?.isDirectory()) folders.push({ path, isInstalled: false });
    else {
      const name = relative(home, path).startsWith('..') ? basename(path) : relative(home, path);
      files.push({ name, bytes: await readInput(path) });
      paths.set(name, path);
    }
  }
  return {
    found: { includes: await listIncludes(files, DEFAULT_LIMITS.unzippedBytes), installed: [], paths },
    folders,
  };
}

async function locate(written: string, folders: Location[]): Promise<Location | undefined> {
  const path = written.replaceAll('\\', '/');
  for (const folder of folders) {
    const candidates = isAbsolute(path) ? [path] : [join(folder.path, path)];
    // `-I amber.ff` may name the force field's folder itself.
    if (basename(folder.path) === basename(dirname(path))) candidates.push(join(folder.path, basename(path)));
    for (const candidate of candidates)
      if ((await statOf(candidate))?.isFile()) return { ...folder, path: candidate };
  }
  return undefined;
}

async function add(found: FoundIncludes, name: string, { path, isInstalled }: Location): Promise<SourceFile> {
  const bytes = await readInput(path);
  found[isInstalled ? 'installed' : 'includes'].push({ name, bytes });
  found.paths.set(name, path);
  return Object.assign(new SourceFile(name, bytes), { includedAs: name });
}

async function addTemplates(found: FoundIncludes, folderName: string, folder: Location): Promise<void> {
  const files = (await readdir(folder.path)).filter(
    (file) => RESIDUE_FILE.test(file) && !file.startsWith('.'),
  );
  for (const file of files.sort()) {
    const name = posix.join(folderName, file);
    if (!found.paths.has(name)) await add(found, name, { ...folder, path: join(folder.path, file) });
  }
}

/** Lays the files of a topology out as a folder that GROMACS can read wherever it is unpacked. */
import { posix } from 'node:path';
import type { ForceField } from '../../gromacs/force-field/force-field.js';
import { RESIDUE_FILE } from '../../gromacs/force-field/residues.js';
import { findInclude, includedPath, includeOf, type SourceFile } from '../../gromacs/source.js';
import { PRODUCT } from './paths.js';

export type Files = Record<string, Uint8Array>;

const OUTSIDE = /^(\/|\.\.(\/|$))|:/;

/** Where each file goes: where the topology looks for it, unless that is outside the folder. Installed files stay out. */
export function pathsOf(top: SourceFile, includes: SourceFile[]): Map<SourceFile, string> {
  const paths = new Map([[top, PRODUCT.topology]]);
  const taken = new Set([PRODUCT.topology, ...includes.map(({ includedAs }) => includedAs)]);
  for (const file of includes) {
    const { includedAs, isInstalled } = file;
    if (includedAs === undefined || isInstalled) continue;
    let path = includedAs;
    if (OUTSIDE.test(path)) {
      const inner = (/[^/]+\.ff\/[^/]+$/.exec(path)?.[0] ?? posix.basename(path)).replaceAll(':', '_');
      path = inner;
      for (let copy = 2; taken.has(path); copy++) path = `${copy}/${inner}`;
      taken.add(path);
    }
    paths.set(file, path);
  }
  return paths;
}

/** The bytes of `files` by path, with each `#include` pointing to where its file now is. */
export function folderOf(files: SourceFile[], includes: SourceFile[], paths: Map<SourceFile, string>): Files {
  const folder = files.flatMap((file) => {
    const path = paths.get(file);
    if (path === undefined) return [];
    let { text } = file;
    for (const line of file.lines) {
      const written = includeOf(line);
      const target = written === undefined ? undefined : findInclude(includes, written, line);
      const moved = target && paths.get(target);
      if (!written || !moved || moved === includedPath(written, path)) continue;
      const relative = posix.relative(posix.dirname(`/${path}`), `/${moved}`);
      text = text.replace(line.text, () => line.text.replace(written, () => relative));
    }
    return [[path, Buffer.from(text, file.encoding)]];
  });
  return Object.fromEntries(folder);
}

/** The templates and the rest of a local force field go along, so that the product can react in its turn. */
export function companionsOf({ file, companions }: ForceField, paths: Map<SourceFile, string>): Files {
  const beside = file && paths.get(file);
  if (beside === undefined) return {};
  const pathOf = (name: string): string =>
    posix.join(posix.dirname(beside), posix.basename(name.replaceAll('\\', '/')));
  const kept = companions.filter(({ name }) => posix.dirname(beside) !== '.' || RESIDUE_FILE.test(name));
  return Object.fromEntries(
    kept.map(({ name, text, encoding }) => [pathOf(name), Buffer.from(text, encoding)]),
  );
}

import { invalid } from '../input/fault.js';
import { isZip, type ZipEntry, zipOpener } from '../input/zip.js';

/** With each zip replaced by its files. One within a zip stays closed, or it would get round the limit. */
export async function unpackIncludes(files: ZipEntry[], mostBytes: number): Promise<ZipEntry[]> {
  const open = zipOpener(mostBytes);
  const unpacked: ZipEntry[] = [];
  for (const file of files) unpacked.push(...(isZip(file.bytes) ? await open(file) : [file]));
  return unpacked;
}

export function includesByName(files: ZipEntry[]): Record<string, Uint8Array> {
  const byName = new Map<string, Uint8Array>();
  for (const { name, bytes } of files) {
    if (byName.has(name)) throw invalid(`Two of the files are named "${name}".`, '/includes');
    byName.set(name, bytes);
  }
  return Object.fromEntries(byName);
}

import type { NamedFile } from '../input/bytes.js';
import { invalid } from '../input/fault.js';
import { isZip, unzipOnDemand, type ZippedFile, zipLister } from '../input/zip.js';

/** As it was given, or as it lies in a zip that was given. */
export type IncludeFile = NamedFile | ZippedFile;

/** With each zip replaced by its files. One within a zip stays closed, or it would get round the limit. */
export async function listIncludes(files: NamedFile[], mostBytes: number): Promise<IncludeFile[]> {
  const list = zipLister(mostBytes);
  const listed: IncludeFile[] = [];
  for (const file of files) listed.push(...(isZip(file.bytes) ? await list(file) : [file]));
  return listed;
}

export function openInclude(file: IncludeFile): NamedFile {
  return 'bytes' in file ? file : unzipOnDemand(file);
}

export function sizeOfInclude(file: IncludeFile): number {
  return 'bytes' in file ? file.bytes.length : file.size;
}

/** A zipped file is unpacked only if its property is read. */
export function includesByName(files: IncludeFile[]): Record<string, Uint8Array> {
  const byName: Record<string, Uint8Array> = {};
  for (const file of files.map(openInclude)) {
    if (Object.hasOwn(byName, file.name))
      throw invalid(`Two of the files are named "${file.name}".`, '/includes');
    Object.defineProperty(byName, file.name, { get: () => file.bytes, enumerable: true });
  }
  return byName;
}

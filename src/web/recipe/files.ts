import { gunzipSync, unzipSync } from 'fflate';
import type { NamedFile } from '../../input/bytes.js';
import { workbookToCsv } from '../../recipe/dialects/table/workbook.js';
import { DEFAULT_LIMITS } from '../../recipe/limits.js';

const SYSTEM_FILE = /(^|\/)(__MACOSX\/|\.[^./]|Thumbs\.db$|desktop\.ini$)|\/$/;

/** Into memory, where it outlives any change to the file on disk. */
export async function readFile(content: Blob | Response, name: string): Promise<NamedFile> {
  return { name, bytes: new Uint8Array(await content.arrayBuffer()) };
}

/** A blob takes no shared memory, and the page has none. */
export const blobOf = ({ bytes }: NamedFile): Blob => new Blob([bytes as Uint8Array<ArrayBuffer>]);

export function chosenFiles(files: Iterable<File>): Promise<NamedFile[]> {
  return Promise.all(Array.from(files, (file) => readFile(file, file.webkitRelativePath || file.name)));
}

/** Folders too. It must be called during the drop event, after which the transfer is empty. */
export async function droppedFiles({ items, files }: DataTransfer): Promise<NamedFile[]> {
  const entries = Array.from(items).flatMap((item) => item.webkitGetAsEntry() ?? []);
  return entries.some(({ isDirectory }) => isDirectory) ? filesOf(entries) : chosenFiles(files);
}

async function filesOf(entries: FileSystemEntry[]): Promise<NamedFile[]> {
  const files: NamedFile[] = [];
  for (const entry of entries.filter(({ name }) => !name.startsWith('.'))) {
    if (entry.isFile) {
      const file = await new Promise<File>((...settle) => (entry as FileSystemFileEntry).file(...settle));
      files.push(await readFile(file, entry.fullPath.slice(1)));
      continue;
    }
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    const nextBatch = (): Promise<FileSystemEntry[]> =>
      new Promise((...settle) => reader.readEntries(...settle));
    for (let batch = await nextBatch(); batch.length > 0; batch = await nextBatch())
      files.push(...(await filesOf(batch)));
  }
  return files;
}

/** Zips opened, and without an operating system's own files. */
export function expand(files: NamedFile[]): NamedFile[] {
  return files
    .flatMap((file) => (/\.zip$/i.test(file.name) ? unzip(file) : file))
    .filter(({ name }) => !SYSTEM_FILE.test(name));
}

/** A workbook as CSV, and a gzipped recipe as text, for the editor to show. */
export async function asText(file: NamedFile): Promise<NamedFile> {
  const { name, bytes } = file;
  if (/\.xlsx$/i.test(name))
    return {
      name: name.replace(/xlsx$/i, 'csv'),
      bytes: await workbookToCsv(file, DEFAULT_LIMITS.unzippedBytes),
    };
  if (/\.(jsonc?|[ct]sv|xml)\.gz$/i.test(name))
    return { name: name.slice(0, -3), bytes: new Uint8Array(gunzipSync(bytes)) };
  return file;
}

function unzip(zip: NamedFile): NamedFile[] {
  let left = DEFAULT_LIMITS.unzippedBytes;
  try {
    const entries = unzipSync(zip.bytes, {
      filter({ name, originalSize }) {
        // A zip that we wrote holds the result too.
        if (name === 'result.json') return false;
        left -= originalSize;
        if (left < 0) throw new Error(`it unpacks to more than ${DEFAULT_LIMITS.unzippedBytes} bytes`);
        return true;
      },
    });
    return Object.entries(entries).map(([name, bytes]) => ({ name, bytes }));
  } catch (error) {
    throw new Error(`${zip.name} cannot be read: ${(error as Error).message}.`);
  }
}

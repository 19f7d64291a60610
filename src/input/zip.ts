import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import type * as Yauzl from 'yauzl';
import { plainBytes } from './bytes.js';
import { InputError } from './fault.js';
import { decodeText } from './text.js';

export interface ZipEntry {
  name: string;
  bytes: Uint8Array;
}

const MOST_ENTRIES = 10_000;
const SYSTEM_FILE = /(^|\/)(__MACOSX\/|\.[^/]|Thumbs\.db$|desktop\.ini$)/;

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && (bytes[2] === 3 || bytes[2] === 5);
}

/** Unzips one zip after another, all within one limit. */
export function zipOpener(
  mostBytes: number,
): (zip: { name?: string; bytes: Uint8Array }) => Promise<ZipEntry[]> {
  let spent = 0;
  return async ({ name, bytes }) => {
    const files = await unzip(bytes, mostBytes, name, spent);
    for (const file of files) spent += file.bytes.length;
    return files;
  };
}

/** The files of a zip, in memory, without an operating system's own files or a folder that wraps them all. */
export async function unzip(
  bytes: Uint8Array,
  mostBytes: number,
  file?: string,
  spent = 0,
): Promise<ZipEntry[]> {
  const refuse = (refusal: 'too-large' | 'unreadable', message: string): InputError =>
    new InputError(refusal, [{ path: '', message, ...(file !== undefined && { file }) }]);
  const files: ZipEntry[] = [];
  const { default: yauzl } = await import('yauzl');
  try {
    const open = promisify<Buffer, Yauzl.Options, Yauzl.ZipFile>(yauzl.fromBuffer);
    // Names are decoded here, since macOS writes UTF-8 without saying so.
    const zip = await open(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), {
      decodeStrings: false,
      lazyEntries: true,
    });
    if (zip.entryCount > MOST_ENTRIES)
      throw refuse('too-large', `A zip may hold at most ${MOST_ENTRIES} entries.`);
    let total = spent;
    for (let entry = await nextEntry(zip); entry; entry = await nextEntry(zip)) {
      const name = decodeText(entry.fileName as unknown as Buffer)
        .replaceAll('\\', '/')
        .replace(/^\.\//, '');
      const unsafe = yauzl.validateFileName(name);
      if (unsafe) throw new Error(unsafe);
      if (name === '' || name.endsWith('/') || SYSTEM_FILE.test(name)) continue;
      // yauzl stops a stream that yields more than its entry announces.
      total += entry.uncompressedSize;
      if (total > mostBytes) throw refuse('too-large', `A zip may unpack to at most ${mostBytes} bytes.`);
      const content = await buffer(
        await promisify<Yauzl.Entry, NodeJS.ReadableStream>(zip.openReadStream.bind(zip))(entry),
      );
      files.push({ name, bytes: plainBytes(content) });
    }
  } catch (error) {
    throw error instanceof InputError
      ? error
      : refuse('unreadable', `The zip cannot be read: ${(error as Error).message}.`);
  }
  return unwrap(files);
}

function nextEntry(zip: Yauzl.ZipFile): Promise<Yauzl.Entry | undefined> {
  return new Promise((resolve, reject) => {
    zip.removeAllListeners().once('entry', resolve).once('end', resolve).once('error', reject).readEntry();
  });
}

function unwrap(files: ZipEntry[]): ZipEntry[] {
  const folder = /^[^/]+\//.exec(files[0]?.name ?? '')?.[0];
  if (!folder || !files.every(({ name }) => name.startsWith(folder))) return files;
  return unwrap(files.map(({ name, bytes }) => ({ name: name.slice(folder.length), bytes })));
}

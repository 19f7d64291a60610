import { crc32, inflateRawSync } from 'node:zlib';
import type * as Yauzl from 'yauzl';
import { type NamedFile, plainBytes } from './bytes.js';
import { InputError, refusal } from './fault.js';
import { setBy } from './setting.js';
import { decodeText } from './text.js';

/** A file as it lies in a zip. Stores hold it as it is. */
export interface ZippedFile {
  name: string;
  /** Once unpacked. */
  size: number;
  checksum: number;
  isDeflated: boolean;
  data: Uint8Array;
}

type Zip = { name?: string; bytes: Uint8Array };

const MOST_ENTRIES = 10_000;
const SYSTEM_FILE = /(^|\/)(__MACOSX\/|\.[^/]|Thumbs\.db$|desktop\.ini$)/;

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && (bytes[2] === 3 || bytes[2] === 5);
}

/** Lists one zip after another, all within one limit, without an operating system's own files or a folder that wraps them all. */
export function zipLister(mostBytes: number): (zip: Zip) => Promise<ZippedFile[]> {
  let total = 0;
  return async (zip) => {
    const files = await listFiles(zip).catch((error) => {
      throw error instanceof InputError ? error : unreadable(error, zip.name);
    });
    total += unzippedSize(files);
    if (total <= mostBytes) return unwrap(files);
    const message = `A zip may unpack to at most ${mostBytes} bytes.${setBy('MESOPACK_MAX_UNZIPPED')}`;
    throw refusal('too-large', message, { file: zip.name });
  };
}

/** Likewise, with each file unpacked when its bytes are first asked for. */
export function zipOpener(mostBytes: number): (zip: Zip) => Promise<NamedFile[]> {
  const list = zipLister(mostBytes);
  return async (zip) => (await list(zip)).map(unzipOnDemand);
}

export function unzippedSize(files: ZippedFile[] = []): number {
  return files.reduce((sum, { size }) => sum + size, 0);
}

/** What all the zips among `files` say that they unpack to. */
export async function measureZips({
  files,
  mostBytes,
}: {
  files: Zip[];
  mostBytes: number;
}): Promise<number> {
  const list = zipLister(mostBytes);
  let total = 0;
  for (const file of files) if (isZip(file.bytes)) total += unzippedSize(await list(file));
  return total;
}

export function unzipOnDemand(file: ZippedFile): NamedFile {
  let bytes: Uint8Array | undefined;
  return {
    name: file.name,
    get bytes() {
      bytes ??= unzip(file);
      return bytes;
    },
  };
}

function unzip({ name, size, checksum, isDeflated, data }: ZippedFile): Uint8Array {
  try {
    // In one chunk, which spares a copy. It stops at the size that the zip announces.
    const options = { maxOutputLength: size + 1, chunkSize: Math.max(64, size + 1) };
    const bytes = isDeflated ? plainBytes(inflateRawSync(data, options)) : data;
    if (bytes.length !== size || crc32(bytes) !== checksum) throw new Error('this file in it is damaged');
    // A small file lands in Node's pool, which may have been cloned for another thread already.
    return size < Buffer.poolSize ? bytes.slice() : bytes;
  } catch (error) {
    throw unreadable(error, name);
  }
}

async function listFiles({ name: zipName, bytes }: Zip): Promise<ZippedFile[]> {
  const { default: yauzl } = await import('yauzl');
  // Names are decoded here, since macOS writes UTF-8 without saying so.
  const zip = await yauzl.fromBufferPromise(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), {
    decodeStrings: false,
  });
  if (zip.entryCount > MOST_ENTRIES)
    throw refusal('too-large', `A zip may hold at most ${MOST_ENTRIES} entries.`, { file: zipName });
  const files: ZippedFile[] = [];
  for await (const entry of zip.eachEntry()) {
    const name = nameOf(entry);
    const unsafe = yauzl.validateFileName(name);
    if (unsafe) throw new Error(unsafe);
    if (name === '' || name.endsWith('/') || SYSTEM_FILE.test(name)) continue;
    if (!entry.canDecodeFileData()) throw new Error(`${name} is encrypted, or not compressed with deflate`);
    const { fileDataStart: start } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
    const data = new Uint8Array(bytes.buffer, bytes.byteOffset + start, entry.compressedSize);
    const isDeflated = entry.compressionMethod !== 0;
    files.push({ name, size: entry.uncompressedSize, checksum: entry.crc32, isDeflated, data });
  }
  // Or files that share their bytes would each be stored.
  if (files.reduce((sum, { data }) => sum + data.length, 0) > bytes.length)
    throw new Error('its files overlap');
  return files;
}

function nameOf({ fileNameRaw }: Yauzl.Entry): string {
  return decodeText(fileNameRaw).replaceAll('\\', '/').replace(/^\.\//, '');
}

function unwrap(files: ZippedFile[]): ZippedFile[] {
  const folder = /^[^/]+\//.exec(files[0]?.name ?? '')?.[0];
  if (!folder || !files.every(({ name }) => name.startsWith(folder))) return files;
  return unwrap(files.map((file) => ({ ...file, name: file.name.slice(folder.length) })));
}

function unreadable(cause: unknown, file?: string): InputError {
  const reason = cause instanceof Error ? cause.message : cause;
  return refusal('unreadable', `The zip cannot be read: ${reason}.`, { file });
}

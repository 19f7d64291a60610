import { constants } from 'node:buffer';
import { gunzipSync, constants as zlib } from 'node:zlib';
import { errorCode } from './error-code.js';
import { invalid } from './fault.js';

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** What a gzip file says that it unpacks to, in its last four bytes. */
export function gunzippedSize(bytes: Uint8Array): number {
  return bytes.length < 4 ? 0 : Buffer.from(bytes.subarray(-4)).readUInt32LE();
}

interface GunzipOptions {
  /** The bytes are only the start of a file, so a missing end is no damage. */
  isPartial?: boolean;
  /** Makes the error for a damaged file, from zlib's message. */
  damaged?(reason: string): Error;
}

/** The bytes themselves, if they are not gzipped; nothing, if they unpack to more than `mostBytes`. */
export function gunzipped(
  bytes: Uint8Array,
  mostBytes: number,
  {
    isPartial,
    damaged = (reason) => invalid(`This gzip file is damaged or cut short: ${reason}.`),
  }: GunzipOptions = {},
): Uint8Array | undefined {
  if (!isGzip(bytes)) return bytes;
  try {
    return gunzipSync(bytes, {
      maxOutputLength: Math.min(mostBytes, constants.MAX_STRING_LENGTH),
      chunkSize: 2 ** 18,
      finishFlush: isPartial ? zlib.Z_SYNC_FLUSH : zlib.Z_FINISH,
    });
  } catch (error) {
    if (errorCode(error) === 'ERR_BUFFER_TOO_LARGE') return undefined;
    throw damaged(error instanceof Error ? error.message : String(error));
  }
}

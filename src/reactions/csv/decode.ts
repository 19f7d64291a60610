import { constants as limits } from 'node:buffer';
import { constants, gunzipSync } from 'node:zlib';
import { errorCode } from '../../input/error-code.js';
import { InputError } from '../../input/fault.js';
import { gunzippedSize, isGzip } from '../../input/gzip.js';
import { decodeText } from '../../input/text.js';

/** The text of a CSV file, which may be gzipped. */
export function decodeCsv(bytes: Uint8Array, mostBytes = Infinity): string {
  return decodeText(isGzip(bytes) ? gunzip(bytes, mostBytes) : bytes);
}

/** The start of that text, from no more than `length` bytes. */
export function decodeStart(bytes: Uint8Array, length: number): string {
  const start = bytes.subarray(0, length);
  // Deflate packs up to a thousand bytes into one, so less is unpacked.
  const text = isGzip(bytes)
    ? gunzip(start.subarray(0, length / 4), Infinity, constants.Z_SYNC_FLUSH)
    : start;
  return decodeText(text.subarray(0, length));
}

/** In bytes. A gzip file ends with its size, modulo 4 GiB. */
export function unpackedSize(bytes: Uint8Array): number {
  return isGzip(bytes) ? Math.max(bytes.length, gunzippedSize(bytes)) : bytes.length;
}

function gunzip(bytes: Uint8Array, mostBytes: number, finishFlush = constants.Z_FINISH): Uint8Array {
  const maxOutputLength = Math.min(mostBytes, limits.MAX_STRING_LENGTH);
  try {
    return gunzipSync(bytes, { maxOutputLength, finishFlush });
  } catch (error) {
    if (errorCode(error) === 'ERR_BUFFER_TOO_LARGE')
      throw new InputError('too-large', [
        { path: '', message: `A gzipped CSV may unpack to at most ${maxOutputLength} bytes.` },
      ]);
    const reason = error instanceof Error ? error.message : error;
    throw new InputError('unreadable', [{ path: '', message: `The gzip file cannot be read: ${reason}.` }]);
  }
}

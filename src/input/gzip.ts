import { constants } from 'node:buffer';
import { gunzipSync } from 'node:zlib';
import { errorCode } from './error-code.js';
import { invalid } from './fault.js';

/** The bytes themselves, if they are not gzipped; nothing, if they unpack to more than `mostBytes`. */
export function gunzipped(bytes: Uint8Array, mostBytes: number): Uint8Array | undefined {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, {
      maxOutputLength: Math.min(mostBytes, constants.MAX_STRING_LENGTH),
      chunkSize: 2 ** 18,
    });
  } catch (error) {
    if (errorCode(error) === 'ERR_BUFFER_TOO_LARGE') return undefined;
    throw invalid(`This gzip file is damaged or cut short: ${(error as Error).message}.`);
  }
}

import { constants } from 'node:buffer';
import { refusal } from '../../input/fault.js';
import { gunzipped, gunzippedSize, isGzip } from '../../input/gzip.js';
import { decodeText } from '../../input/text.js';

/** The text of a CSV file, which may be gzipped. */
export function decodeCsv(bytes: Uint8Array, mostBytes = Infinity): string {
  return decodeText(unpack(bytes, mostBytes));
}

/** The start of that text, from no more than `length` bytes. */
export function decodeStart(bytes: Uint8Array, length: number): string {
  // Deflate packs up to a thousand bytes into one, so less is unpacked.
  const text = isGzip(bytes) ? unpack(bytes.subarray(0, length / 4), Infinity, true) : bytes;
  return decodeText(text.subarray(0, length));
}

/** In bytes. A gzip file ends with its size, modulo 4 GiB. */
export function unpackedSize(bytes: Uint8Array): number {
  return isGzip(bytes) ? Math.max(bytes.length, gunzippedSize(bytes)) : bytes.length;
}

function unpack(bytes: Uint8Array, mostBytes: number, isPartial = false): Uint8Array {
  const most = Math.min(mostBytes, constants.MAX_STRING_LENGTH);
  const damaged = (reason: string): Error =>
    refusal('unreadable', `The gzip file cannot be read: ${reason}.`);
  const unpacked = gunzipped(bytes, most, { isPartial, damaged });
  if (!unpacked) throw refusal('too-large', `A gzipped CSV may unpack to at most ${most} bytes.`);
  return unpacked;
}

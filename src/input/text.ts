import type Iconv from 'iconv-lite';
import { onDemand } from './on-demand.js';

const iconv = onDemand<typeof Iconv>('iconv-lite');
const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

/** Reads text as editors and spreadsheets save it: UTF-8, UTF-16 or Windows-1252, with or without a BOM. */
export function decodeText(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const wide = utf16Order(bytes);
  if (wide) return iconv().decode(buffer, wide);
  try {
    return strictUtf8.decode(bytes);
  } catch {
    // Node's own decoder maps 0x80-0x9f (the euro sign, curly quotes) to control characters.
    return iconv().decode(buffer, 'windows-1252');
  }
}

function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark, mostly-ASCII UTF-16 shows as a NUL in every other byte.
  const sample = bytes.subarray(0, 512);
  const nuls = [0, 0];
  for (const [index, byte] of sample.entries()) if (byte === 0) nuls[index % 2]++;
  const most = sample.length / 4;
  if (nuls[1] > most && nuls[0] < most) return 'utf-16le';
  if (nuls[0] > most && nuls[1] < most) return 'utf-16be';
  return undefined;
}

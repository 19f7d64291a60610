/** Reads text as editors and spreadsheets save it: UTF-8, UTF-16 or Windows-1252, with or without a BOM. */

export interface DecodedText {
  text: string;
  /** The offset of the first character whose encoding had to be guessed. */
  guessedAt?: number;
}

const strictUtf8 = new TextDecoder('utf-8', { fatal: true });
/** Bytes 0x80 to 0x9f, which Node's own decoder takes for control characters. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const UTF8_LETTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/;
const BEYOND_ASCII = new RegExp(`${UTF8_LETTER.source}|[\\x80-\\xff]`, 'g');

export const ENCODING_GUESSED =
  'This file is not all UTF-8, so its other bytes were read as Windows-1252. If names come out garbled, save it as UTF-8.';

export function decodeText(bytes: Uint8Array): string {
  return readText(bytes).text;
}

export function readText(bytes: Uint8Array): DecodedText {
  const wide = utf16Order(bytes);
  if (wide) return { text: new TextDecoder(wide).decode(bytes) };
  try {
    return { text: strictUtf8.decode(bytes) };
  } catch {
    return decodeMixed(bytes);
  }
}

/** A UTF-8 file into which a stray byte was pasted keeps its other letters. */
function decodeMixed(bytes: Uint8Array): DecodedText {
  const raw = latin1(bytes).replace(/^\xef\xbb\xbf/, '');
  let lead = 0;
  for (const [letter] of raw.matchAll(BEYOND_ASCII)) lead += letter.length > 1 ? 1 : -1;
  let guessedAt: number | undefined;
  let shrunk = 0;
  const text = raw.replace(lead >= 0 ? BEYOND_ASCII : /[\x80-\xff]/g, (letter, offset: number) => {
    if (letter.length === 1) {
      guessedAt ??= offset - shrunk;
      return WINDOWS_1252[letter.charCodeAt(0) - 0x80] ?? letter;
    }
    const decoded = new TextDecoder().decode(Uint8Array.from(letter, (byte) => byte.charCodeAt(0)));
    shrunk += letter.length - decoded.length;
    return decoded;
  });
  return { text, guessedAt: guessedAt ?? 0 };
}

/** A character per byte. */
function latin1(bytes: Uint8Array): string {
  return new TextDecoder('utf-16le').decode(new Uint16Array(bytes));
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

import { deflateSync } from 'node:zlib';
import { clamp } from '../../geometry/vector.js';

export interface Stack {
  width: number;
  height: number;
  planeCount: number;
  /** The width and height of a pixel, in ångström. */
  pixelSize: [number, number];
  /** ASCII. */
  description: string;
  /** A byte per pixel, row by row. */
  planes: Iterable<Uint8Array>;
}

const [ASCII, SHORT, LONG, RATIONAL] = [2, 3, 4, 5];
const RATIONAL_BYTES = 8;
const CENTIMETRE = { code: 3, angstroms: 1e8 };
const HEADER_BYTES = 8;
const ENTRY_BYTES = 12;
const DEFLATE = 8;
const BLACK_IS_ZERO = 1;

type Entry = [tag: number, type: number, value: number, count?: number];

/** A greyscale TIFF. Each directory comes just before its plane, so nothing has to be patched afterwards. */
export function* writeTiff(stack: Stack): Generator<Uint8Array> {
  const { width, height, planeCount, pixelSize, description, planes } = stack;
  const text = Buffer.from(`${description}\0`, 'latin1');
  const resolutions = HEADER_BYTES + even(text.length);
  let offset = resolutions + 2 * RATIONAL_BYTES;
  const header = Buffer.alloc(offset);
  header.write('II*');
  header.writeUInt32LE(offset, 4);
  header.set(text, HEADER_BYTES);
  for (const [axis, size] of pixelSize.entries()) {
    const [numerator, denominator] = fractionOf(CENTIMETRE.angstroms / size);
    header.writeUInt32LE(denominator, header.writeUInt32LE(numerator, resolutions + axis * RATIONAL_BYTES));
  }
  yield header;

  let written = 0;
  for (const plane of planes) {
    const strip = deflateSync(plane, { level: 1 });
    const entries = (stripOffset: number): Entry[] => [
      [256, LONG, width], // ImageWidth
      [257, LONG, height], // ImageLength
      [258, SHORT, 8], // BitsPerSample
      [259, SHORT, DEFLATE], // Compression
      [262, SHORT, BLACK_IS_ZERO], // PhotometricInterpretation
      ...(written === 0 ? [[270, ASCII, HEADER_BYTES, text.length] as Entry] : []), // ImageDescription
      [273, LONG, stripOffset], // StripOffsets
      [277, SHORT, 1], // SamplesPerPixel
      [278, LONG, height], // RowsPerStrip
      [279, LONG, strip.length], // StripByteCounts
      [282, RATIONAL, resolutions], // XResolution
      [283, RATIONAL, resolutions + RATIONAL_BYTES], // YResolution
      [296, SHORT, CENTIMETRE.code], // ResolutionUnit
    ];
    const directoryBytes = 2 + ENTRY_BYTES * entries(0).length + 4;
    const page = Buffer.alloc(directoryBytes + even(strip.length));
    let at = page.writeUInt16LE(entries(0).length);
    for (const [tag, type, value, count = 1] of entries(offset + directoryBytes)) {
      at = page.writeUInt16LE(tag, at);
      at = page.writeUInt16LE(type, at);
      at = page.writeUInt32LE(count, at);
      at = page.writeUInt32LE(value, at);
    }
    offset += page.length;
    page.set(strip, page.writeUInt32LE(++written < planeCount ? offset : 0, at));
    yield page;
  }
}

/** As near as two 32-bit numbers come. */
function fractionOf(value: number): [numerator: number, denominator: number] {
  const most = 2 ** 32 - 1;
  const denominator = clamp(Math.floor(most / value), 1, most);
  return [Math.min(most, Math.round(value * denominator)), denominator];
}

function even(bytes: number): number {
  return bytes + (bytes % 2);
}

/** MRC2014: a header of 1,024 bytes, and then the voxels. */
import { AXES } from '../../geometry/vector.js';
import type { Volume } from './volume.js';

type Values = Volume['density'] | Volume['labels'];

const HEADER_BYTES = 1024;
/** By the bytes of a voxel. */
const MODES: Record<number, number> = { 1: 0, 2: 6, 4: 2 };
const VERSION = 20141;
const PIECE_BYTES = 2 ** 22;

export function* writeMrc(
  { counts, voxelSize, first }: Volume,
  values: Values,
  title: string,
): Generator<Uint8Array> {
  const header = Buffer.alloc(HEADER_BYTES);
  // Words count from 1, as in the standard.
  const whole = (word: number, value: number): number => header.writeInt32LE(value, 4 * word - 4);
  const real = (word: number, value: number): number => header.writeFloatLE(value, 4 * word - 4);
  for (const axis of AXES) {
    whole(1 + axis, counts[axis]); // NX
    whole(8 + axis, counts[axis]); // MX
    real(11 + axis, counts[axis] * voxelSize); // CELLA
    real(14 + axis, 90); // CELLB
    whole(17 + axis, axis + 1); // MAPC
    real(50 + axis, first[axis]); // ORIGIN
  }
  const { least, most, mean, deviation } = statisticsOf(values);
  whole(4, MODES[values.BYTES_PER_ELEMENT]);
  real(20, least);
  real(21, most);
  real(22, mean);
  whole(23, 1); // ISPG: a single volume
  whole(28, VERSION);
  header.write('MAP DD', 4 * 52); // With the stamp of a little-endian machine
  real(55, deviation);
  whole(56, 1); // NLABL
  header.write(title.padEnd(80), 4 * 56);
  yield header;
  const bytes = new Uint8Array(values.buffer);
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) yield bytes.subarray(at, at + PIECE_BYTES);
}

/** No value is negative, and most are 0, so those are passed over four bytes at a time. */
function statisticsOf(values: Values): { least: number; most: number; mean: number; deviation: number } {
  const words = new Int32Array(values.buffer, 0, values.byteLength >> 2);
  const perWord = 4 / values.BYTES_PER_ELEMENT;
  let least = Infinity;
  let most = 0;
  let sum = 0;
  let squares = 0;
  let seen = 0;
  for (let word = 0; word <= words.length; word++) {
    if (word < words.length && words[word] === 0) continue;
    for (let at = word * perWord; at < Math.min(values.length, (word + 1) * perWord); at++, seen++) {
      const value = values[at];
      if (value < least) least = value;
      if (value > most) most = value;
      sum += value;
      squares += value * value;
    }
  }
  const mean = sum / values.length;
  const deviation = Math.sqrt(Math.max(0, squares / values.length - mean * mean));
  return { least: seen < values.length ? 0 : least, most, mean, deviation };
}

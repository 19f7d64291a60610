/**
 * A job's files carry a CRC-32 where readers of format 1 do not look: a JSON file in one more
 * field, and a bundle in the four spare bytes of its header. A file without one is taken as it is.
 */
import { setImmediate } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import { isObject, type JsonObject, parseJson } from '../../input/json.js';
import { openBundle } from '../../memory/bundle.js';
import type { Sink } from '../../tasks/io.js';
import { readBytes } from '../../tasks/read-bytes.js';
import { DamageError, reading } from './damage.js';
import { type Content, ifPresent, readText } from './files.js';

const CHECKSUM_AT = 12;
const HEADER_BYTES = 16;
/** Summed between turns of the event loop. */
const STEP_BYTES = 2 ** 23;
const MISMATCH = 'does not match its checksum';

export function checkedJson(value: object): string {
  return JSON.stringify({ ...value, checksum: crc32(JSON.stringify(value)) });
}

/** Nothing if there is no such file. `fields` are those that every release has written. */
export async function readCheckedJson<T>(path: string, fields: (keyof T & string)[]): Promise<T | undefined> {
  const text = await reading(path, readText(path));
  if (text === undefined) return undefined;
  const parsed = parseJson(text);
  const { checksum, ...value }: JsonObject = isObject(parsed) ? parsed : {};
  if (fields.some((field) => value[field] == null)) throw new DamageError(path, 'is cut short or garbled');
  if (checksum !== undefined && checksum !== crc32(JSON.stringify(value)))
    throw new DamageError(path, MISMATCH);
  return value as T;
}

/** The bundle that `write` gives to its sink. */
export function checkedBundle(write: (sink: Sink) => Promise<unknown>): Content {
  return async (file) => {
    let sum = 0;
    await write(async (piece) => {
      [sum] = await Promise.all([addTo(sum, piece), file.writeFile(piece)]);
    });
    const field = Buffer.alloc(4);
    field.writeUInt32LE(neverZero(sum));
    await file.write(field, 0, field.length, CHECKSUM_AT);
  };
}

export async function readCheckedBundle(path: string): Promise<ArrayBuffer> {
  const buffer = await reading(path, ifPresent(readBytes(path)));
  if (!buffer) throw new DamageError(path, 'is missing');
  const bytes = Buffer.from(buffer);
  const written = bytes.length >= HEADER_BYTES ? bytes.readUInt32LE(CHECKSUM_AT) : 0;
  if (written === 0) {
    if (!isBundle(buffer)) throw new DamageError(path, 'is cut short or garbled');
    return buffer;
  }
  bytes.writeUInt32LE(0, CHECKSUM_AT);
  if (neverZero(await addTo(0, bytes)) !== written) throw new DamageError(path, MISMATCH);
  return buffer;
}

async function addTo(start: number, bytes: Uint8Array): Promise<number> {
  let sum = start;
  for (let at = 0; at < bytes.length; at += STEP_BYTES) {
    if (at > 0) await setImmediate();
    sum = crc32(bytes.subarray(at, at + STEP_BYTES), sum);
  }
  return sum;
}

/** Zero stands for no checksum. */
function neverZero(sum: number): number {
  return sum || 1;
}

function isBundle(buffer: ArrayBuffer): boolean {
  try {
    return isObject(openBundle(buffer));
  } catch {
    return false;
  }
}

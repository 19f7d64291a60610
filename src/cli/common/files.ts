import { randomUUID } from 'node:crypto';
import { constants, createWriteStream, type Stats } from 'node:fs';
import { access, mkdir, readFile, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { plainBytes } from '../../input/bytes.js';
import { errorCode } from '../../input/error-code.js';

export type ByteStream = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** In place of a path: standard input or output. */
export const STANDARD_STREAM = '-';

export function statOf(path: string): Promise<Stats | undefined> {
  return stat(path).catch(() => undefined);
}

export async function readInput(path: string): Promise<Uint8Array> {
  if ((await statOf(path))?.isDirectory()) throw new Error(`${path} is a folder, not a file.`);
  return plainBytes(await (path === STANDARD_STREAM ? buffer(process.stdin) : readFile(path)));
}

/** What to call an input in a fault. */
export function labelOf(path: string): string {
  return path === STANDARD_STREAM ? '<stdin>' : path;
}

/** Refuses an output that would replace an input, by any name, or that cannot be written. */
export async function checkOutput(path: string, inputs: string[]): Promise<void> {
  if (path === STANDARD_STREAM) return;
  let nearest = path;
  let found = await statOf(path);
  if (found?.isDirectory()) throw new Error(`${path} is a folder. Choose another name for the output.`);
  for (const input of found ? await Promise.all(inputs.map(statOf)) : []) {
    if (input?.isFile() && input.dev === found?.dev && input.ino === found.ino)
      throw new Error(`${path} is an input. Choose another name for the output.`);
  }
  while (!found && nearest !== dirname(nearest)) {
    nearest = dirname(nearest);
    found = await statOf(nearest);
  }
  if (nearest !== path && !found?.isDirectory()) throw new Error(`${nearest} is not a folder.`);
  await access(nearest, constants.W_OK);
}

/** A file appears whole or not at all. */
export async function save(path: string, content: ByteStream, signal?: AbortSignal): Promise<void> {
  if (path === STANDARD_STREAM) {
    return pipeline(content, process.stdout, { end: false, signal }).catch((error) => {
      if (errorCode(error) !== 'EPIPE') throw error;
    });
  }
  const existing = await statOf(path);
  // A pipe or a device must not be replaced.
  if (existing && !existing.isFile()) return pipeline(content, createWriteStream(path), { signal });
  const target = existing ? await realpath(path) : path;
  await mkdir(dirname(target), { recursive: true });
  const temporary = join(dirname(target), `.${randomUUID()}.tmp`);
  try {
    await pipeline(content, createWriteStream(temporary, { mode: existing?.mode }), { signal });
    await rename(temporary, target);
  } finally {
    await rm(temporary, { force: true });
  }
}

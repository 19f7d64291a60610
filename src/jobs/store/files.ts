import { randomUUID } from 'node:crypto';
import { link, open, readdir, readFile, rename, rm, stat, utimes } from 'node:fs/promises';
import { dirname } from 'node:path';
import { errorCode } from '../../input/error-code.js';
import type { Sink } from '../../tasks/io.js';

/** Text, bytes in pieces, or a function that writes them. */
type Content = string | Iterable<Uint8Array> | ((sink: Sink) => Promise<unknown>);

/** Turns "no such file" into `undefined`. */
export async function ifPresent<T>(operation: Promise<T>): Promise<T | undefined> {
  try {
    return await operation;
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}

/** Sorted; none if there is no such folder. */
export async function namesIn(folder: string): Promise<string[]> {
  return ((await ifPresent(readdir(folder))) ?? []).sort();
}

/** Milliseconds since a file last changed; 0 if it has just gone. */
export async function ageOf(path: string): Promise<number> {
  const found = await ifPresent(stat(path));
  return found ? Math.max(0, Date.now() - found.mtimeMs) : 0;
}

export function touch(path: string): Promise<void> {
  const now = new Date();
  return utimes(path, now, now);
}

export async function readJson<T>(path: string): Promise<T | undefined> {
  const text = await ifPresent(readFile(path, 'utf8'));
  return text === undefined ? undefined : JSON.parse(text);
}

/**
 * Readers see all of it or none, even after a power cut. The first writer wins, across processes, so a
 * worker that wakes late replaces nothing. Says whether this was the first.
 */
export async function writeOnce(path: string, content: Content): Promise<boolean> {
  try {
    await viaTemporary(path, content, true, (temporary) => link(temporary, path));
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return false;
    throw error;
  }
  await syncFolder(dirname(path));
  return true;
}

/** Atomic for readers but not flushed: for files that change often and are cheap to lose. */
export function writeQuickly(path: string, content: Content): Promise<void> {
  return viaTemporary(path, content, false, (temporary) => rename(temporary, path));
}

/** For a file that nobody can see yet. */
export async function writeNew(path: string, content: Content, flush = true): Promise<void> {
  await using file = await open(path, 'wx');
  if (typeof content === 'function') await content((piece) => file.writeFile(piece));
  else for (const piece of typeof content === 'string' ? [content] : content) await file.writeFile(piece);
  if (flush) await file.sync();
}

export async function syncFolder(path: string): Promise<void> {
  if (process.platform === 'win32') return;
  await using folder = await open(path);
  await folder.sync();
}

async function viaTemporary(
  path: string,
  content: Content,
  flush: boolean,
  publish: (temporary: string) => Promise<void>,
): Promise<void> {
  const temporary = `${path}.${randomUUID()}.tmp`;
  try {
    await writeNew(temporary, content, flush);
    await publish(temporary);
  } finally {
    await rm(temporary, { force: true });
  }
}

import { randomUUID } from 'node:crypto';
import { type FileHandle, link, open, readdir, readFile, rename, rm, stat, utimes } from 'node:fs/promises';
import { dirname } from 'node:path';
import pLimit from 'p-limit';
import { errorCode } from '../../input/error-code.js';

/** Text, or a function that writes the file. */
export type Content = string | ((file: FileHandle) => Promise<void>);

/** Each read holds a descriptor, of which a process may have as few as 1,024. */
const fewReads = pLimit(32);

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

export function readText(path: string): Promise<string | undefined> {
  return fewReads(() => ifPresent(readFile(path, 'utf8')));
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
  await (typeof content === 'string' ? file.writeFile(content) : content(file));
  if (flush) await file.sync();
}

export async function syncFolder(path: string): Promise<void> {
  if (process.platform === 'win32') return;
  await using folder = await open(path);
  await folder.sync();
}

export function removeTree(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true, maxRetries: 3 });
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

/**
 * A service with a private queue must have its data folder to itself. Node has no file locks, so
 * each such service keeps a file of its own fresh, and looks at the others' before it starts.
 */
import { randomUUID } from 'node:crypto';
import { mkdir, readlink, rm, stat, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '../../input/error-code.js';
import { ifPresent, namesIn, touch } from './files.js';

const BEAT_MS = 500;
const MISSED_BEATS = 8;

interface Holder {
  host: string;
  pid: number;
  /** Containers may share a host name, yet count their processes apart. */
  pidNamespace: string;
}

/** Gives the function that unlocks it. */
export async function lockFolder(root: string): Promise<() => Promise<void>> {
  // The name is part of the store's format.
  const folder = join(root, 'tenants');
  const pidNamespace = (await readlink('/proc/self/ns/pid').catch(() => '')).replace(/\D/g, '');
  const self: Holder = { host: encodeURIComponent(hostname()), pid: process.pid, pidNamespace };
  // All in the name, since a full disk still takes an empty file.
  const ownName = [self.pid, pidNamespace, randomUUID(), self.host].join('_');
  const ownPath = join(folder, ownName);
  await mkdir(folder, { recursive: true });
  await writeFile(ownPath, '');
  const beat = setInterval(() => touch(ownPath).catch(() => {}), BEAT_MS).unref();
  async function unlock(): Promise<void> {
    clearInterval(beat);
    await rm(ownPath, { force: true });
  }

  for (const name of await namesIn(folder)) {
    if (name === ownName) continue;
    const path = join(folder, name);
    const other = holderNamed(name);
    if (!isKnownDead(other, self) && (await isBeating(path))) {
      await unlock();
      throw new Error(
        `${root} is in use by another mesopack (process ${other.pid} on ${other.host}). ` +
          'Stop it, choose another MESOPACK_DATA, or give both the same REDIS_URL.',
      );
    }
    await rm(path, { force: true });
  }
  return unlock;
}

function holderNamed(name: string): Holder {
  const [pid, pidNamespace, , ...host] = name.split('_');
  return { pid: Number(pid), pidNamespace, host: host.join('_') };
}

function isKnownDead(other: Holder, self: Holder): boolean {
  if (other.host !== self.host || other.pidNamespace !== self.pidNamespace) return false;
  try {
    // Signal 0 only asks whether the process exists.
    return !process.kill(other.pid, 0);
  } catch (error) {
    return errorCode(error) === 'ESRCH';
  }
}

async function isBeating(path: string): Promise<boolean> {
  const lastBeat = async (): Promise<number | undefined> => (await ifPresent(stat(path)))?.mtimeMs;
  const first = await lastBeat();
  for (let beats = 0; beats < MISSED_BEATS; beats++) {
    await sleep(BEAT_MS);
    const latest = await lastBeat();
    if (latest !== first) return latest !== undefined;
  }
  return false;
}

import { mkdir, rm, rmdir, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { validate as isUuid } from 'uuid';
import { parseJson } from '../../input/json.js';
import { type JobRecord, KEYLESS, timeOfId } from '../job.js';
import { ageOf, ifPresent, namesIn, readText, syncFolder, writeOnce } from './files.js';

/** The coarsest resolution of a folder's mtime. A count is cached only once the mtime is older than this. */
const SETTLED_MS = 3000;

/** Files whose names say which jobs are unfinished, whose they are and when they expire, so that nobody has to read them all. */
export class StoreIndex {
  private readonly root: string;
  private readonly dayCounts = new Map<string, { mtimeMs: number; count: number }>();

  constructor(root: string) {
    this.root = root;
  }

  async add({ id, owner }: JobRecord): Promise<void> {
    await Promise.all([mark(this.openPath(id)), mark(this.listedPath(id, owner))]);
  }

  /** The job that an idempotency key stands for. With `id`, the key is given to that job if it is free. */
  async jobOfKey(key: string, id?: string): Promise<string | undefined> {
    const path = join(this.root, 'keys', key);
    const text = await readText(path);
    const holder = parseJson(text);
    if (typeof holder === 'string' && isUuid(holder)) return holder;
    if (!id) return undefined;
    // A damaged entry frees its key.
    if (text !== undefined) await rm(path, { force: true });
    await mkdir(dirname(path), { recursive: true });
    return (await writeOnce(path, JSON.stringify(id))) ? id : this.jobOfKey(key);
  }

  /** For a job whose own record cannot say. */
  async ownerOf(id: string): Promise<string | undefined> {
    for (const owner of await namesIn(join(this.root, 'owners')))
      if (owner !== KEYLESS && (await ifPresent(stat(this.listedPath(id, owner))))) return owner;
    return undefined;
  }

  async close(id: string, expiresAt: string | null): Promise<void> {
    if (expiresAt) await mark(this.expiryPath(id, expiresAt));
    await rm(this.openPath(id), { force: true });
  }

  async drop({ id, owner, idempotency }: JobRecord): Promise<void> {
    await unmark(this.listedPath(id, owner));
    // After an earlier removal, the key may have gone to another job.
    if (idempotency && (await this.jobOfKey(idempotency.key)) === id)
      await rm(join(this.root, 'keys', idempotency.key), { force: true });
  }

  dropExpiry(id: string, expiresAt: string): Promise<void> {
    return unmark(this.expiryPath(id, expiresAt));
  }

  /** Drops the entries of a job that is not in the store, unless they are so new that it may still be being written. */
  async dropOrphan(id: string, leastAgeMs: number): Promise<void> {
    if ((await ageOf(this.openPath(id))) < leastAgeMs) return;
    for (const owner of await namesIn(join(this.root, 'owners'))) await unmark(this.listedPath(id, owner));
    await this.close(id, null);
  }

  /** Oldest first: ids are UUIDv7, which sort by time. */
  async unfinished(): Promise<string[]> {
    return (await namesIn(join(this.root, 'open'))).filter(isUuid);
  }

  async *expired(): AsyncGenerator<{ id: string; expiresAt: string }> {
    const folder = join(this.root, 'expiry');
    for (const day of await daysIn(folder)) {
      for (const name of await namesIn(join(folder, day))) {
        const [time, id] = name.split('_');
        if (!isUuid(id)) continue;
        if (Number(time) > Date.now()) return;
        yield { id, expiresAt: new Date(Number(time)).toISOString() };
      }
    }
  }

  /** Newest first. It reads only the days that are on the page or have changed. */
  async page(
    owner: string | undefined,
    offset: number,
    limit: number,
  ): Promise<{ total: number; ids: string[] }> {
    const folder = join(this.root, 'owners', owner ?? KEYLESS);
    const ids: string[] = [];
    let total = 0;
    for (const day of (await daysIn(folder)).reverse()) {
      const path = join(folder, day);
      const mtimeMs = (await ifPresent(stat(path)))?.mtimeMs ?? 0;
      const known = this.dayCounts.get(path);
      if (known?.mtimeMs === mtimeMs && (ids.length === limit || total + known.count <= offset)) {
        total += known.count;
        continue;
      }
      const isSettled = Date.now() - mtimeMs > SETTLED_MS;
      const names = (await namesIn(path)).filter(isUuid).reverse();
      if (isSettled) this.dayCounts.set(path, { mtimeMs, count: names.length });
      ids.push(...names.slice(Math.max(0, offset - total)).slice(0, limit - ids.length));
      total += names.length;
    }
    return { total, ids };
  }

  private openPath(id: string): string {
    return join(this.root, 'open', id);
  }

  private listedPath(id: string, owner = KEYLESS): string {
    return join(this.root, 'owners', owner, dayOf(timeOfId(id)), id);
  }

  private expiryPath(id: string, expiresAt: string): string {
    const time = Date.parse(expiresAt);
    return join(this.root, 'expiry', dayOf(time), `${time}_${id}`);
  }
}

function dayOf(time: number): string {
  return new Date(time).toISOString().slice(0, 10);
}

async function daysIn(folder: string): Promise<string[]> {
  return (await namesIn(folder)).filter((name) => /^\d{4}-\d\d-\d\d$/.test(name));
}

async function mark(path: string): Promise<void> {
  while (!(await ifPresent(writeFile(path, '').then(() => true))))
    await mkdir(dirname(path), { recursive: true });
  await ifPresent(syncFolder(dirname(path)));
}

async function unmark(path: string): Promise<void> {
  await rm(path, { force: true });
  // Fails while the day holds other jobs.
  await rmdir(dirname(path)).catch(() => {});
}

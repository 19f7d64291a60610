import { createHash } from 'node:crypto';
import { type FileHandle, mkdir, open, rename, rm, rmdir, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import pLimit from 'p-limit';
import type { Sink } from '../../../tasks/io.js';
import { ifPresent, namesIn, touch } from '../files.js';
import type { JobStore } from '../job-store.js';
import { DownloadFile, writeDownload } from './download-file.js';
import { releaseDigest } from './release-digest.js';

/** What even an empty file and its folder take. */
const LEAST_FILE_BYTES = 8192;
/** The share of the budget that a trim frees beyond need, and that a process writes between its trims. */
const SLACK = 0.1;

interface Entry {
  path: string;
  bytes: number;
  usedMs: number;
}

/** The downloads that have been written, for every API on the store. The least recently used are evicted. */
export class DownloadCache {
  private readonly store: JobStore;
  private readonly mostBytes: number;
  private readonly release = releaseDigest();
  private readonly oneTrim = pLimit(1);
  /** At the last trim, and by this process since then. */
  private readonly bytes = { counted: 0, added: 0 };

  constructor(store: JobStore, mostBytes: number) {
    this.store = store;
    this.mostBytes = mostBytes;
  }

  /** `variant` holds all that the bytes depend on, besides the job and the release. */
  pathOf(id: string, variant: unknown): string {
    const name = createHash('sha256')
      .update(JSON.stringify([this.release, variant]))
      .digest('hex');
    return join(this.store.downloadsPath, id, name);
  }

  async find(path: string): Promise<DownloadFile | undefined> {
    const file = await ifPresent(open(path));
    if (!file) return undefined;
    const download = await downloadOf(file, path).catch(() => undefined);
    const [isSound] = await Promise.all([
      download?.startsSoundly().catch(() => false),
      touch(path).catch(() => {}),
    ]);
    if (isSound) return download;
    await file.close();
    return undefined;
  }

  /** A download that is too large to cache can still be read until it is closed. */
  async write(path: string, write: (sink: Sink) => Promise<void>): Promise<DownloadFile> {
    const draft = this.store.newScratchPath();
    const file = await open(draft, 'wx+');
    try {
      await writeDownload(file, write);
      const download = await downloadOf(file, path);
      // It can be served all the same.
      await this.keep(draft, path, download.bytes).catch(() => {});
      return download;
    } catch (error) {
      await file.close();
      throw error;
    } finally {
      await rm(draft, { force: true });
    }
  }

  /** Keeps to the budget, and to half of the room that jobs leave on the disk. */
  trim(): Promise<void> {
    return this.oneTrim(async () => {
      this.bytes.added = 0;
      const entries = (await this.list()).sort((a, b) => a.usedMs - b.usedMs);
      let total = entries.reduce((sum, { bytes }) => sum + bytes, 0);
      const room = await this.room(total);
      const goal = total > room ? (1 - SLACK) * room : total;
      for (const { path, bytes } of entries) {
        if (total <= goal) break;
        await rm(path, { force: true });
        // Fails while the job has other downloads.
        await rmdir(dirname(path)).catch(() => {});
        total -= bytes;
      }
      this.bytes.counted = total;
    });
  }

  private async keep(draft: string, path: string, length: number): Promise<void> {
    const { bytes } = this;
    const size = Math.max(LEAST_FILE_BYTES, length);
    const room = await this.room(bytes.counted + bytes.added + size);
    if (size > (1 - SLACK) * room) return;
    await mkdir(dirname(path), { recursive: true });
    await rename(draft, path);
    bytes.added += size;
    if (bytes.counted + bytes.added > room || bytes.added > SLACK * room) await this.trim();
  }

  private async room(cachedBytes: number): Promise<number> {
    return Math.min(this.mostBytes, (cachedBytes + (await this.store.freeBytes())) / 2);
  }

  private async list(): Promise<Entry[]> {
    const { downloadsPath } = this.store;
    const entries: Entry[] = [];
    for (const id of await namesIn(downloadsPath)) {
      for (const name of await namesIn(join(downloadsPath, id)).catch(() => [])) {
        const path = join(downloadsPath, id, name);
        const found = await ifPresent(stat(path));
        if (found)
          entries.push({ path, bytes: Math.max(LEAST_FILE_BYTES, found.size), usedMs: found.mtimeMs });
      }
    }
    return entries;
  }
}

function downloadOf(file: FileHandle, path: string): Promise<DownloadFile> {
  return DownloadFile.of(file, () => rm(path, { force: true }));
}

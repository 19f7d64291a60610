import { randomUUID } from 'node:crypto';
import { mkdir, rename, stat, statfs } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { validate as isUuid } from 'uuid';
import { errorCode } from '../../input/error-code.js';
import { isObject, parseJson } from '../../input/json.js';
import { bundlePieces } from '../../memory/bundle.js';
import { expiryOf, type JobRecord } from '../job.js';
import { checkedBundle, checkedJson } from './checksums.js';
import { DamageError, orDamage } from './damage.js';
import { ageOf, ifPresent, namesIn, readText, removeTree, syncFolder, writeNew, writeOnce } from './files.js';
import { JobFolder } from './job-folder.js';
import { StoreIndex } from './store-index.js';
import {
  failureOf,
  readStoredJob,
  readStoredRecord,
  type StoredJob,
  type StoredRecord,
} from './stored-job.js';

const STORE_VERSION = 1;

/** The jobs on disk. They are the truth; the queue only schedules them. docs/operations.md has the layout. */
export class JobStore {
  readonly index: StoreIndex;
  readonly downloadsPath: string;
  private readonly jobsPath: string;
  private readonly scratchPath: string;

  private constructor(root: string) {
    this.index = new StoreIndex(resolve(root, 'index'));
    this.downloadsPath = resolve(root, 'downloads');
    this.jobsPath = resolve(root, 'jobs');
    this.scratchPath = resolve(root, 'scratch');
  }

  static async open(root: string): Promise<JobStore> {
    const marker = join(root, 'store.json');
    if ((await readText(marker)) === undefined) {
      await mkdir(root, { recursive: true });
      await writeOnce(marker, JSON.stringify({ version: STORE_VERSION }));
    }
    const content = parseJson(await readText(marker));
    if (!isObject(content))
      throw new Error(`${marker} is damaged. In store format 1 it holds {"version": 1}.`);
    const { version } = content;
    if (version !== STORE_VERSION) {
      throw new Error(`${root} holds store format ${version}; this release reads format ${STORE_VERSION}.`);
    }
    const store = new JobStore(root);
    await mkdir(store.jobsPath, { recursive: true });
    await mkdir(store.scratchPath, { recursive: true });
    if (!(await ifPresent(stat(join(root, 'index'))))) await store.buildIndex(join(root, 'index'));
    return store;
  }

  /** The job appears whole or not at all. False if there is one with this id already. */
  create(record: JobRecord, input: unknown): Promise<boolean> {
    return this.viaDraft(this.folder(record.id).path, async (path) => {
      const draft = new JobFolder(path);
      await Promise.all([
        writeNew(
          draft.inputPath,
          checkedBundle(async (sink) => {
            for (const piece of bundlePieces(input)) await sink(piece);
          }),
        ),
        writeNew(draft.recordPath, checkedJson(record)),
      ]);
      // Indexed first, so that no crash leaves a job that nobody looks for.
      await Promise.all([syncFolder(path), this.index.add(record)]);
    });
  }

  folder(id: string): JobFolder {
    if (!isUuid(id)) throw new Error(`Not a job id: ${id}`);
    return new JobFolder(join(this.jobsPath, id));
  }

  readRecord(id: string): Promise<StoredRecord | undefined> {
    return readStoredRecord(this.folder(id), this.index);
  }

  async read(id: string): Promise<StoredJob | undefined> {
    return isUuid(id) ? readStoredJob(this.folder(id), this.index) : undefined;
  }

  /** Tidies up after a job, if it has ended, and says whether it has. Doing so again changes nothing. */
  async settle(record: JobRecord): Promise<boolean> {
    const folder = this.folder(record.id);
    const found = await orDamage(folder.readOutcome());
    if (!found) return false;
    // A job whose ending is lost keeps its results, in case the ending is restored.
    if (!(found instanceof DamageError)) await folder.tidy(found);
    const outcome = found instanceof DamageError ? await failureOf(folder, found) : found;
    await this.index.close(record.id, expiryOf(record, outcome));
    return true;
  }

  async remove(id: string): Promise<void> {
    const found = await this.read(id);
    if (!found) return;
    await this.index.drop(found.record);
    // Moved away first, so that nobody sees half a job and a running worker cannot add to it.
    const removed = this.newScratchPath();
    await ifPresent(rename(this.folder(id).path, removed));
    await Promise.all([removeTree(removed), this.removeDownloads(id)]);
    await this.index.close(id, null);
    if (found.job.expiresAt) await this.index.dropExpiry(id, found.job.expiresAt);
  }

  removeDownloads(id: string): Promise<void> {
    return removeTree(join(this.downloadsPath, id));
  }

  newScratchPath(): string {
    return join(this.scratchPath, randomUUID());
  }

  async sweepScratch(leastAgeMs: number): Promise<void> {
    for (const name of await namesIn(this.scratchPath)) {
      const path = join(this.scratchPath, name);
      if ((await ageOf(path)) >= leastAgeMs) await removeTree(path);
    }
  }

  async freeBytes(): Promise<number> {
    const { bavail, bsize, blocks } = await statfs(this.jobsPath);
    // Some file systems report no size at all.
    return blocks > 0 ? bavail * bsize : Number.POSITIVE_INFINITY;
  }

  /** Every job starts as unfinished: maintenance settles those that are not. */
  private async buildIndex(destination: string): Promise<void> {
    await this.viaDraft(destination, async (path) => {
      const index = new StoreIndex(path);
      await mkdir(join(path, 'open'));
      for (const id of (await namesIn(this.jobsPath)).filter(isUuid)) {
        const { record } = (await this.readRecord(id)) ?? {};
        if (record) await index.add(record);
        if (record?.idempotency) await index.jobOfKey(record.idempotency.key, id);
      }
    });
  }

  /** Fills a folder and moves it into place. False if another got there first. */
  private async viaDraft(destination: string, fill: (path: string) => Promise<void>): Promise<boolean> {
    const draft = this.newScratchPath();
    try {
      await mkdir(draft);
      await fill(draft);
      await rename(draft, destination);
    } catch (error) {
      await removeTree(draft);
      if (errorCode(error) === 'ENOTEMPTY' || errorCode(error) === 'EEXIST') return false;
      throw error;
    }
    await syncFolder(resolve(destination, '..'));
    return true;
  }
}

import { once } from 'node:events';
import type { Budget } from '../budget/budget.js';
import { Share } from '../budget/share.js';
import type { JobRecord } from '../job.js';
import type { JobContext, ResultRequest } from '../kinds/job-kind.js';
import { kindOf } from '../kinds/registry.js';
import { ProblemError } from '../problem.js';
import type { DownloadCache } from '../store/downloads/download-cache.js';
import type { DownloadFile } from '../store/downloads/download-file.js';
import type { FileStamp } from '../store/job-folder.js';
import type { JobStore } from '../store/job-store.js';

/** These only list what is stored. Any other format may make much of a small result, as an image does. */
const LISTINGS = ['json', 'csv'];
const MARGIN_BYTES = 48 * 2 ** 20;
/** How often an export looks whether its job has been deleted, which any process may do. */
const RECHECK_MS = 250;

/** A download that is being looked up or written. */
interface Pending {
  file: Promise<DownloadFile>;
  share: Share;
  requests: number;
}

/** Writes each download once. Requests that come meanwhile share the work, which stops when the last has gone. */
export class Downloads {
  /** Exports that this process has begun. */
  exports = 0;
  private readonly store: JobStore;
  private readonly cache: DownloadCache;
  private readonly budget: Budget;
  private readonly underWay = new Map<string, Pending>();

  constructor(store: JobStore, cache: DownloadCache, budget: Budget) {
    this.store = store;
    this.cache = cache;
    this.budget = budget;
  }

  /** The file stays open until `signal` aborts. */
  async open(context: JobContext, request: ResultRequest, signal: AbortSignal): Promise<DownloadFile> {
    const { record, folder } = context;
    const { coversReplicates } = kindOf(record).formats[request.format];
    const replicate = coversReplicates ? 'all' : request.replicate;
    const parts = replicate === 'all' ? [...Array(record.parts).keys()] : [replicate];
    const stamps = await folder.stamps(parts);
    const choices = Object.entries({ ...request, replicate }).sort();
    const path = this.cache.pathOf(record.id, [choices, stamps]);
    signal.throwIfAborted();

    const pending = this.underWay.get(path) ?? this.begin(context, request, path, stamps);
    pending.requests++;
    try {
      await Promise.race([pending.file, once(signal, 'abort')]);
      signal.throwIfAborted();
      const file = await pending.file;
      signal.throwIfAborted();
      file.share();
      signal.addEventListener('abort', () => file.close());
      return file;
    } finally {
      if (--pending.requests === 0) this.end(path, pending);
    }
  }

  private begin(context: JobContext, request: ResultRequest, path: string, stamps: FileStamp[]): Pending {
    const share = new Share(this.budget, context.record.owner);
    const file = this.cache
      .find(path)
      .then((cached) => cached ?? this.write(context, request, path, stamps, share));
    const pending = { file, share, requests: 0 };
    this.underWay.set(path, pending);
    return pending;
  }

  private end(path: string, { file, share }: Pending): void {
    this.underWay.delete(path);
    share.close();
    file.then(
      (opened) => opened.close(),
      () => {},
    );
  }

  private async write(
    context: JobContext,
    request: ResultRequest,
    path: string,
    stamps: FileStamp[],
    share: Share,
  ): Promise<DownloadFile> {
    const { record, folder } = context;
    const { signal } = share;
    const stopIfDeleted = async (): Promise<void> => {
      if (await folder.changedAt()) return;
      share.stop(new ProblemError(404, 'There is no such job.'));
      await this.store.removeDownloads(record.id);
    };
    using _recheck = setInterval(() => stopIfDeleted().catch(() => {}), RECHECK_MS);
    const { voxels, exportAtoms } = this.budget.limits;
    const reserve = (bytes: number): Promise<void> => share.reserve(bytes, 1);
    const exportContext = { ...context, signal, mostVoxels: voxels, mostAtoms: exportAtoms, reserve };
    const sort = `${record.lane} ${request.format}`;
    const file = await share.export(sort, bytesToExport(record, request, stamps), () => {
      this.exports++;
      return this.cache.write(path, (sink) =>
        kindOf(record).write(exportContext, request, async (piece) => {
          signal.throwIfAborted();
          await sink(piece);
        }),
      );
    });
    // Its downloads may have been removed just before this one was kept.
    await stopIfDeleted().catch(() => {});
    return file;
  }
}

/** Replicates are read one at a time. */
function bytesToExport(
  { unzippedBytes = 0 }: JobRecord,
  { format }: ResultRequest,
  [input, ...results]: FileStamp[],
): number {
  const largest = results.reduce((most, { bytes }) => Math.max(most, bytes), 0);
  return LISTINGS.includes(format) ? largest : largest + input.bytes + unzippedBytes + MARGIN_BYTES;
}

import type { Readable } from 'node:stream';
import type { LimitFunction } from 'p-limit';
import { InputError, invalid } from '../../input/fault.js';
import { didYouMean } from '../../input/suggest.js';
import type { ThreadPool } from '../../tasks/pool/thread-pool.js';
import { type Backend, endJob } from '../backend.js';
import { hasEnded, type Job, type JobDetails, type JobKindName, type JobRecord } from '../job.js';
import type { JobContext, ResultRequest } from '../kinds/job-kind.js';
import { kindOf } from '../kinds/registry.js';
import { ProblemError } from '../problem.js';
import type { JobLimits } from '../settings.js';
import type { Admission, Sender } from './admission.js';

/** A watcher looks at the store this often even if there is no news, in case some was lost. */
const RECHECK_MS = 1000;

export interface Download {
  fileName: string;
  contentType: string;
  bytes: number;
  stream: Readable;
}

interface JobFacilities extends Backend {
  admission: Admission;
  limits: JobLimits;
  /** They take turns, or they could hold every thread and much memory. */
  largeDownloads: LimitFunction;
}

/** Everything a client can do with jobs. To it, those of other clients do not exist. */
export class JobApi {
  readonly pool: ThreadPool;
  readonly limits: JobLimits;
  private readonly shared: JobFacilities;
  private readonly sender: Sender;

  constructor(shared: JobFacilities, sender: Sender = {}) {
    this.pool = shared.pool;
    this.limits = shared.limits;
    this.shared = shared;
    this.sender = sender;
  }

  of(sender: Sender): JobApi {
    return new JobApi(this.shared, sender);
  }

  /** Throws the refusal that a small job would get now. */
  checkRoom(): Promise<void> {
    return this.shared.admission.checkRoom();
  }

  /** The job that the sender's Idempotency-Key has made already, if any. */
  findEarlier(): Promise<Job | undefined> {
    return this.shared.admission.findEarlier(this.sender);
  }

  submit(details: JobDetails, input: unknown): Promise<Job> {
    return this.shared.admission.submit(details, input, this.sender);
  }

  async get(id: string): Promise<Job> {
    return (await this.find(id)).job;
  }

  /** Newest first. */
  async list(offset: number, limit: number): Promise<{ total: number; jobs: Job[] }> {
    const { store } = this.shared;
    const { total, ids } = await store.index.page(this.sender.owner, offset, limit);
    const found = await Promise.all(ids.map((id) => store.read(id)));
    return { total, jobs: found.flatMap((entry) => entry?.job ?? []) };
  }

  /** The job as it is, then each change until it ends. A slow reader skips to the latest. */
  async *watch(first: Job, signal: AbortSignal): AsyncGenerator<Job> {
    const { store, events } = this.shared;
    let job = first;
    let changed = true;
    let wake = (): void => {};
    const onChange = (): void => {
      changed = true;
      wake();
    };
    const recheck = setInterval(onChange, RECHECK_MS);
    events.notices.on(first.id, onChange);
    signal.addEventListener('abort', onChange);
    try {
      yield job;
      while (!hasEnded(job) && !signal.aborted) {
        if (!changed) {
          await new Promise<void>((resolve) => {
            wake = resolve;
          });
        }
        changed = false;
        // A job that was deleted had been cancelled first.
        const next: Job = (await store.read(job.id))?.job ?? { ...job, state: 'cancelled' };
        if (JSON.stringify(next) !== JSON.stringify(job)) yield next;
        job = next;
      }
    } finally {
      clearInterval(recheck);
      events.notices.off(first.id, onChange);
      signal.removeEventListener('abort', onChange);
    }
  }

  /** Leaves a job that has already ended as it is. */
  async cancel(id: string): Promise<Job> {
    const { record, job } = await this.find(id);
    if (hasEnded(job)) return job;
    await endJob(this.shared, record, { state: 'cancelled' });
    return this.get(id);
  }

  async remove(id: string): Promise<void> {
    await this.cancel(id);
    await this.shared.store.remove(id);
  }

  /** The way to a completed job's stored result. */
  async completed(id: string, kind?: JobKindName): Promise<JobContext> {
    const { record, job } = await this.find(id);
    if (kind && job.kind !== kind) throw new ProblemError(404, `There is no such ${kind} job.`);
    if (job.state !== 'completed') throw new ProblemError(409, `This job has no result: it is ${job.state}.`);
    return { record, folder: this.shared.store.folder(id), pool: this.pool };
  }

  async download(id: string, request: ResultRequest): Promise<Download> {
    const { store, largeDownloads } = this.shared;
    const context = {
      ...(await this.completed(id)),
      mostVoxels: this.limits.voxels,
      mostAtoms: this.limits.exportAtoms,
    };
    const { record } = context;
    checkResultRequest(record, request);
    const kind = kindOf(record);
    // Through a file, so that a slow client holds no thread.
    const file = await store.openScratchFile();
    try {
      const write = (): Promise<void> => kind.write(context, request, (piece) => file.writeFile(piece));
      await (record.lane === 'small' ? write() : largeDownloads(write));
      const { contentType, extension, coversReplicates } = kind.formats[request.format];
      const stem = record.name.replace(/[^\p{L}\p{N}._-]+/gu, '_').slice(0, 100);
      const fileName = `${stem}${record.parts > 1 && !coversReplicates ? `-${request.replicate}` : ''}.${extension}`;
      return {
        fileName,
        contentType,
        bytes: (await file.stat()).size,
        stream: file.createReadStream({ start: 0 }),
      };
    } catch (error) {
      await file.close();
      // A job that was deleted meanwhile is no fault of the server.
      await this.find(id);
      throw error;
    }
  }

  private async find(id: string): Promise<{ record: JobRecord; job: Job }> {
    const found = await this.shared.store.read(id);
    if (!found || found.record.owner !== this.sender.owner)
      throw new ProblemError(404, 'There is no such job.');
    return found;
  }
}

function checkResultRequest(record: JobRecord, { format, replicate, ...options }: ResultRequest): void {
  const formats = Object.keys(kindOf(record).formats);
  if (!formats.includes(format)) {
    const message = `A ${record.kind} job has the formats ${formats.join(', ')}.${didYouMean(format, formats)}`;
    throw invalid(message, '/format');
  }
  const idle = Object.keys(options).filter((name) => !kindOf(record).formats[format].options?.includes(name));
  if (idle.length > 0) {
    const message = `The ${format} format of this job has no such option.`;
    throw new InputError(
      'invalid',
      idle.map((name) => ({ path: `/${name}`, message })),
    );
  }
  if (replicate >= record.parts) {
    throw new ProblemError(
      404,
      `There is no replicate ${replicate}: this job's last is ${record.parts - 1}.`,
    );
  }
}

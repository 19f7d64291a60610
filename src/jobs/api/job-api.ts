import pLimit from 'p-limit';
import { type Backend, endJob } from '../backend.js';
import type { Budget } from '../budget/budget.js';
import { Share } from '../budget/share.js';
import { hasEnded, type Job, type JobDetails, type JobKindName, KEYLESS } from '../job.js';
import type { JobContext, ResultRequest } from '../kinds/job-kind.js';
import { kindOf } from '../kinds/registry.js';
import { ProblemError } from '../problem.js';
import type { JobLimits } from '../settings.js';
import type { DownloadFile } from '../store/downloads/download-file.js';
import type { StoredJob } from '../store/stored-job.js';
import type { Admission, Sender } from './admission.js';
import { fileNameOf } from './download-name.js';
import type { Downloads } from './downloads.js';
import { checkResultRequest } from './result-request.js';

/** A watcher looks at the store this often even without a notice, in case one was lost. */
const RECHECK_MS = 1000;
/** For one list, so that it does not hold up the reads of other requests. */
const JOBS_READ_AT_ONCE = 8;

export interface Download {
  fileName: string;
  contentType: string;
  file: DownloadFile;
}

interface JobFacilities extends Backend {
  admission: Admission;
  budget: Budget;
  downloads: Downloads;
}

/** Everything a client can do with jobs. To it, those of other clients do not exist. */
export class JobApi {
  readonly limits: JobLimits;
  private readonly shared: JobFacilities;
  private readonly sender: Sender;

  constructor(shared: JobFacilities, sender: Sender = {}) {
    this.limits = shared.budget.limits;
    this.shared = shared;
    this.sender = sender;
  }

  of(sender: Sender): JobApi {
    return new JobApi(this.shared, sender);
  }

  /** Throws the refusal that a small job would get now. */
  async checkCapacity(): Promise<void> {
    await this.shared.admission.checkCapacity();
    if (this.shared.budget.memory.isSpentFor(KEYLESS))
      throw new ProblemError(429, 'The memory for requests is all spoken for (MESOPACK_MAX_REQUEST_MEMORY).');
  }

  /** For the work of one request. The caller closes it. */
  openShare(): Share {
    return new Share(this.shared.budget, this.sender.owner);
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
    const limited = pLimit(JOBS_READ_AT_ONCE);
    const found = await Promise.all(ids.map((id) => limited(() => store.read(id))));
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

  /** What it takes to read a completed job's stored result. */
  async completed(id: string, kind?: JobKindName): Promise<JobContext> {
    const { record, job, damage } = await this.find(id);
    if (damage) throw damage;
    if (kind && job.kind !== kind) throw new ProblemError(404, `There is no such ${kind} job.`);
    if (job.state !== 'completed') throw new ProblemError(409, `This job has no result: it is ${job.state}.`);
    return { record, folder: this.shared.store.folder(id), pool: this.shared.pool };
  }

  /** It can be read until `signal` aborts. */
  async download(id: string, request: ResultRequest, signal: AbortSignal): Promise<Download> {
    const context = await this.completed(id);
    const { record } = context;
    checkResultRequest(record, request);
    const file = await this.shared.downloads.open(context, request, signal).catch(async (error) => {
      // A job that was deleted meanwhile is no fault of the server.
      await this.find(id);
      throw error;
    });
    const { contentType } = kindOf(record).formats[request.format];
    return { fileName: fileNameOf(record, request), contentType, file };
  }

  private async find(id: string): Promise<StoredJob> {
    const found = await this.shared.store.read(id);
    if (!found || found.record.owner !== this.sender.owner)
      throw new ProblemError(404, 'There is no such job.');
    return found;
  }
}

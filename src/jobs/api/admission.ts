import { v7 as timeOrderedId } from 'uuid';
import type { Fault } from '../../input/fault.js';
import type { Backend } from '../backend.js';
import {
  combineProgress,
  describeJob,
  type Job,
  type JobDetails,
  type JobRecord,
  KEYLESS,
  type Lane,
} from '../job.js';
import { DISK_FULL, ProblemError } from '../problem.js';
import { checkQueueCapacity, type QueueLimits } from './queue-capacity.js';

/** Room for the jobs already accepted to record how they ended. */
const RESERVED_BYTES = 2 ** 20;
/** Warnings quote what was sent, and every list of jobs repeats them. */
const LONGEST_QUOTE = 2000;

/** Who submits, and under which Idempotency-Key. */
export type Sender = Pick<JobRecord, 'owner' | 'idempotency'>;

interface AdmissionLimits extends QueueLimits {
  jobMs: number;
  retentionMs: number;
}

interface Arrival {
  lane: Lane;
  owner: string;
  parts: number;
}

/** Decides whether a job is accepted, and stores and queues those that are. */
export class Admission {
  private readonly backend: Backend;
  private readonly limits: AdmissionLimits;
  /** Jobs that this process has let in but not queued yet. */
  private readonly arriving = new Set<Arrival>();
  private isClosed = false;

  constructor(backend: Backend, limits: AdmissionLimits) {
    this.backend = backend;
    this.limits = limits;
  }

  close(): void {
    this.isClosed = true;
  }

  /** Throws the refusal that a job would get. */
  async checkCapacity(
    { lane, owner, parts }: Arrival = { lane: 'small', owner: KEYLESS, parts: 1 },
  ): Promise<void> {
    const { queue, store } = this.backend;
    if (this.isClosed) throw new ProblemError(503, 'The service is stopping. Try again shortly.');
    const arriving = [...this.arriving].filter((other) => other.lane === lane);
    const [waiting, freeBytes] = await Promise.all([
      queue.countWaiting(lane).catch(() => {
        throw new ProblemError(503, 'The queue is unreachable. Try again shortly.');
      }),
      store.freeBytes(),
    ]);
    if (freeBytes < RESERVED_BYTES) throw new ProblemError(503, DISK_FULL);
    for (const other of arriving) waiting.set(other.owner, (waiting.get(other.owner) ?? 0) + other.parts);
    checkQueueCapacity(waiting, owner, parts, this.limits);
  }

  /** The job that an earlier request with this Idempotency-Key made, if any. */
  async findEarlier({ idempotency }: Sender): Promise<Job | undefined> {
    const { store } = this.backend;
    const id = idempotency && (await store.index.jobOfKey(idempotency.key));
    const found = id ? await store.read(id) : undefined;
    if (found && !found.damage && found.record.idempotency?.request !== idempotency?.request)
      throw new ProblemError(422, 'This Idempotency-Key was already used for a different request.');
    return found?.job;
  }

  /** `input` is stored as a bundle, for the job's kind to read. */
  async submit(details: JobDetails, input: unknown, sender: Sender): Promise<Job> {
    const { lane = 'large', parts } = details;
    const arrival = { lane, owner: sender.owner ?? KEYLESS, parts };
    const capacityChecked = this.checkCapacity(arrival);
    this.arriving.add(arrival);
    try {
      await capacityChecked;
      return await this.admit({ ...details, lane, warnings: details.warnings.map(shortened) }, input, sender);
    } finally {
      this.arriving.delete(arrival);
    }
  }

  private async admit(details: JobDetails & { lane: Lane }, input: unknown, sender: Sender): Promise<Job> {
    const { store, queue, log } = this.backend;
    const { jobMs: mostRunMs, retentionMs } = this.limits;
    const fresh = timeOrderedId();
    // Requests with one key all get one id, of which the store keeps the first job.
    const id = (sender.idempotency && (await store.index.jobOfKey(sender.idempotency.key, fresh))) ?? fresh;
    const record = { id, createdAt: new Date().toISOString(), ...details, ...sender, mostRunMs, retentionMs };
    if (!(await store.create(record, input))) {
      const earlier = await this.findEarlier(sender);
      if (earlier) return earlier;
      throw new ProblemError(409, 'The job with this Idempotency-Key is being deleted. Try again.');
    }
    await queue
      .add(record, [...Array(record.parts).keys()], record.lane)
      .catch((error) =>
        log.warn({ job: id }, `The job is stored, and will be queued later: ${error.message}`),
      );
    return describeJob(record, combineProgress(record, []));
  }
}

function shortened({ path, message, ...place }: Fault): Fault {
  const cut = (text: string): string =>
    text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return { path: cut(path), message: cut(message), ...place, ...(place.file && { file: cut(place.file) }) };
}

import type { Fault } from '../input/fault.js';
import { joinWarnings } from '../input/warnings.js';
import type { Progress, Report, Summary } from '../tasks/report.js';
import type { Problem } from './problem.js';

export const JOB_KINDS = ['pack', 'reactions', 'apply'] as const;
export const JOB_STATES = ['queued', 'running', 'completed', 'failed', 'cancelled'] as const;

/** Each has its own queue and its own places on every worker, so that small jobs never wait for large ones. */
export const LANES = ['small', 'large'] as const;

/** Stands for the owner of a job that came without a key. It is part of the store's format. */
export const KEYLESS = 'keyless';

export type Lane = (typeof LANES)[number];
export type JobKindName = (typeof JOB_KINDS)[number];
export type JobState = (typeof JOB_STATES)[number];

/** What reading a submission tells about its job. */
export interface JobDetails {
  kind: JobKindName;
  /** The recipe's or the file's name, for lists and downloads. */
  name: string;
  /** Large by default. */
  lane?: Lane;
  /** How many pieces can run independently, on any worker: a packing's replicates. */
  parts: number;
  warnings: Fault[];
  summary: Summary;
  /** Names the plan that reading made, for a worker in the same process. */
  planId?: string;
  /** What the files that are stored in their zipped form would unpack to. */
  unzippedBytes?: number;
}

/** What is known when a job is accepted. It never changes. */
export interface JobRecord extends JobDetails {
  id: string;
  createdAt: string;
  /** A digest of the API key that submitted it, if any. */
  owner?: string;
  /** Digests of its Idempotency-Key and of the request that came with that. */
  idempotency?: { key: string; request: string };
  mostRunMs?: number;
  /** From its ending. Absent or 0, it is kept for ever. */
  retentionMs?: number;
}

export interface PartProgress extends Progress {
  startedAt: string;
}

/** How far the parts of a job have got together. */
export type Reached = Pick<Job, 'startedAt' | 'progress'>;

/** How a job ended. It is written once. */
export interface Outcome extends Partial<Report> {
  state: Exclude<JobState, 'queued' | 'running'>;
  finishedAt: string;
  error?: Problem;
  /** How far it had got. An outcome that an earlier release wrote has none. */
  reached?: Reached;
}

/** A job as clients see it. */
export interface Job {
  id: string;
  kind: JobKindName;
  name: string;
  state: JobState;
  createdAt: string;
  startedAt: string | null;
  finishedAt: string | null;
  expiresAt: string | null;
  progress: Progress;
  warnings: Fault[];
  error: Problem | null;
  summary: Summary;
  links: { self: string; events: string; result: string };
}

export function hasEnded({ state }: Job): boolean {
  return state !== 'queued' && state !== 'running';
}

/** By the bytes that a job reads and works on. The bound is about 70,000 spheres. */
export function laneFor(bytes: number): Lane {
  return bytes <= 8 * 2 ** 20 ? 'small' : 'large';
}

/** A UUIDv7 starts with its time in milliseconds. */
export function timeOfId(id: string): number {
  return Number.parseInt(id.replace('-', '').slice(0, 12), 16);
}

export function secondsSinceSubmission({ createdAt }: JobRecord): number {
  return (Date.now() - Date.parse(createdAt)) / 1000;
}

export function expiryOf({ retentionMs }: JobRecord, { finishedAt }: Outcome): string | null {
  return retentionMs ? new Date(Date.parse(finishedAt) + retentionMs).toISOString() : null;
}

export function describeJob(record: JobRecord, { startedAt, progress }: Reached, outcome?: Outcome): Job {
  const { id, kind, name, createdAt } = record;
  return {
    id,
    kind,
    name,
    state: outcome?.state ?? (startedAt ? 'running' : 'queued'),
    createdAt,
    startedAt,
    finishedAt: outcome?.finishedAt ?? null,
    expiresAt: outcome ? expiryOf(record, outcome) : null,
    progress: outcome?.state === 'completed' ? { ...progress, stage: 'done', fraction: 1 } : progress,
    warnings: joinWarnings(record.warnings, outcome?.warnings ?? []),
    error: outcome?.error ?? null,
    summary: { ...record.summary, ...outcome?.summary },
    links: { self: `/jobs/${id}`, events: `/jobs/${id}/events`, result: `/jobs/${id}/result` },
  };
}

export function combineProgress(record: JobRecord, parts: PartProgress[]): Reached {
  const total = (figure: 'fraction' | 'placed'): number =>
    parts.reduce((sum, part) => sum + (part[figure] ?? 0), 0);
  const current = parts.find((part) => part.fraction < 1) ?? parts.at(-1);
  const { requested } = record.summary;
  const progress = {
    stage: current?.stage ?? 'queued',
    fraction: total('fraction') / record.parts,
    ...(typeof requested === 'number' && { placed: total('placed'), requested }),
  };
  return { startedAt: parts.map((part) => part.startedAt).sort()[0] ?? null, progress };
}

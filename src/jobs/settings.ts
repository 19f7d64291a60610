import { DEFAULT_MOST_ATOMS, DEFAULT_MOST_VOXELS } from '../export/source.js';
import { DEFAULT_LIMITS } from '../recipe/limits.js';
import type { ReadingLimits } from '../tasks/packing/inspect.js';
import { DEFAULT_REMOTE_LIMITS } from '../tasks/packing/remote-assets.js';

export const ROLES = ['all', 'api', 'worker'] as const;

/** The process that accepts a job applies them. A worker's own play no part. */
export interface JobLimits extends Required<ReadingLimits> {
  fetchBytes: number;
  fetchMs: number;
  voxels: number;
  exportAtoms: number;
  /** For one run of one part. */
  jobMs: number;
  /** For all the readings or selections of one request. */
  readMs: number;
  exportMs: number;
  /** For a request to get memory or a thread. */
  waitMs: number;
  /** The memory of all requests in this process. */
  requestBytes: number;
  /** The written downloads that are kept on disk. */
  cacheBytes: number;
  /** Waiting parts, in each lane. The default depends on the queue server. */
  queueLength?: number;
  /** Likewise, of one key. By default half, where there are several keys. */
  queuePerKey?: number;
}

export interface Timings {
  /** How long a job is kept after it ends; 0 for ever. */
  retentionMs: number;
  /** How long a silent worker keeps its jobs, and the time between rounds of maintenance. */
  stallMs: number;
  /** How long running work may go on once the process is told to stop. */
  graceMs: number;
}

export interface JobSettings extends Partial<Timings> {
  data: string;
  role: (typeof ROLES)[number];
  threads: number;
  /** Parts that run at once, in each lane. */
  concurrency?: number;
  redisUrl?: string;
  assetHosts: string[];
  /** Only their number matters here. */
  apiKeys?: string[];
  limits?: Partial<JobLimits>;
}

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;

export const DEFAULT_JOB_LIMITS: JobLimits = {
  ...DEFAULT_LIMITS,
  memoryBytes: 8 * 2 ** 30,
  fetchBytes: DEFAULT_REMOTE_LIMITS.bytes,
  fetchMs: DEFAULT_REMOTE_LIMITS.milliseconds,
  voxels: DEFAULT_MOST_VOXELS,
  exportAtoms: DEFAULT_MOST_ATOMS,
  jobMs: 6 * HOUR_MS,
  readMs: 5 * MINUTE_MS,
  exportMs: HOUR_MS,
  waitMs: 5 * MINUTE_MS,
  requestBytes: 2 ** 30,
  cacheBytes: 10 * 2 ** 30,
};

export const DEFAULT_QUEUE_LENGTHS = { redis: 20_000, embedded: 1000 };

export const DEFAULT_TIMINGS: Timings = { retentionMs: 30 * 24 * HOUR_MS, stallMs: 15_000, graceMs: 3000 };

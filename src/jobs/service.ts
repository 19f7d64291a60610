import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import { ThreadPool } from '../tasks/pool/thread-pool.js';
import { Admission } from './api/admission.js';
import { Downloads } from './api/downloads.js';
import { JobApi } from './api/job-api.js';
import { RecipeApi } from './api/recipe-api.js';
import { createBudget } from './budget/budget.js';
import { Maintenance } from './maintenance.js';
import { measureJobs } from './metrics.js';
import { JobEvents } from './queue/job-events.js';
import { JobQueue } from './queue/job-queue.js';
import { RedisConnection } from './queue/redis-connection.js';
import { findRedis } from './queue/redis-source.js';
import { DEFAULT_JOB_LIMITS, DEFAULT_QUEUE_LENGTHS, DEFAULT_TIMINGS, type JobSettings } from './settings.js';
import { DownloadCache } from './store/downloads/download-cache.js';
import { lockFolder } from './store/folder-lock.js';
import { JobStore } from './store/job-store.js';
import { waitAtMost } from './timeouts.js';
import { JobWorker } from './worker/job-worker.js';

export interface JobService {
  /** Those of a client without a key. */
  jobs: JobApi;
  recipes: RecipeApi;
  metrics: Registry;
  /** Accepts no more jobs, and finishes or hands back those that run here. Results can still be read. */
  drain(): Promise<void>;
  close(): Promise<void>;
}

/** Starts the store, the queue, the pool and, unless this is only an API, a worker. */
export async function startJobs(settings: JobSettings, log: Logger): Promise<JobService> {
  // More jobs than threads: their tasks are short and take turns.
  const { data, role, threads, redisUrl, apiKeys = [], concurrency = threads + 2 } = settings;
  const { retentionMs, stallMs, graceMs } = { ...DEFAULT_TIMINGS, ...settings };
  const limits = { ...DEFAULT_JOB_LIMITS, ...settings.limits };
  const isAlone = redisUrl === undefined;

  const store = await JobStore.open(data);
  const unlock = isAlone ? await lockFolder(data) : undefined;
  if (isAlone) await store.sweepScratch(0);
  const redis = await findRedis(redisUrl, log);
  const pool = new ThreadPool(threads, {
    preload: role === 'api' ? 'packing' : 'warm-up',
    onError: (error) => log.error({ err: error }, 'A pool thread failed'),
  });
  const connection = new RedisConnection(redis.url, log);
  const queue = new JobQueue(connection, log);
  const events = new JobEvents(isAlone ? undefined : connection.client);
  async function disconnect(): Promise<void> {
    events.close();
    await Promise.all([queue.close(), pool.close()]);
    await redis.close();
    await unlock?.();
  }
  await Promise.all([queue.warmUp(), role !== 'worker' && waitAtMost(1000, events.listen())]);
  if (connection.refusal) {
    await disconnect();
    throw connection.refusal;
  }

  const backend = { store, queue, events, pool, log };
  const { queueLength = DEFAULT_QUEUE_LENGTHS[redis.source === 'embedded' ? 'embedded' : 'redis'] } = limits;
  const { queuePerKey = apiKeys.length > 1 ? Math.ceil(queueLength / 2) : undefined } = limits;
  const admission = new Admission(backend, { queueLength, queuePerKey, jobMs: limits.jobMs, retentionMs });
  const maintenance = new Maintenance(backend, stallMs);
  const worker = role === 'api' ? undefined : new JobWorker(backend, { concurrency, stallMs, isAlone });
  const budget = createBudget(pool, limits);
  const cache = new DownloadCache(store, limits.cacheBytes);
  const downloads = new Downloads(store, cache, budget);
  if (role !== 'worker')
    cache.trim().catch((error) => log.warn(`The downloads were not counted: ${error.message}`));

  let drained: Promise<unknown> | undefined;
  async function drain(): Promise<void> {
    admission.close();
    drained ??= Promise.all([maintenance.close(), worker?.close(graceMs)]);
    await drained;
  }
  return {
    jobs: new JobApi({ ...backend, admission, budget, downloads }),
    recipes: new RecipeApi(settings.assetHosts, limits),
    metrics: measureJobs(backend, budget, downloads),
    drain,
    async close() {
      await drain();
      await disconnect();
    },
  };
}

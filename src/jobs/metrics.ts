import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import type { Downloads } from './api/downloads.js';
import type { Backend } from './backend.js';
import type { Budget } from './budget/budget.js';
import { JOB_KINDS, LANES, type Lane } from './job.js';

const SECONDS = [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3000, 10_000];

/** Figures on the jobs of every process that shares the queue, and on this process itself. */
export function measureJobs(
  { queue, store, events }: Backend,
  budget: Budget,
  downloads: Downloads,
): Registry {
  const registry = new Registry();
  const named = (name: string, help: string) => ({ name: `mesopack_${name}`, help, registers: [registry] });
  collectDefaultMetrics({ register: registry });

  function gauge(name: string, help: string, read: () => Promise<number> | number): void {
    new Gauge({
      ...named(name, help),
      async collect() {
        this.set(await read());
      },
    });
  }
  function laneGauge(name: string, help: string, count: (lane: Lane) => Promise<number>): void {
    new Gauge({
      ...named(name, help),
      labelNames: ['lane'],
      async collect() {
        const counts = await Promise.all(LANES.map(count)).catch(() => []);
        this.reset();
        for (const [index, value] of counts.entries()) this.set({ lane: LANES[index] }, value);
      },
    });
  }
  gauge('queue_up', 'Whether Redis answers', () => Number(queue.isReady));
  laneGauge('queue_depth', 'Jobs and replicates that wait for a worker', async (lane) =>
    [...(await queue.countWaiting(lane)).values()].reduce((sum, count) => sum + count, 0),
  );
  laneGauge('queue_running', 'Jobs and replicates that a worker holds', (lane) => queue.countRunning(lane));
  gauge('jobs_unfinished', 'Stored jobs that have not ended', async () => {
    return (await store.index.unfinished()).length;
  });
  gauge('store_free_bytes', 'Room on the disk of the store', () => store.freeBytes());
  gauge('request_memory_bytes', 'Reserved by the requests in this process', () => budget.memory.usedBytes);
  gauge('exports_running', 'Downloads that this process is writing', () => budget.exports.running);
  new Counter({
    ...named('exports_total', 'Downloads that this process has begun to write'),
    collect() {
      this.reset();
      this.inc(downloads.exports);
    },
  });

  const waits = new Histogram({
    ...named('job_wait_seconds', 'From submission to the start of a job or replicate'),
    labelNames: ['kind'],
    buckets: SECONDS,
  });
  const durations = new Histogram({
    ...named('job_duration_seconds', 'From submission to completion'),
    labelNames: ['kind'],
    buckets: SECONDS,
  });
  const endings = new Counter({ ...named('jobs_total', 'Jobs that ended'), labelNames: ['kind', 'state'] });
  const failures = new Counter({
    ...named('job_failures_total', "Failed jobs, by their error's status"),
    labelNames: ['kind', 'status'],
  });
  const restarts = new Counter(named('job_restarts_total', 'Runs that followed the death of a worker'));
  // From zero, so that the first failure shows as an increase.
  for (const kind of JOB_KINDS)
    for (const state of ['completed', 'failed', 'cancelled']) endings.inc({ kind, state }, 0);

  events.notices.on('any', ({ started, ended }) => {
    if (started?.afterDeath) restarts.inc();
    else if (started) waits.observe({ kind: started.kind }, started.seconds);
    if (!ended) return;
    const { kind, state, status, seconds } = ended;
    endings.inc({ kind, state });
    if (state === 'completed') durations.observe({ kind }, seconds);
    if (state === 'failed') failures.inc({ kind, status });
  });
  return registry;
}

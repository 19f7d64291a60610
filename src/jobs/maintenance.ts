import type { Backend } from './backend.js';

const PROBE_MS = 500;
/** No live process leaves a half-made job alone for this long. */
const ABANDONED_MS = 3_600_000;
/** So that a backlog of expired jobs does not hold up recovery. */
const MOST_REMOVALS_PER_ROUND = 2000;

/** Makes the queue agree with the store, and removes what is old. One process does a round at a time. */
export class Maintenance {
  private readonly backend: Backend;
  private readonly timer: NodeJS.Timeout;
  private probe: Promise<void> | undefined;
  private round: Promise<void> | undefined;
  private isDue = true;
  private isClosed = false;

  constructor(backend: Backend, everyMs: number) {
    this.backend = backend;
    this.timer = setInterval(() => this.tick(everyMs), PROBE_MS);
    this.tick(everyMs);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.timer);
    await this.round;
  }

  private tick(everyMs: number): void {
    const { queue, log } = this.backend;
    this.probe ??= queue.redis.takeTurn(everyMs).then((isOurs) => {
      this.probe = undefined;
      this.isDue ||= isOurs;
      if (!this.isDue || this.round || !queue.isReady || this.isClosed) return;
      this.isDue = false;
      this.round = this.requeue()
        .then(() => this.sweep())
        .catch((error) => log.warn(`Maintenance was cut short: ${error.message}`))
        .finally(() => {
          this.round = undefined;
        });
    });
  }

  /** Queues every unfinished job that the queue does not have. */
  private async requeue(): Promise<void> {
    const { store, queue } = this.backend;
    const unfinished = await store.index.unfinished();
    await queue.offerFirstParts();
    const queued = await queue.jobIds();
    for (const id of unfinished) {
      if (this.isClosed || !queue.isReady) return;
      if (!queued.has(id)) await this.recover(id).catch(this.logSkipped(id));
    }
  }

  private async recover(id: string): Promise<void> {
    const { store, queue, log } = this.backend;
    const stored = await store.read(id);
    if (!stored) return store.index.dropOrphan(id, ABANDONED_MS);
    const { record, damage } = stored;
    if (damage) log.error({ job: id }, damage.message);
    if (await store.settle(record)) return;
    const parts = await store.folder(id).unreportedParts(record.parts);
    // With every part done, any of them will end the job.
    await queue.add(record, parts.length > 0 ? parts : [0], record.lane ?? 'large');
  }

  private async sweep(): Promise<void> {
    const { store } = this.backend;
    let removed = 0;
    for await (const { id, expiresAt } of store.index.expired()) {
      if (this.isClosed || removed++ === MOST_REMOVALS_PER_ROUND) break;
      await store
        .remove(id)
        .then(() => store.index.dropExpiry(id, expiresAt))
        .catch(this.logSkipped(id));
    }
    await store.sweepScratch(ABANDONED_MS);
  }

  /** One damaged job must not stop the round. */
  private logSkipped(id: string): (error: Error) => void {
    return (error) => this.backend.log.warn({ job: id }, `Maintenance skipped a job: ${error.message}`);
  }
}

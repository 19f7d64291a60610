import pLimit from 'p-limit';
import { isTransient } from '../../tasks/pool/errors.js';
import type { Report } from '../../tasks/report.js';
import { type Backend, endJob } from '../backend.js';
import { LANES, type Lane, secondsSinceSubmission } from '../job.js';
import type { JobContext } from '../kinds/job-kind.js';
import { kindOf } from '../kinds/registry.js';
import { ProblemError, toProblem } from '../problem.js';
import type { Delivery, Subscription } from '../queue/job-queue.js';
import { waitAtMost } from '../timeouts.js';
import { Attempt } from './attempt.js';

const MOST_DEATHS = 5;
/** After this many, a part runs apart from others like it, so that one fatal job does not take its neighbours along. */
const SUSPECT_DEATHS = 3;
/** In stall times. Such a part also avoids younger workers for a while, since it may be they that keep dying. */
const PROVEN_UPTIME = 4;
/** A part that holds up a full small lane for this long starts again in the large one. */
const SMALL_LANE_MS = 5000;
/** For stopped parts to let go of their threads and return to the queue. */
const HAND_BACK_MS = 3000;

const DONE = { handBack: false };
const STOPPING = new Error('The worker is stopping');
const UNPROVEN = new Error('The job waits for a worker that has been up for longer');
const OUTGROWN = new Error('The job has outgrown the small lane');

export interface WorkerSettings {
  concurrency: number;
  stallMs: number;
  /** No other process runs this store's jobs. */
  isAlone: boolean;
}

/** Takes jobs from the queue and sees each to its ending. */
export class JobWorker {
  private readonly backend: Backend;
  private readonly settings: WorkerSettings;
  private readonly subscriptions: Subscription[];
  private readonly attempts = { small: new Set<Attempt>(), large: new Set<Attempt>() };
  private readonly processing = new Set<Promise<unknown>>();
  private readonly quarantine = pLimit(1);
  private readonly start = Date.now();
  private isStopping = false;

  constructor(backend: Backend, settings: WorkerSettings) {
    this.backend = backend;
    this.settings = settings;
    this.subscriptions = LANES.map((lane) =>
      backend.queue.consume(
        lane,
        (delivery) => {
          const work = this.process(delivery, lane).finally(() => this.processing.delete(work));
          this.processing.add(work);
          return work;
        },
        settings,
      ),
    );
  }

  /** Parts that do not finish within `graceMs` go back to the queue. */
  async close(graceMs: number): Promise<void> {
    this.isStopping = true;
    const { queue } = this.backend;
    const closed = Promise.all(this.subscriptions.map((subscription) => subscription.close(!queue.isReady)));
    await waitAtMost(graceMs, Promise.allSettled(this.processing));
    for (const lane of LANES) for (const attempt of this.attempts[lane]) attempt.stop(STOPPING);
    await waitAtMost(HAND_BACK_MS, Promise.allSettled([...this.processing, queue.isReady && closed]));
  }

  /** If this throws, the queue tries again after a pause, and in the end leaves the job to maintenance. */
  private async process(delivery: Delivery, lane: Lane): Promise<{ handBack: boolean }> {
    const { id, part, isLastTry } = delivery;
    const { store, queue, pool, events, log } = this.backend;
    const folder = store.folder(id);
    const [stored, isOpen] = await Promise.all([store.readRecord(id), folder.isOpen()]);
    if (!stored || !isOpen) return DONE;
    const { record, damage } = stored;
    try {
      if (damage) throw damage;
      const report = await this.advance({ record, folder, pool }, delivery, lane);
      if (report) await endJob(this.backend, record, { state: 'completed', ...report });
    } catch (error) {
      if (!(await folder.isOpen())) return DONE;
      const mayRetry = (isTransient(error) || error === UNPROVEN) && !isLastTry;
      if (error === STOPPING || error === OUTGROWN || mayRetry) {
        await folder.clearProgress(part);
        events.announce({ id });
        if (mayRetry) throw error;
        if (error === OUTGROWN) await queue.add(record, [part], 'large');
        return { handBack: error === STOPPING };
      }
      const problem = toProblem(error);
      log[problem.status >= 500 ? 'error' : 'info']({ job: id, err: error }, 'Job failed');
      await endJob(this.backend, record, { state: 'failed', error: problem });
    } finally {
      // This part may have stored something after the job had ended.
      await store.settle(record);
    }
    return DONE;
  }

  /** Runs the part, unless an earlier run finished it. Gives the job's report once every part is done. */
  private async advance(context: JobContext, delivery: Delivery, lane: Lane): Promise<Report | undefined> {
    const { part } = delivery;
    const { record, folder } = context;
    if (record.parts === 1) return this.claim(context, delivery, lane);
    if (!(await folder.readReport(part))) {
      const report = await this.claim(context, delivery, lane);
      if (!report) return undefined;
      await folder.writeReport(part, report);
      this.backend.log.info({ job: record.id, part }, 'Replicate finished');
    }
    if ((await folder.unreportedParts(record.parts)).length > 0) return undefined;
    const reports: Report[] = [];
    for (let each = 0; each < record.parts; each++) reports.push((await folder.readReport(each)) as Report);
    return kindOf(record).combine?.(reports) ?? reports[0];
  }

  /** Gives nothing if a live worker has the part already, as happens when Redis forgets. */
  private async claim(
    context: JobContext,
    { part, isLastTry }: Delivery,
    lane: Lane,
  ): Promise<Report | undefined> {
    const { stallMs, isAlone } = this.settings;
    const silenceMs = Math.min(stallMs / 2, isAlone ? Date.now() - this.start : stallMs);
    const ages = await context.folder.attemptAges(part);
    if (ages.some((age) => age < silenceMs)) return undefined;
    const deaths = ages.length;
    if (deaths >= MOST_DEATHS) {
      throw new ProblemError(
        500,
        `The job was given up: its worker died ${deaths} times while running it. It may need more memory than a worker has.`,
      );
    }
    const isProven = isAlone || Date.now() - this.start > PROVEN_UPTIME * stallMs;
    if (deaths >= SUSPECT_DEATHS && !isProven && !isLastTry) throw UNPROVEN;
    const run = (): Promise<Report> => this.attempt(context, part, lane, deaths > 0);
    return deaths < SUSPECT_DEATHS ? run() : this.quarantine(run);
  }

  private async attempt(context: JobContext, part: number, lane: Lane, afterDeath: boolean): Promise<Report> {
    if (this.isStopping) throw STOPPING;
    const { events } = this.backend;
    const { record } = context;
    const attempt = new Attempt(context, part, events);
    const running = this.attempts[lane].add(attempt);
    const seconds = secondsSinceSubmission(record);
    events.announce({ id: record.id, started: { kind: record.kind, seconds, afterDeath } });
    try {
      return await attempt.run(() => {
        if (lane !== 'small' || running.size < this.settings.concurrency) return;
        if (attempt.elapsedMs < SMALL_LANE_MS) return;
        // At once, so that only one part makes way.
        running.delete(attempt);
        attempt.stop(OUTGROWN);
      });
    } finally {
      running.delete(attempt);
    }
  }
}

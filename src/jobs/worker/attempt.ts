import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { isTransient } from '../../tasks/pool/errors.js';
import type { Progress, Report } from '../../tasks/report.js';
import type { JobContext } from '../kinds/job-kind.js';
import { kindOf } from '../kinds/registry.js';
import { ProblemError } from '../problem.js';
import type { JobEvents } from '../queue/job-events.js';
import type { Heartbeat } from '../store/job-folder.js';

/** How often a running part publishes its progress and looks for a cancellation. */
const TICK_MS = 100;

/** One run of one part of a job, under watch. */
export class Attempt {
  private readonly context: JobContext;
  private readonly part: number;
  private readonly events: JobEvents;
  private readonly controller = new AbortController();
  private readonly startedAt = new Date().toISOString();
  private readonly start = performance.now();
  private latest: Progress = { stage: 'prepare', fraction: 0 };
  private published: Progress | undefined;

  constructor(context: JobContext, part: number, events: JobEvents) {
    this.context = context;
    this.part = part;
    this.events = events;
    // Each of the part's tasks listens.
    setMaxListeners(0, this.controller.signal);
  }

  get elapsedMs(): number {
    return performance.now() - this.start;
  }

  /** `run` then rejects with the reason. */
  stop(reason: unknown): void {
    this.controller.abort(reason);
  }

  /** `onTick` is called several times a second. */
  async run(onTick: () => void): Promise<Report> {
    const { context, part } = this;
    const { signal } = this.controller;
    const heartbeat = await context.folder.startHeartbeat(part);
    const supervision = this.supervise(heartbeat, onTick).catch((error) => this.stop(error));
    const report = (progress: Progress): void => {
      this.latest = progress;
    };
    try {
      const result = await kindOf(context.record).run({ ...context, part, signal, report });
      this.latest = { ...this.latest, fraction: 1 };
      return result;
    } catch (error) {
      throw signal.aborted ? signal.reason : error;
    } finally {
      this.controller.abort();
      await supervision;
      // A failure to write the last progress must not lose the result.
      await Promise.all([heartbeat.stop(), this.publish().catch(() => {})]);
    }
  }

  private async supervise(heartbeat: Heartbeat, onTick: () => void): Promise<never> {
    const { mostRunMs = Number.POSITIVE_INFINITY } = this.context.record;
    while (await this.publish().catch(ignoreTransient)) {
      if (this.elapsedMs > mostRunMs) {
        const limit = `the limit is ${mostRunMs / 1000} s (MESOPACK_MAX_JOB_TIME)`;
        throw new ProblemError(413, `The job ran for too long: ${limit}.`);
      }
      await sleep(TICK_MS, undefined, { signal: this.controller.signal });
      await heartbeat.beat().catch(ignoreTransient);
      onTick();
    }
    throw new Error('The job has ended elsewhere');
  }

  /** False once the job has ended. A write that races with the ending is harmless: nobody reads it. */
  private async publish(): Promise<boolean> {
    const { folder, record } = this.context;
    if (!(await folder.isOpen())) return false;
    if (this.published === this.latest) return true;
    const { latest } = this;
    await folder.writeProgress(this.part, { ...latest, startedAt: this.startedAt });
    this.published = latest;
    this.events.announce({ id: record.id });
    return true;
  }
}

/** A progress write that fails for the moment must not fail the job: the next tick writes it again. */
function ignoreTransient(error: unknown): true {
  if (isTransient(error)) return true;
  throw error;
}

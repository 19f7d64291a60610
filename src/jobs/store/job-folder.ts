import { randomUUID } from 'node:crypto';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Sink } from '../../tasks/io.js';
import { readBytes } from '../../tasks/read-bytes.js';
import type { Report } from '../../tasks/report.js';
import { combineProgress, type JobRecord, type Outcome, type PartProgress, type Reached } from '../job.js';
import { ageOf, ifPresent, namesIn, readJson, touch, writeOnce, writeQuickly } from './files.js';

export type Ending = Omit<Outcome, 'finishedAt' | 'reached'>;

/** A file that a worker keeps fresh while it runs a part, and then removes. One that is left marks a death. */
export interface Heartbeat {
  beat(): Promise<void>;
  stop(): Promise<void>;
}

/** The files of one job. */
export class JobFolder {
  readonly path: string;

  constructor(path: string) {
    this.path = path;
  }

  get recordPath(): string {
    return join(this.path, 'job.json');
  }

  get inputPath(): string {
    return join(this.path, 'input.bin');
  }

  readInput(): Promise<ArrayBuffer> {
    return readBytes(this.inputPath);
  }

  readResult(part: number): Promise<ArrayBuffer> {
    return readBytes(join(this.path, `result-${part}.bin`));
  }

  /** Stores what `write` gives to its sink, and passes on what it returns. */
  async writeResult<T>(part: number, write: (sink: Sink) => Promise<T>): Promise<T> {
    const returned: T[] = [];
    await writeOnce(join(this.path, `result-${part}.bin`), async (sink) => returned.push(await write(sink)));
    return returned[0];
  }

  readRecord(): Promise<JobRecord | undefined> {
    return readJson(this.recordPath);
  }

  async readProgress(record: JobRecord): Promise<Reached> {
    const parts: PartProgress[] = [];
    for (const name of await this.names(/^progress-\d+\.json$/)) {
      // Progress is not flushed, so a power cut may leave it unreadable.
      const progress = await readJson<PartProgress>(join(this.path, name)).catch(() => undefined);
      if (progress) parts.push(progress);
    }
    return combineProgress(record, parts);
  }

  writeProgress(part: number, progress: PartProgress): Promise<void> {
    return writeQuickly(join(this.path, `progress-${part}.json`), JSON.stringify(progress));
  }

  clearProgress(part: number): Promise<void> {
    return rm(join(this.path, `progress-${part}.json`), { force: true });
  }

  readReport(part: number): Promise<Report | undefined> {
    return readJson(join(this.path, `report-${part}.json`));
  }

  async writeReport(part: number, report: Report): Promise<void> {
    await writeOnce(join(this.path, `report-${part}.json`), JSON.stringify(report));
  }

  async unreportedParts(parts: number): Promise<number[]> {
    const reported = new Set(await this.names(/^report-/));
    return [...Array(parts).keys()].filter((part) => !reported.has(`report-${part}.json`));
  }

  async startHeartbeat(part: number): Promise<Heartbeat> {
    const path = join(this.path, `attempt-${part}-${randomUUID()}`);
    await writeFile(path, '');
    return { beat: () => ifPresent(touch(path)), stop: () => rm(path, { force: true }) };
  }

  /** How long ago each attempt at the part last gave a sign of life, in ms. */
  async attemptAges(part: number): Promise<number[]> {
    const names = await this.names(new RegExp(`^attempt-${part}-`));
    return Promise.all(names.map((name) => ageOf(join(this.path, name))));
  }

  readOutcome(): Promise<Outcome | undefined> {
    return readJson(join(this.path, 'outcome.json'));
  }

  /** False once the job has ended or been deleted. */
  async isOpen(): Promise<boolean> {
    const names = await this.names(/^(job|outcome)\.json$/);
    return names.join() === 'job.json';
  }

  /** The first ending wins, so a job that is cancelled as it completes still ends once. Says whether this one did. */
  async end(record: JobRecord, ending: Ending): Promise<boolean> {
    const reached = await this.readProgress(record);
    const outcome: Outcome = { ...ending, reached, finishedAt: new Date().toISOString() };
    return (await ifPresent(writeOnce(join(this.path, 'outcome.json'), JSON.stringify(outcome)))) ?? false;
  }

  /** Removes what dead workers left in a job that has ended, and results that will never be served. */
  async tidy({ state }: Outcome): Promise<void> {
    const litter = state === 'completed' ? /^attempt-|\.tmp$/ : /^(attempt|result|report)-|\.tmp$/;
    for (const name of await this.names(litter)) await rm(join(this.path, name), { force: true });
  }

  private async names(pattern: RegExp): Promise<string[]> {
    return (await namesIn(this.path)).filter((name) => pattern.test(name));
  }
}

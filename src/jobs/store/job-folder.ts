import { randomUUID } from 'node:crypto';
import { rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isObject, parseJson } from '../../input/json.js';
import type { Sink } from '../../tasks/io.js';
import type { Report } from '../../tasks/report.js';
import { combineProgress, type JobRecord, type Outcome, type PartProgress, type Reached } from '../job.js';
import { checkedBundle, checkedJson, readCheckedBundle, readCheckedJson } from './checksums.js';
import { DamageError } from './damage.js';
import { ageOf, ifPresent, namesIn, readText, touch, writeOnce, writeQuickly } from './files.js';

const RECORD_FIELDS: (keyof JobRecord)[] = [
  'id',
  'kind',
  'name',
  'createdAt',
  'parts',
  'warnings',
  'summary',
];

export type Ending = Omit<Outcome, 'finishedAt' | 'reached'>;

/** A file that a worker keeps fresh while it runs a part, and then removes. One that is left marks a death. */
export interface Heartbeat {
  beat(): Promise<void>;
  stop(): Promise<void>;
}

export interface FileStamp {
  bytes: number;
  writtenMs: number;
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
    return readCheckedBundle(this.inputPath);
  }

  readResult(part: number): Promise<ArrayBuffer> {
    return readCheckedBundle(this.resultPath(part));
  }

  /** The sizes of the input and of these results, and when they were written. */
  async stamps(parts: number[]): Promise<FileStamp[]> {
    const stamps: FileStamp[] = [];
    for (const path of [this.inputPath, ...parts.map((part) => this.resultPath(part))]) {
      const found = await ifPresent(stat(path));
      stamps.push({ bytes: found?.size ?? 0, writtenMs: found?.mtimeMs ?? 0 });
    }
    return stamps;
  }

  /** Stores what `write` gives to its sink, and passes on what it returns. */
  async writeResult<T>(part: number, write: (sink: Sink) => Promise<T>): Promise<T> {
    const returned: T[] = [];
    await writeOnce(
      this.resultPath(part),
      checkedBundle(async (sink) => returned.push(await write(sink))),
    );
    return returned[0];
  }

  /** Nothing if there is no such job. */
  async readRecord(): Promise<JobRecord | undefined> {
    const record = await readCheckedJson<JobRecord>(this.recordPath, RECORD_FIELDS);
    if (record) return record;
    // A job comes and goes whole, so files without a record are never a temporary state.
    const names = await namesIn(this.path);
    if (names.length === 0 || names.includes('job.json')) return undefined;
    throw new DamageError(this.recordPath, 'is missing');
  }

  async readProgress(record: JobRecord): Promise<Reached> {
    const parts: PartProgress[] = [];
    for (const name of await this.names(/^progress-\d+\.json$/)) {
      // Progress is not flushed, so a power cut may leave it unreadable.
      const progress = await readText(join(this.path, name)).then(parseJson, () => undefined);
      if (isProgress(progress)) parts.push(progress);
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
    return readCheckedJson<Report>(join(this.path, `report-${part}.json`), ['warnings', 'summary']);
  }

  async writeReport(part: number, report: Report): Promise<void> {
    await writeOnce(join(this.path, `report-${part}.json`), checkedJson(report));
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
    return readCheckedJson<Outcome>(join(this.path, 'outcome.json'), ['state', 'finishedAt']);
  }

  /** False once the job has ended or been deleted. */
  async isOpen(): Promise<boolean> {
    const names = await namesIn(this.path);
    return names.length > 0 && !names.includes('outcome.json');
  }

  /** Nothing once the job has been deleted. */
  async changedAt(): Promise<Date | undefined> {
    return (await ifPresent(stat(this.path)))?.mtime;
  }

  /** The first ending wins, so a job that is cancelled as it completes still ends once. Says whether this one did. */
  async end(record: JobRecord, ending: Ending): Promise<boolean> {
    const reached = await this.readProgress(record);
    const outcome: Outcome = { ...ending, reached, finishedAt: new Date().toISOString() };
    return (await ifPresent(writeOnce(join(this.path, 'outcome.json'), checkedJson(outcome)))) ?? false;
  }

  /** Removes what dead workers left in a job that has ended, and results that will never be served. */
  async tidy({ state }: Outcome): Promise<void> {
    const leftovers = state === 'completed' ? /^attempt-|\.tmp$/ : /^(attempt|result|report)-|\.tmp$/;
    for (const name of await this.names(leftovers)) await rm(join(this.path, name), { force: true });
  }

  private resultPath(part: number): string {
    return join(this.path, `result-${part}.bin`);
  }

  private async names(pattern: RegExp): Promise<string[]> {
    return (await namesIn(this.path)).filter((name) => pattern.test(name));
  }
}

function isProgress(value: unknown): value is PartProgress {
  if (!isObject(value)) return false;
  const { stage, fraction, startedAt } = value;
  return typeof stage === 'string' && typeof fraction === 'number' && Date.parse(String(startedAt)) > 0;
}

import type { FormatOptions } from '../../export/options.js';
import type { PlotOptions } from '../../reactions/plot/style.js';
import type { Sink } from '../../tasks/io.js';
import type { ThreadPool } from '../../tasks/pool/thread-pool.js';
import type { Progress, Report } from '../../tasks/report.js';
import type { JobRecord } from '../job.js';
import type { JobFolder } from '../store/job-folder.js';

export interface JobContext {
  record: JobRecord;
  folder: JobFolder;
  pool: ThreadPool;
}

export interface RunContext extends JobContext {
  part: number;
  /** Aborts when the job is cancelled or the worker stops. */
  signal: AbortSignal;
  /** Cheap: only the latest call is published, several times a second. */
  report(progress: Progress): void;
}

export interface ExportContext extends JobContext {
  /** Aborts when nobody waits for the download any more, or its time is up. */
  signal: AbortSignal;
  mostVoxels?: number;
  mostAtoms?: number;
  /** Adds to the export's share of memory, which may mean waiting. */
  reserve?(bytes: number): Promise<void>;
}

export interface ResultFormat {
  contentType: string;
  /** Ends the download's name, without the first dot. */
  extension: string;
  /** One file holds all replicates. */
  coversReplicates?: boolean;
  /** The fields of a request that it takes, besides `format` and `replicate`. */
  options?: string[];
}

export interface ResultRequest extends PlotOptions, FormatOptions {
  format: string;
  replicate: number | 'all';
}

/** What the queue needs to know to run one kind of job and serve its results. */
export interface JobKind {
  formats: Record<string, ResultFormat>;
  /** Stores the part's result. Running it again must store the same. */
  run(context: RunContext): Promise<Report>;
  /** Merges the reports of a job that has several parts. */
  combine?(reports: Report[]): Report;
  /** Derives a download from the stored result. */
  write(context: ExportContext, request: ResultRequest, sink: Sink): Promise<void>;
}

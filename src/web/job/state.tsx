import type { JSX } from 'preact';
import type { Job } from '../../jobs/job.js';
import { count } from '../shell/format.js';

/** The copies that a finished packing lacks, over all its replicates. */
export function shortfallOf({ kind, state, summary: { placed, requested } }: Job): number {
  return kind === 'pack' && state === 'completed' ? Number(requested) - Number(placed) : 0;
}

/** The service calls a packing that fell short completed, like any other. */
export function State({ job }: { job: Job }): JSX.Element {
  if (shortfallOf(job) <= 0) return <span class={`state ${job.state}`}>{job.state}</span>;
  return <span class="state fell-short">fell short by {count(shortfallOf(job))}</span>;
}

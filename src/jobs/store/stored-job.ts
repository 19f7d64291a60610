/** Reads a job whatever state its files are in. A damaged one is shown as failed. */
import { basename } from 'node:path';
import { combineProgress, describeJob, type Job, type JobRecord, type Outcome, timeOfId } from '../job.js';
import { toProblem } from '../problem.js';
import { DamageError, orDamage } from './damage.js';
import type { JobFolder } from './job-folder.js';
import type { StoreIndex } from './store-index.js';

export interface StoredRecord {
  /** If it is damaged, one with what the id and the index tell. */
  record: JobRecord;
  damage?: DamageError;
}

export interface StoredJob extends StoredRecord {
  job: Job;
}

export async function readStoredRecord(
  folder: JobFolder,
  index: StoreIndex,
): Promise<StoredRecord | undefined> {
  const found = await orDamage(folder.readRecord());
  if (!(found instanceof DamageError)) return found && { record: found };
  const id = basename(folder.path);
  const createdAt = new Date(timeOfId(id)).toISOString();
  const owner = await index.ownerOf(id);
  return {
    record: { id, kind: 'pack', name: id, createdAt, owner, parts: 1, warnings: [], summary: {} },
    damage: found,
  };
}

export async function readStoredJob(folder: JobFolder, index: StoreIndex): Promise<StoredJob | undefined> {
  const [stored, outcome] = await Promise.all([
    readStoredRecord(folder, index),
    orDamage(folder.readOutcome()),
  ]);
  if (!stored) return undefined;
  const { record } = stored;
  const found = stored.damage ?? outcome;
  if (found instanceof DamageError) {
    const job = describeJob(record, combineProgress(record, []), await failureOf(folder, found));
    return { record, damage: found, job };
  }
  // An ended job is read from its outcome alone: a worker that was frozen may still write progress.
  return { record, job: describeJob(record, found?.reached ?? (await folder.readProgress(record)), found) };
}

export async function failureOf(folder: JobFolder, damage: DamageError): Promise<Outcome> {
  const finishedAt = ((await folder.changedAt()) ?? new Date()).toISOString();
  return { state: 'failed', finishedAt, error: toProblem(damage) };
}

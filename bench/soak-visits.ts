/** What a client does with a completed job. Each gives words that must be the same for every job of its order. */
import { createHash } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Job } from '../src/jobs/job.js';
import type { Client } from './soak-client.js';

export type Visit = (job: Job, here: Client, there: Client) => Promise<string>;

const ABANDON_MS = 300;

const bytesOf = async (response: Promise<Response>): Promise<Buffer> =>
  Buffer.from(await (await response).arrayBuffer());

/** Whole at one API, and its second half again at the other. */
export function download(format: string): Visit {
  return async ({ links }, here, there) => {
    const path = `${links.result}?format=${format}`;
    const request = here.fetch(path);
    const whole = await bytesOf(request);
    const half = whole.length >> 1;
    const rest = await bytesOf(there.fetch(path, { headers: { range: `bytes=${half}-` } }));
    const isSound = (await request).ok && rest.equals(whole.subarray(half));
    return isSound ? createHash('sha256').update(whole).digest('hex') : `FAILED ${whole.subarray(0, 300)}`;
  };
}

/** Asks for an image that takes seconds, begins an upload, leaves both, and deletes the job. */
export const abandon: Visit = async ({ links }, here, there) => {
  const signal = AbortSignal.timeout(ABANDON_MS);
  const body = new ReadableStream({ start: (upload) => upload.enqueue(new Uint8Array(2 ** 22)) });
  const requests = await Promise.allSettled([
    here.fetch(`${links.result}?format=ome-tiff`, { signal }),
    here.fetch('/recipes/pack', { method: 'POST', body, duplex: 'half', signal }),
  ]);
  const isLeft = requests.every(({ status }) => status === 'rejected');
  return isLeft && (await there.status(links.self, 'DELETE')) === 204 ? 'abandoned' : 'FAILED to abandon';
};

/** Zeroes the second half of one of its files. The job stays in the store, among the others. */
export function damage(data: string, file: string): Visit {
  return async ({ id, links }, here, there) => {
    const path = join(data, 'jobs', id, file);
    const bytes = await readFile(path);
    await writeFile(path, bytes.fill(0, bytes.length >> 1));
    const answer = (await bytesOf(here.fetch(links.result))).toString();
    const isNamed = answer.includes(`Job ${id} is damaged: its ${file}`);
    return isNamed && (await there.status('/jobs?limit=500')) === 200
      ? 'damaged'
      : `FAILED ${answer.slice(0, 300)}`;
  };
}

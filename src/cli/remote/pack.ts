import type { Submission } from '../../recipe/submission.js';
import type { ByteStream } from '../common/files.js';
import { type Packed, type PackSession, type Tally, tallyOf } from '../pack/backend.js';
import { requestOf, type ServiceClient } from './service-client.js';

const [QUOTE, BACKSLASH, OPEN, CLOSE] = Buffer.from('"\\[]');

/** The submission must hold its assets. */
export function remoteSession(submission: Submission, client: ServiceClient): PackSession {
  return {
    async pack(show) {
      const job = await client.run('recipes/pack', requestOf(submission), show);
      const download: Packed['download'] = (format, replicate, options) =>
        client.download(job, { format, replicate, ...options });
      show({ ...job.progress, stage: 'count' });
      const count = Array.isArray(job.summary.replicates) ? job.summary.replicates.length : 1;
      const replicates: Packed['replicates'] = [];
      for (let replicate = 0; replicate < count; replicate++) {
        const { seed, ingredients } = await outlineOf(download('json', replicate));
        replicates.push({ seed, ingredients: ingredients.map(tallyOf) });
      }
      return { name: job.name, warnings: job.warnings, replicates, job: client.addressOf(job), download };
    },
  };
}

/** A JSON result with every list inside a list emptied. Whole, it can be longer than any string may be. */
async function outlineOf(json: ByteStream): Promise<{ seed: number; ingredients: Tally[] }> {
  const kept: number[] = [];
  let depth = 0;
  let isInString = false;
  let isEscaped = false;
  for await (const chunk of json) {
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (!isInString && byte === CLOSE) depth--;
      if (depth < 2) kept.push(byte);
      if (!isInString && byte === OPEN) depth++;
      if (byte === QUOTE && !isEscaped) isInString = !isInString;
      isEscaped = byte === BACKSLASH && !isEscaped;
    }
  }
  return JSON.parse(Buffer.from(kept).toString());
}

import type { JobRecord } from '../job.js';
import type { ResultRequest } from '../kinds/job-kind.js';
import { kindOf } from '../kinds/registry.js';

const MOST_STEM_CHARACTERS = 100;
/** File systems allow a name 255. */
const MOST_STEM_BYTES = 200;

export function fileNameOf(record: JobRecord, { format, replicate }: ResultRequest): string {
  const { extension, coversReplicates } = kindOf(record).formats[format];
  const safe = record.name
    .slice(0, MOST_STEM_BYTES)
    .normalize()
    .replace(/[^\p{L}\p{M}\p{N}._-]+/gu, '_');
  const characters = [...safe].slice(0, MOST_STEM_CHARACTERS);
  while (Buffer.byteLength(characters.join('')) > MOST_STEM_BYTES) characters.pop();
  const number = record.parts > 1 && !coversReplicates ? `-${replicate}` : '';
  return `${characters.join('') || 'result'}${number}.${extension}`;
}

import { gunzippedSize, isGzip } from '../../input/gzip.js';
import { isZip } from '../../input/zip.js';
import type { RecipeLimits } from '../../recipe/limits.js';
import type { InputFile } from '../../recipe/submission.js';
import type { packingTasks } from '../../tasks/packing/thread-tasks.js';
import type { Share } from '../budget/share.js';

/** Reserves memory for all that the zips hold, since any of it may be read, and for the largest gzipped file. */
export async function reserveToUnpack(share: Share, sent: InputFile[], limits: RecipeLimits): Promise<void> {
  const files = sent.filter(({ bytes }) => isZip(bytes));
  const { run } = share.reader<typeof packingTasks>('packing');
  const zipped = files.length > 0 ? await run.measureZips({ files, mostBytes: limits.unzippedBytes }) : 0;
  const gzipped = sent.reduce(
    (most, { bytes }) => Math.max(most, isGzip(bytes) ? gunzippedSize(bytes) : 0),
    0,
  );
  await share.reserve(zipped + Math.min(gzipped, limits.gunzippedBytes));
}

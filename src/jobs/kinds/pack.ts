import { PACKING_FORMATS } from '../../export/formats.js';
import { unzippedSize } from '../../input/zip.js';
import { bundlePieces } from '../../memory/bundle.js';
import { stopwatch } from '../../packing/threads/stopwatch.js';
import { packReplicates } from '../../tasks/packing/pack.js';
import { combineReports, roundSeconds } from '../../tasks/packing/pack-report.js';
import type { AcceptedRecipe, PackInput } from '../../tasks/packing/read.js';
import type { PackingRunner, packingTasks } from '../../tasks/packing/thread-tasks.js';
import type { ThreadPool } from '../../tasks/pool/thread-pool.js';
import type { Progress } from '../../tasks/report.js';
import { type JobDetails, laneFor } from '../job.js';
import type { JobKind } from './job-kind.js';
import { recentPlan, rememberPlan } from './recent-plans.js';

function packingRunner(pool: ThreadPool, signal: AbortSignal): PackingRunner {
  return pool.runner<typeof packingTasks>('packing', signal);
}

/** What to submit for a recipe. */
export function packJobOf(accepted: AcceptedRecipe): { details: JobDetails; input: PackInput } {
  const { name, submission, seeds, requested, memoryBytes, warnings } = accepted;
  const files = [submission.recipe, ...submission.assets, ...(submission.fetched ?? [])];
  const inputBytes = files.reduce((sum, file) => sum + ('bytes' in file ? file.bytes.length : 0), 0);
  const unzippedBytes = unzippedSize(submission.zipped);
  return {
    details: {
      kind: 'pack',
      name,
      lane: laneFor(inputBytes + unzippedBytes + memoryBytes * seeds.length),
      parts: seeds.length,
      warnings,
      summary: { seed: seeds[0], requested },
      unzippedBytes,
      planId: rememberPlan(accepted),
    },
    input: { submission, seeds },
  };
}

export const packKind: JobKind = {
  formats: PACKING_FORMATS,

  async run({ record, folder, pool, part, signal, report }) {
    const runner = packingRunner(pool, signal);
    const lap = stopwatch();
    const { plan, seeds } =
      recentPlan(record.planId) ?? (await runner.run.replan({ readInput: () => folder.readInput() }));
    const reading = lap();
    let latest: Partial<Progress> = {};
    const [packed] = await packReplicates(
      runner,
      { plan, seeds: [seeds[part]], requested: Number(record.summary.requested) },
      {
        signal,
        onProgress(progress) {
          latest = progress;
          report(progress);
        },
        keep(packing) {
          report({ ...latest, stage: 'store', fraction: 0.95 });
          return folder.writeResult(part, async (sink) => {
            for (const piece of bundlePieces(packing)) await sink(piece);
          });
        },
      },
    );
    const { seconds } = packed.summary;
    seconds.prepare = roundSeconds(reading + seconds.prepare);
    return packed;
  },

  combine: combineReports,

  write: (
    { record, folder, pool, signal, mostVoxels, mostAtoms, reserve },
    { format, replicate, ...options },
    sink,
  ) =>
    packingRunner(pool, signal).run.export({
      format,
      replicate,
      options,
      replicates: record.parts,
      mostVoxels,
      mostAtoms,
      reserve,
      plan: recentPlan(record.planId)?.plan,
      readInput: () => folder.readInput(),
      readResult: (part) => folder.readResult(part),
      sink,
    }),
};

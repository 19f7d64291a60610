import { PACKING_FORMATS } from '../../export/formats.js';
import { openBundle } from '../../memory/bundle.js';
import type { Packing } from '../../packing/result.js';
import type { Plan } from '../../recipe/plan.js';
import type { Submission } from '../../recipe/submission.js';
import { type Sink, type Source, writeChunks } from '../io.js';
import type { PackInput } from './read.js';

export interface ExportOrder {
  format: string;
  replicate: number;
  /** How many there are. */
  replicates: number;
  mostVoxels?: number;
  mostAtoms?: number;
  /** Spares reading the recipe again. */
  plan?: SharedArrayBuffer;
  /** A `PackInput`. */
  readInput: Source;
  /** A `Packing`. */
  readResult(replicate: number): ReturnType<Source>;
  sink: Sink;
}

export async function exportPacking(order: ExportOrder): Promise<void> {
  const { format, replicate, replicates, mostVoxels, mostAtoms, plan, readInput, readResult, sink } = order;
  const submission = async (): Promise<Submission> => openBundle<PackInput>(await readInput()).submission;
  await PACKING_FORMATS[format].write(
    {
      replicates,
      mostVoxels,
      mostAtoms,
      submission: async () => (await import('../../recipe/unpack.js')).withZippedAssets(await submission()),
      packing: async (which = replicate) => openBundle<Packing>(await readResult(which)),
      plan: async () =>
        plan ? openBundle<Plan>(plan) : (await import('./inspect.js')).planOf(await submission()),
    },
    (chunks) => writeChunks(sink, chunks),
  );
}

import { PACKING_FORMATS } from '../../export/formats.js';
import { checkFormatOptions, type FormatOptions } from '../../export/options.js';
import { invalid } from '../../input/fault.js';
import { openBundle, shareBundle } from '../../memory/bundle.js';
import type { Packing } from '../../packing/result.js';
import type { Plan } from '../../recipe/plan.js';
import type { Submission } from '../../recipe/submission.js';
import { type Sink, type Source, writeChunks } from '../io.js';
import type { AcceptedRecipe, PackInput } from './read.js';

export interface ExportOrder {
  format: string;
  replicate: number | 'all';
  options?: FormatOptions;
  /** How many there are. */
  replicates: number;
  mostVoxels?: number;
  mostAtoms?: number;
  reserve?(bytes: number): Promise<void>;
  /** Spares reading the recipe again. */
  plan?: SharedArrayBuffer;
  /** A `PackInput`. */
  readInput: Source;
  /** A `Packing`. */
  readResult(replicate: number): ReturnType<Source>;
  sink: Sink;
}

/** The part of an order that a recipe in memory fills, where a job would read its store. */
export function exportSourceOf({
  plan,
  submission,
  seeds,
}: AcceptedRecipe): Pick<ExportOrder, 'plan' | 'replicates' | 'readInput'> {
  return { plan, replicates: seeds.length, readInput: async () => shareBundle({ submission, seeds }) };
}

export async function exportPacking(order: ExportOrder): Promise<void> {
  const { format, replicate, replicates, mostVoxels, mostAtoms, plan, readInput, readResult, sink } = order;
  checkOrder(order);
  const allReplicates = replicate === 'all';
  const submission = async (): Promise<Submission> => openBundle<PackInput>(await readInput()).submission;
  await PACKING_FORMATS[format].write(
    {
      replicates,
      allReplicates,
      options: order.options,
      mostVoxels,
      mostAtoms,
      reserve: order.reserve,
      submission: async () => (await import('../../recipe/unpack.js')).withZippedAssets(await submission()),
      packing: async (which = allReplicates ? 0 : replicate) => openBundle<Packing>(await readResult(which)),
      plan: async () =>
        plan ? openBundle<Plan>(plan) : (await import('./inspect.js')).planOf(await submission()),
    },
    (chunks) => writeChunks(sink, chunks),
  );
}

function checkOrder({ format, replicate, options = {} }: ExportOrder): void {
  const { coversReplicates, joinsReplicates, options: known } = PACKING_FORMATS[format];
  checkFormatOptions(options, format, known);
  if (replicate === 'all' && !coversReplicates && !joinsReplicates)
    throw invalid(`One ${format} file cannot hold all replicates; csv and npz can.`, '/replicate');
}

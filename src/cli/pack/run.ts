import { type Fault, InputError } from '../../input/fault.js';
import { dialectOf } from '../../recipe/classify.js';
import { DEFAULT_LIMITS } from '../../recipe/limits.js';
import { usableCores } from '../../tasks/pool/cores.js';
import { EXIT, locatingFaults } from '../common/failure.js';
import { checkOutput, STANDARD_STREAM, save } from '../common/files.js';
import { interruptible } from '../common/interrupt.js';
import type { RecipeOptions } from '../common/options.js';
import { type ShowProgress, withProgressBar } from '../common/progress-bar.js';
import { print, printFaults, printJson } from '../common/terminal.js';
import { findAssets } from '../recipe/reading.js';
import { openRecipe, type RecipeSource } from '../recipe/source.js';
import type { PackBackend, PackSession } from './backend.js';
import { withOptions } from './format-options.js';
import { localBackend } from './local.js';
import { chooseOutputs, type Output, type OutputOptions, perReplicate } from './outputs.js';
import { describeSummary, type PackSummary, summarise } from './summary.js';

export type PackOptions = RecipeOptions & OutputOptions & { threads?: number };

/** Of the progress bar; writing has the rest. */
const PACKING_SHARE = 0.9;

export async function runPack(path: string | undefined, options: PackOptions): Promise<void> {
  const { replicates = 1, json } = options;
  const source = await openRecipe(path, options);
  const outputs = withOptions(await chooseOutputs(options, source.stem), options);
  // Now, rather than after an hour of packing.
  await checkedFiles(outputs, Math.min(replicates, DEFAULT_LIMITS.replicates), source);

  const summary = await locatingFaults(source.locate, async () => {
    const backend = await prepareBackend(source, options);
    return interruptible(async (signal) => {
      const session = await backend(signal);
      try {
        return await withProgressBar((show) => packAndSave(session, source, outputs, { show, signal }));
      } finally {
        await session.close?.();
      }
    });
  });

  printFaults('warning', summary.warnings);
  printFaults('error', summary.errors);
  const isStdoutTaken = outputs.some((output) => output.path === STANDARD_STREAM);
  if (json) printJson(summary);
  else
    print(
      describeSummary({ ...summary, name: titleOf(summary, source) }),
      isStdoutTaken ? process.stderr : process.stdout,
    );
  if (summary.errors.length > 0) process.exitCode = EXIT.refused;
}

/** A table has no name of its own, so it goes by its file's. */
function titleOf({ name }: PackSummary, { named, stem }: RecipeSource): string {
  return dialectOf(named.recipe.bytes) === 'table' ? stem : name;
}

/** Reading leaves nothing to clean up, so until it is done Ctrl-C ends the process at once. */
async function prepareBackend(
  source: RecipeSource,
  { server, apiKey, threads }: PackOptions,
): Promise<PackBackend> {
  if (!server) return localBackend(source, threads || usableCores());
  await findAssets(source);
  const { remoteSession } = await import('../remote/pack.js');
  const { ServiceClient } = await import('../remote/service-client.js');
  return (signal) => remoteSession(source.complete(), new ServiceClient(server, apiKey, signal));
}

async function packAndSave(
  session: PackSession,
  source: RecipeSource,
  outputs: Output[],
  { show, signal }: { show: ShowProgress; signal: AbortSignal },
): Promise<PackSummary> {
  const packed = await session.pack((step) => show({ ...step, fraction: PACKING_SHARE * step.fraction }));
  const wanted = await checkedFiles(outputs, packed.replicates.length, source);
  const files: Output[] = [];
  const refusals = new Map<string, Fault[]>();
  for (const [index, file] of wanted.entries()) {
    show({ stage: 'write', fraction: PACKING_SHARE + ((1 - PACKING_SHARE) * index) / wanted.length });
    try {
      await save(
        file.path,
        packed.download(file.format, file.isJoined ? 'all' : (file.replicate ?? 0), file.options),
        signal,
      );
      files.push({ path: file.path, format: file.format, replicate: file.replicate });
    } catch (error) {
      // An image that is too large must not cost the other formats.
      if (!(error instanceof InputError)) throw error;
      refusals.set(file.format, error.faults.map(source.locate));
    }
  }
  return summarise(packed, {
    files,
    assets: source.finder.found.map((asset) => asset.source),
    warnings: packed.warnings.map(source.locate),
    errors: [...refusals.values()].flat(),
  });
}

async function checkedFiles(outputs: Output[], replicates: number, source: RecipeSource): Promise<Output[]> {
  const files = outputs.flatMap((output) => perReplicate(output, replicates));
  const inputs = source.paths();
  for (const { path } of files) await checkOutput(path, inputs);
  return files;
}

import { PACKING_FORMATS } from '../export/formats.js';
import { FORMAT_OPTIONS } from '../export/options.js';
import { checkChoice, checkKeys } from '../input/options.js';
import { joinWarnings } from '../input/warnings.js';
import { openBundle, shareBundle } from '../memory/bundle.js';
import type { Packing } from '../packing/result.js';
import { collectBytes } from '../tasks/io.js';
import { exportPacking, exportSourceOf } from '../tasks/packing/export.js';
import { startThreads, thisThread } from '../tasks/packing/local-runner.js';
import { packReplicates } from '../tasks/packing/pack.js';
import { combineReports } from '../tasks/packing/pack-report.js';
import { RecipeLoader } from '../tasks/packing/read.js';
import { checkWholeNumber, submissionOf } from './arguments.js';
import { replicateOf } from './replicate.js';
import type { Content, PackOptions, PackResult, RecipeOptions, Validation } from './types.js';

const recipes = new RecipeLoader(thisThread, async (locations) =>
  locations.map((location) => ({ location, failure: 'Pass it in "assets".' })),
);

/** Lists a recipe's faults, or its resolved counts. Only what cannot be read at all throws. */
export async function validate(recipe: Content, options: RecipeOptions = {}): Promise<Validation> {
  return recipes.validate(submissionOf(recipe, options));
}

/** The same recipe in format 2.1. A config becomes its `options`. */
export async function migrate(
  recipe: Content,
  options: RecipeOptions = {},
): Promise<Record<string, unknown>> {
  return recipes.migrate(submissionOf(recipe, options));
}

/** Packs a cellPACK recipe, or a zip of its folder, and checks the result for overlap. */
export async function pack(recipe: Content, options: PackOptions = {}): Promise<PackResult> {
  const sent = submissionOf(recipe, options, ['threads', 'signal', 'onProgress']);
  const { threads = 1, signal, onProgress } = options;
  checkWholeNumber('threads', threads, 1, 1024);
  signal?.throwIfAborted();
  const accepted = await recipes.accept(sent);
  const { name, seeds } = accepted;
  const results: SharedArrayBuffer[] = [];
  await using pool = threads > 1 ? await startThreads(threads) : undefined;
  const reports = await packReplicates(pool ?? thisThread, accepted, {
    signal,
    onProgress,
    keep(packing, replicate) {
      results[replicate] = shareBundle(packing);
    },
  });
  const { warnings, summary } = combineReports(reports);
  onProgress?.({ stage: 'done', fraction: 1, placed: summary.placed, requested: summary.requested });
  return {
    name,
    warnings: joinWarnings(accepted.warnings, warnings),
    replicates: results.map((result) => replicateOf(openBundle<Packing>(result))),
    async toBytes(format, choice = {}) {
      checkKeys(choice, ['replicate', ...FORMAT_OPTIONS]);
      const { replicate = 0, ...options } = choice;
      if (replicate !== 'all') checkWholeNumber('replicate', replicate, 0, seeds.length - 1);
      checkChoice('', 'format', format, Object.keys(PACKING_FORMATS));
      return collectBytes((sink) =>
        exportPacking({
          format,
          replicate,
          options,
          ...exportSourceOf(accepted),
          readResult: async (which) => results[which],
          sink,
        }),
      );
    },
  };
}

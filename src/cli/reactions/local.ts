/** Runs the service's own tasks on this thread, with their results in memory. */
import { plainBytes } from '../../input/bytes.js';
import { shareBundle } from '../../memory/bundle.js';
import { collectBytes, type Source } from '../../tasks/io.js';
import {
  type ApplyInput,
  type ReactionsInput,
  reactionTasks as tasks,
} from '../../tasks/reactions/thread-tasks.js';
import type { AnalysedReactions, Result } from './backend.js';

export async function analyseLocally(csv: Uint8Array): Promise<AnalysedReactions> {
  const { readResult, ...analysis } = await run(
    tasks.analyse,
    { csv: plainBytes(csv) },
    tasks.exportAnalysis,
  );
  return {
    ...analysis,
    windows: async (page) =>
      JSON.parse(new TextDecoder().decode(await tasks.windows({ readResult, ...page }))),
    select: (options) => tasks.select({ readResult, options }),
    async apply(educt, wanted) {
      const reaction = await tasks.choose({ readResult, wanted });
      return run(tasks.apply, { reaction, ...educt }, tasks.exportProduct);
    },
  };
}

async function run(
  task: typeof tasks.analyse,
  input: ReactionsInput | ApplyInput,
  write: typeof tasks.exportAnalysis,
): Promise<Result & { readResult: Source }> {
  const warnings: Result['warnings'] = [];
  const { buffer } = await collectBytes(async (sink) => {
    const report = await task({ readInput: async () => shareBundle(input), sink });
    warnings.push(...report.warnings);
  });
  const readResult: Source = async () => buffer;
  return {
    warnings,
    readResult,
    download: (format, highlights) =>
      collectBytes((sink) => write({ readResult, request: { format, ...highlights }, sink })),
  };
}

import { APPLY_FORMATS } from '../../reactions/apply/formats.js';
import { ANALYSIS_FORMATS } from '../../reactions/formats.js';
import { followProgress } from '../../tasks/pool/shared-progress.js';
import type { ThreadPool } from '../../tasks/pool/thread-pool.js';
import type { ReactionRunner, reactionTasks } from '../../tasks/reactions/thread-tasks.js';
import type { JobKind } from './job-kind.js';

function reactionRunner(pool: ThreadPool, signal: AbortSignal): ReactionRunner {
  return pool.runner<typeof reactionTasks>('reactions', signal);
}

export const reactionsKind = singleTaskKind(ANALYSIS_FORMATS, 'analyse', 'exportAnalysis');
export const applyKind = singleTaskKind(APPLY_FORMATS, 'apply', 'exportProduct');

function singleTaskKind(
  formats: JobKind['formats'],
  task: 'analyse' | 'apply',
  exportTask: 'exportAnalysis' | 'exportProduct',
): JobKind {
  return {
    formats,
    run({ folder, pool, signal, report }) {
      const { run } = reactionRunner(pool, signal);
      const readInput = (): Promise<ArrayBuffer> => folder.readInput();
      return followProgress(
        signal,
        (fraction) => report({ stage: task, fraction }),
        (progress) => folder.writeResult(0, (sink) => run[task]({ readInput, sink, progress })),
      );
    },
    write: ({ folder, pool, signal }, request, sink) =>
      reactionRunner(pool, signal).run[exportTask]({ readResult: () => folder.readResult(0), request, sink }),
  };
}

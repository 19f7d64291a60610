/** What a thread does for a packing. Readers and writers load on first use, so a thread that only packs starts quickly. */
import { measureZips } from '../../input/zip.js';
import { openBundle, shareBundle } from '../../memory/bundle.js';
import { engineTasks } from '../../packing/threads/engine-tasks.js';
import type { TaskRunner } from '../../packing/threads/task-runner.js';
import { DEFAULT_LIMITS } from '../../recipe/limits.js';
import type { Source } from '../io.js';
import { exportPacking } from './export.js';
import type { ReadingOrder } from './inspect.js';
import type { PackInput } from './read.js';

export const packingTasks = {
  ...engineTasks,

  measureZips,

  listZips: async ({ submission, limits = DEFAULT_LIMITS }: ReadingOrder) =>
    (await import('../../recipe/unpack.js')).listZips(submission, limits.unzippedBytes),

  inspect: async (order: ReadingOrder & { fallbackSeed: number }) =>
    (await import('./inspect.js')).inspect(order),

  migrate: async (order: ReadingOrder) => (await import('./inspect.js')).migrate(order),

  /** Makes the plan of an accepted recipe again. */
  async replan({ readInput }: { readInput: Source }): Promise<{ plan: SharedArrayBuffer; seeds: number[] }> {
    const { planOf } = await import('./inspect.js');
    const { submission, seeds } = openBundle<PackInput>(await readInput());
    return { plan: shareBundle(planOf(submission)), seeds };
  },

  export: exportPacking,
};

export type PackingRunner = TaskRunner<typeof packingTasks>;

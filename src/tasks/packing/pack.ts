/** The one way to pack, for the library, the command line and the worker. */
import { setMaxListeners } from 'node:events';
import { pack } from '../../packing/pack.js';
import type { Packing } from '../../packing/result.js';
import { stopwatch } from '../../packing/threads/stopwatch.js';
import type { PackReport } from './pack-report.js';
import type { PackProgress } from './public-types.js';
import type { PackingRunner } from './thread-tasks.js';

export interface PackOrder {
  /** As a shared bundle. */
  plan: SharedArrayBuffer;
  /** One per replicate. */
  seeds: number[];
  /** Over all of them. */
  requested: number;
}

export interface PackHooks {
  signal?: AbortSignal;
  onProgress?(progress: PackProgress): void;
  /** Takes a verified packing, whose memory is used again once this has finished. */
  keep(packing: Packing, replicate: number): unknown;
}

/** A packing with fewer bodies leaves threads idle and needs little memory, so several run at once. */
const FEW_BODIES = 100_000;

/** The last packing's memory, for the next to use, unless it has been collected by then. */
let spare: WeakRef<SharedArrayBuffer> | undefined;

/** Packs once per seed, and reports on each. */
export async function packReplicates(
  runner: PackingRunner,
  { plan, seeds, requested }: PackOrder,
  { signal, onProgress, keep }: PackHooks,
): Promise<PackReport[]> {
  const reports: PackReport[] = [];
  const parts = seeds.map(() => ({ fraction: 0, placed: 0 }));
  const failed = new AbortController();
  const stop = AbortSignal.any([failed.signal, ...(signal ? [signal] : [])]);
  setMaxListeners(runner.threads, stop);

  async function packOne(replicate: number): Promise<PackReport> {
    const seed = seeds[replicate];
    const report = ({ stage, ...part }: Omit<PackProgress, 'requested'>): void => {
      parts[replicate] = part;
      const total = (figure: keyof typeof part): number => parts.reduce((sum, each) => sum + each[figure], 0);
      onProgress?.({ stage, fraction: total('fraction') / seeds.length, placed: total('placed'), requested });
    };
    const spareMemory = spare?.deref();
    spare = undefined;
    const outcome = await pack(plan, seed, { runner, spareMemory, signal: stop, report });
    const { packing, memory, warnings, placed } = outcome;
    const lap = stopwatch();
    await keep(packing, replicate);
    spare = new WeakRef(memory);
    parts[replicate] = { fraction: 1, placed };
    const seconds = { ...outcome.seconds, store: lap() };
    // The verifier has passed it: one overlap would have thrown.
    return { warnings, summary: { seed, requested: outcome.requested, placed, overlaps: 0, seconds } };
  }

  const waiting = seeds.keys();
  async function work(): Promise<void> {
    for (const replicate of waiting) reports[replicate] = await packOne(replicate);
  }
  const atOnce = requested / seeds.length < FEW_BODIES ? Math.min(runner.threads, seeds.length) : 1;
  await Promise.all(Array.from({ length: atOnce }, () => work().catch((error) => failed.abort(error))));
  stop.throwIfAborted();
  return reports;
}

import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import type { FormatOptions } from '../../export/options.js';
import { InputError } from '../../input/fault.js';
import { joinWarnings } from '../../input/warnings.js';
import { replicateOf } from '../../library/replicate.js';
import { bundlePieces } from '../../memory/bundle.js';
import { exportSourceOf } from '../../tasks/packing/export.js';
import { type Threads, threadsAfter } from '../../tasks/packing/local-runner.js';
import { packReplicates } from '../../tasks/packing/pack.js';
import { combineReports } from '../../tasks/packing/pack-report.js';
import type { AcceptedRecipe } from '../../tasks/packing/read.js';
import { readBytes } from '../../tasks/read-bytes.js';
import { Failure } from '../common/failure.js';
import type { ShowProgress } from '../common/progress-bar.js';
import { acceptRecipe } from '../recipe/reading.js';
import type { RecipeSource } from '../recipe/source.js';
import { type PackBackend, type Packed, type PackSession, tallyOf } from './backend.js';

/** Work that needs more memory than this, about 250,000 spheres, is worth threads from the start. */
const LARGE_BYTES = 32 * 2 ** 20;
/** Threads take about half of this to start and to compile the engine again. Shorter work is quicker without. */
const THREAD_DELAY_MS = 2500;

/** Reads the recipe, to pack it in this process. */
export async function localBackend(source: RecipeSource, threads: number): Promise<PackBackend> {
  const recipe = await acceptRecipe(source);
  const delayMs = recipe.memoryBytes * recipe.seeds.length > LARGE_BYTES ? 0 : THREAD_DELAY_MS;
  return (signal) => openSession(recipe, threadsAfter(delayMs, threads), signal);
}

/** Replicates wait in a scratch folder, so that one at a time fills memory. */
async function openSession(
  recipe: AcceptedRecipe,
  runner: Threads,
  signal: AbortSignal,
): Promise<PackSession> {
  const scratch = await mkdtemp(join(tmpdir(), 'mesopack-'));
  const resultPath = (replicate: number): string => join(scratch, `result-${replicate}`);
  const interrupted = signal.aborted ? Promise.resolve() : once(signal, 'abort');

  /** A task that cannot be stopped need not be waited for. */
  async function unlessInterrupted<T>(work: Promise<T>): Promise<T> {
    try {
      await Promise.race([work, interrupted]);
      signal.throwIfAborted();
      return await work;
    } catch (error) {
      const isExplained = error instanceof InputError || 'syscall' in (error as Error);
      throw isExplained ? error : new Failure(`The job failed: ${(error as Error).message}`);
    }
  }

  async function* download(
    format: string,
    replicate: number | 'all',
    options?: FormatOptions,
  ): AsyncIterable<Uint8Array> {
    const stream = new PassThrough();
    const written = runner.run.export({
      format,
      replicate,
      options,
      ...exportSourceOf(recipe),
      readResult: (which) => readBytes(resultPath(which)),
      sink: (piece) =>
        new Promise((done, fail) => stream.write(piece, (error) => (error ? fail(error) : done()))),
    });
    unlessInterrupted(written).then(
      () => stream.end(),
      (error) => stream.destroy(error),
    );
    yield* stream;
  }

  async function pack(show: ShowProgress): Promise<Packed> {
    const replicates: Packed['replicates'] = [];
    const reports = await packReplicates(runner, recipe, {
      signal,
      onProgress: show,
      keep(packing, replicate) {
        const { seed, ingredients } = replicateOf(packing);
        replicates[replicate] = { seed, ingredients: ingredients.map(tallyOf) };
        return writeFile(resultPath(replicate), bundlePieces(packing));
      },
    });
    return {
      name: recipe.name,
      warnings: joinWarnings(recipe.warnings, combineReports(reports).warnings),
      replicates,
      download,
    };
  }

  return {
    pack: (show) => unlessInterrupted(pack(show)),
    async close() {
      await runner[Symbol.asyncDispose]();
      await rm(scratch, { recursive: true, force: true, maxRetries: 3 });
    },
  };
}

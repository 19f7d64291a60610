import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { zipOpener } from '../../input/zip.js';
import { APPLY_FORMATS, type Applied, type ChangesJson } from '../../reactions/apply/formats.js';
import { PRODUCT } from '../../reactions/apply/paths.js';
import { type Relaxation, runsOf } from '../../reactions/apply/relaxation/commands.js';
import { RELAXATION_STEPS } from '../../reactions/apply/relaxation/settings.js';
import { DEFAULT_LIMITS } from '../../recipe/limits.js';
import { save } from '../common/files.js';
import { interruptible } from '../common/interrupt.js';
import { withProgressBar } from '../common/progress-bar.js';
import { print } from '../common/terminal.js';
import type { Result } from './backend.js';
import { GmxFailure, runGmx } from './gmx.js';

/** Runs a product's relaxation in a temporary folder. Gives the product with the relaxed coordinates. */
export async function relaxed(product: Result, gmx: string): Promise<Result> {
  const { relaxation }: ChangesJson = JSON.parse((await product.download('json')).toString());
  if (!relaxation) throw new Error('The product came without a relaxation.');
  const entries = await zipOpener(DEFAULT_LIMITS.unzippedBytes)({ bytes: await product.download('zip') });
  const files = new Map(entries.map(({ name, bytes }) => [name, bytes]));
  const folder = await mkdtemp(join(tmpdir(), 'mesopack-relax-'));
  try {
    for (const [name, bytes] of files) await save(join(folder, name), [bytes]);
    await interruptible((signal) => runAll(gmx, relaxation, folder, signal));
    files.set(PRODUCT.coordinates, await readFile(join(folder, 'relax.gro')));
  } catch (error) {
    if (error instanceof GmxFailure) print(error.output, process.stderr);
    throw error;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
  const applied: Applied = { version: 1, files: [...files] };
  return {
    ...product,
    async download(format) {
      if (format !== 'gro' && format !== 'zip') return product.download(format);
      return Buffer.concat(
        [...(await APPLY_FORMATS[format].write(applied, {}))].map((chunk) => Buffer.from(chunk)),
      );
    },
  };
}

function runAll(gmx: string, relaxation: Relaxation, folder: string, signal: AbortSignal): Promise<void> {
  return withProgressBar(async (show) => {
    for (const { name: stage, grompp, mdrun } of runsOf(relaxation)) {
      let quarters = -1;
      const onStep = (step: number): void => {
        const fraction = Math.min(1, step / RELAXATION_STEPS[stage]);
        show({ stage, fraction });
        // A log gets a few lines in place of the bar.
        if (process.stderr.isTTY || Math.floor(4 * fraction) <= quarters) return;
        quarters = Math.floor(4 * fraction);
        print([`${stage}: ${25 * quarters}%`], process.stderr);
      };
      onStep(0);
      await runGmx(gmx, grompp, { folder, signal });
      await runGmx(gmx, [...mdrun, '-v'], { folder, signal, onStep });
      onStep(Infinity);
    }
  });
}

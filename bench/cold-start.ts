/** The command line, from the start of its process to its end. */

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { against } from './baseline.js';
import { lackOfData } from './data.js';
import { medianOf, type Row } from './measure.js';
import { inScratch } from './peers.js';
import { CLI } from './service.js';
import { spheres } from './spheres.js';

export async function* coldStart(): AsyncIterable<Row> {
  const timed = (...words: string[]): Promise<number> =>
    inScratch(async (cwd) => {
      writeFileSync(join(cwd, 'one.json'), spheres(1, 0.01));
      const run = await medianOf(7, () => {
        const start = performance.now();
        execFileSync(process.execPath, [CLI, ...words], { cwd, stdio: 'ignore' });
        return { seconds: (performance.now() - start) / 1000 };
      });
      return run.seconds;
    });
  yield against('`mesopack validate`, one sphere, cold', await timed('validate', 'one.json'), 0.2);
  yield against('`mesopack pack`, one sphere, cold', await timed('pack', 'one.json'), 0.2);
  const work = '`mesopack pack`, mycoplasma, cold';
  yield lackOfData(work) ??
    against(work, await timed('pack', resolve('../shared/data/mycoplasma/recipe.json')), 0.7);
}

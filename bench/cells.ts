/** Real recipes, from the data beside the checkout. */
import { against } from './baseline.js';
import { lackOfData, readShared, uploadOf } from './data.js';
import { duration, medianOf, type Row } from './measure.js';
import { Service } from './service.js';
import { packAll, typicalRun } from './spheres.js';

const read = (path: string): string => readShared(`data/${path}`).toString();

export async function* cells(): AsyncIterable<Row> {
  const lack = lackOfData('Real recipes');
  if (lack) return yield lack;
  await using service = await Service.start(2);
  const mycoplasma = read('mycoplasma/recipe.json');
  yield against('Mycoplasma, all 27,567 proteins', (await typicalRun(service, mycoplasma, 7)).seconds, 0.25);

  const cell = await medianOf(5, (seed) => packAll(service, cellWithFreshMeshes(seed), seed));
  yield against('Segmented cell, 121 bodies, meshes not cached', cell.seconds, 0.5);
  yield {
    work: 'Peak memory of the service after these two',
    measured: `${(await service.peakMegabytes()).toFixed(0)} MB`,
  };

  const spheres = read('cellpack/examples/v2/spheres_in_a_box.json');
  const engine = await medianOf(21, async (seed) => {
    const { summary } = (await service.run(`/recipes/pack?seed=${seed}`, spheres)).job;
    const { pack, verify } = summary.seconds as Record<string, number>;
    return { seconds: pack + verify, placed: summary.placed };
  });
  yield against(`\`spheres_in_a_box\`, ${engine.placed} of 630, engine time`, engine.seconds, 1 / 150);

  const { seconds, job } = await service.run('/recipes/pack?seed=1', crowded(mycoplasma, 1.75));
  const { placed, requested } = job.summary;
  yield {
    work: 'Mycoplasma with interior counts × 1.75, densified',
    measured: `${placed} of ${requested} in ${duration(seconds)}`,
    target: 'all',
    met: placed === requested,
  };
}

function cellWithFreshMeshes(run: number): FormData {
  const meshes = ['mem', 'nuc'].map((name) => `data/cell/${name}_mesh_370574.obj`);
  return uploadOf(JSON.parse(read('cell/recipe.json')), meshes, run);
}

function crowded(text: string, factor: number): string {
  const recipe = JSON.parse(text);
  for (const entry of recipe.composition.cell.regions.interior)
    entry.count = Math.round(factor * entry.count);
  return JSON.stringify({ recipe, config: { densify: true } });
}

/** Chromosomes and bilayers, and a cell with both. */

import { parse } from 'csv-parse/sync';
import { against } from './baseline.js';
import { lackOfData, readShared, uploadOf } from './data.js';
import { medianOf, type Row } from './measure.js';
import { Service } from './service.js';
import { packAll } from './spheres.js';

const RINGS = [
  'bench/recipes/chromosome',
  ...[300, 1500, 6000].map((links) => `cases/recipes/closed-fibre/ring${links}`),
];
const SEEDS = [1, 2, 3, 4, 5];

export async function* wholeCell(): AsyncIterable<Row> {
  const lack = lackOfData('Chromosomes and lipids');
  if (lack) return yield lack;
  {
    await using service = await Service.start(2);
    await packAll(service, readShared(`${RINGS[0]}.json`).toString(), 0);
    for (const ring of RINGS) {
      let slowest = 0;
      for (const seed of SEEDS)
        slowest = Math.max(
          slowest,
          (await packAll(service, readShared(`${ring}.json`).toString(), seed)).seconds,
        );
      yield against(`\`${ring.split('/').at(-1)}\` closed, the slowest of five seeds`, slowest, 1);
    }
    const { seconds, job } = await medianOf(3, (seed) =>
      service.run(`/recipes/pack?seed=${seed}`, coveredCell(seed)),
    );
    const [placed, requested] = [job.summary.placed, job.summary.requested].map((count) =>
      Number(count).toLocaleString('en'),
    );
    yield against(`${placed} of ${requested} stand-in lipids on the segmented cell`, seconds, 1);
  }
  await using service = await Service.start(2);
  const { seconds, job } = await medianOf(1, (seed) => packAll(service, mycoplasma(seed), seed));
  const lipids = (Number(job.summary.placed) - 20_028).toLocaleString('en');
  const work = `A whole cell: 20,027 structures, the chromosome and ${lipids} lipids`;
  yield against(work, seconds, 6, [await service.peakMegabytes(), 1500]);
  const picture = await service.download(`${job.links.result}?format=png&width=2000`);
  yield against('Its picture, 2,000 pixels wide', picture.seconds, 2);
}

/** Read in nanometres, the mesh has room for a million lipids, beyond the 1.5% that its voxel steps cost. */
function coveredCell(run: number): FormData {
  const mesh = 'mem_mesh_370574.obj';
  const recipe = {
    format_version: '2.1',
    name: 'lipids',
    unit: 'nm',
    bounding_box: [
      [28, 30, 2],
      [280, 214, 112],
    ],
    objects: { membrane: { type: 'mesh', representations: { mesh: { name: mesh } } } },
    composition: {
      space: { regions: { interior: ['cell'] } },
      cell: { object: 'membrane', thickness: 1.7, lipids: { area_per_lipid: 0.181 } },
    },
  };
  return uploadOf(recipe, [`data/cell/${mesh}`], run);
}

function mycoplasma(run: number): FormData {
  const rows = parse<Record<string, string>>(readShared('data/proteome/mycoplasma.csv'), { columns: true });
  const recipe = JSON.parse(readShared(`${RINGS[0]}.json`).toString());
  const { space, c: cell } = recipe.composition;
  recipe.bounding_box = [-1700, 1700].map((wall) => [wall, wall, wall]);
  cell.lipids = true;
  cell.regions.surface = [];
  for (const { name, pdb, count, surface, compartment, offset, pcpalAxis } of rows) {
    const onSurface = {
      offset: offset.split(',').map(Number),
      principal_vector: pcpalAxis.split(',').map(Number),
    };
    recipe.objects[name] = {
      type: 'structure',
      representations: { atomic: { name: pdb } },
      ...(surface && onSurface),
    };
    const region =
      compartment === 'root' ? space.regions.interior : cell.regions[surface ? 'surface' : 'interior'];
    region.push({ object: name, count: Number(count) });
  }
  return uploadOf(
    recipe,
    rows.map(({ pdb }) => `data/proteome/${pdb}`),
    run,
  );
}

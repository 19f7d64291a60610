/** Proteins, exact to the atom. No structure is cached. */
import { against } from './baseline.js';
import { lackOfData, readShared, uploadOf } from './data.js';
import { duration, medianOf, type Row } from './measure.js';
import { insertMoleculesSeconds } from './peers.js';
import { type Run, Service } from './service.js';
import { packAll } from './spheres.js';

export async function* structures(): AsyncIterable<Row> {
  const lack = lackOfData('Structures');
  if (lack) return yield lack;
  await using service = await Service.start(2);

  const usual = await medianOf(3, (seed) => packAll(service, cytoplasm(seed, 1, 1), seed));
  const megabytes = await service.peakMegabytes();
  yield against('Cytoplasm, 10,087 proteins of 41 million atoms', usual.seconds, 2, [megabytes, 1000]);

  const large = await packAll(service, cytoplasm(4, 10, 10), 1);
  const [times, peak] = [large.seconds / usual.seconds, await service.peakMegabytes()];
  yield {
    work: 'Ten times its copies and its volume',
    measured: `${duration(large.seconds)} = ${times.toFixed(1)} × the time; ${peak.toFixed(0)} MB`,
    target: '12 ×; 1500 MB',
    met: times <= 12 && peak <= 1500,
  };

  const dense = await packAll(service, cytoplasm(5, 1.4, 1, true), 1);
  yield against(
    `The same proteins at 350 g/L, densified: all ${dense.job.summary.placed}`,
    dense.seconds,
    10,
  );

  const recipe = JSON.parse(readShared('data/martini/recipe.json').toString());
  const lysozymes = (seed: number): Promise<Run> =>
    packAll(service, uploadOf(recipe, ['data/martini/lysozyme.pdb'], seed), seed);
  const { seconds } = await medianOf(7, lysozymes);
  const peer = await insertMoleculesSeconds(readShared('data/martini/lysozyme.pdb'), 650, 40);
  yield {
    work: '650 Martini lysozymes, 4 Å apart',
    measured: `${duration(seconds)}; \`gmx insert-molecules\` ${peer ? `${duration(peer)}: ${(peer / seconds).toFixed(0)}×` : 'is not installed'}`,
    ...(peer && { target: '150×', met: peer >= 150 * seconds }),
  };

  const tomogram = await medianOf(5, async (seed) => {
    const { seconds, job } = await packAll(service, particles(seed), seed);
    return { seconds: seconds + (await service.download(`${job.links.result}?format=cryo-et`)).seconds };
  });
  yield against('428 particles, packed and drawn in 300 × 300 × 250 voxels', tomogram.seconds, 0.5);
}

/** The job that PolNet was timed on. */
function particles(run: number): FormData {
  const counts = Object.entries({ '1bxn': 143, '1qvr': 143, '3cf3': 142 });
  const objects = counts.map(([id, count]) => [
    id,
    { type: 'structure', count, representations: { atomic: { name: `${id}.pdb.gz` } } },
  ]);
  const recipe = {
    format_version: '2.1',
    name: 'particles',
    bounding_box: [
      [0, 0, 0],
      [3000, 3000, 2500],
    ],
    objects: Object.fromEntries(objects),
    composition: { space: { regions: { interior: counts.map(([object]) => ({ object })) } } },
  };
  return uploadOf(
    recipe,
    counts.map(([id]) => `data/structures/${id}.pdb.gz`),
    run,
  );
}

function cytoplasm(run: number, copies: number, volume: number, densify = false): FormData {
  const recipe = JSON.parse(readShared('data/cytoplasm/recipe.json').toString());
  const [root] = Object.values<{ regions: { interior: { count: number }[] } }>(recipe.composition);
  for (const entry of root.regions.interior) entry.count = Math.round(copies * entry.count);
  recipe.bounding_box[1] = recipe.bounding_box[1].map((side: number) => side * Math.cbrt(volume));
  recipe.options.densify = densify;
  const objects = Object.values<{ representations: { atomic: { name: string } } }>(recipe.objects);
  return uploadOf(
    recipe,
    objects.map(({ representations }) => `data/cytoplasm/${representations.atomic.name}`),
    run,
  );
}

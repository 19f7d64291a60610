import { against, baselineSeconds } from './baseline.js';
import { duration, type Row } from './measure.js';
import { Service } from './service.js';
import { spheres, typicalRun, versusPackmol } from './spheres.js';

export async function* density(): AsyncIterable<Row> {
  await using service = await Service.start(2);
  const boxed = await typicalRun(service, spheres(10_000, 0.55, { densify: true, box_containment: 'whole' }));
  yield await versusPackmol('10,000 spheres at 55%, densified', boxed.seconds, 10_000, 0.55, 15);
  const periodic = await typicalRun(service, spheres(10_000, 0.62, { densify: true, use_periodicity: true }));
  yield against('10,000 periodic spheres at 62%, densified', periodic.seconds, 1);

  for (const [work, densify, asked, least] of [
    ['Periodic insertion until full', false, 0.5, 0.38],
    ['The same, densified until it jams', true, 0.8, 0.635],
  ] as const) {
    const count = asked * 25_000;
    const { seconds, job } = await service.run(
      '/recipes/pack?seed=1',
      spheres(count, asked, { densify, use_periodicity: true }),
    );
    const reached = (asked * Number(job.summary.placed)) / count;
    const measured = `${(100 * reached).toFixed(2)}%, ${job.summary.placed} spheres in ${duration(seconds)}`;
    yield {
      work,
      measured,
      target: `${(100 * least).toFixed(1)}% in 10 C`,
      met: reached >= least && seconds <= 10 * (await baselineSeconds()),
    };
  }
}

import { setTimeout as sleep } from 'node:timers/promises';
import { against } from './baseline.js';
import { duration, medianOf, type Row } from './measure.js';
import { packmolSeconds } from './peers.js';
import { type Run, Service } from './service.js';

/** Equal spheres in a cube. By default they lie whole inside it, as they do for the peers. */
export function spheres(
  count: number,
  fraction: number,
  config: object = { box_containment: 'whole' },
): string {
  const side = Math.cbrt((count * Math.PI) / 6 / fraction);
  const recipe = {
    format_version: '2.1',
    name: 'spheres',
    bounding_box: [
      [0, 0, 0],
      [side, side, side],
    ],
    objects: { ball: { radius: 0.5, count } },
    composition: { space: { regions: { interior: [{ object: 'ball' }] } } },
  };
  return JSON.stringify({ recipe, config });
}

export async function packAll(service: Service, body: string | FormData, seed: number): Promise<Run> {
  const run = await service.run(`/recipes/pack?seed=${seed}`, body);
  const { placed, requested } = run.job.summary;
  if (placed !== requested) throw new Error(`Only ${placed} of ${requested} were placed`);
  return run;
}

/** The median of some seeds. */
export function typicalRun(service: Service, body: string, runs = 5): Promise<Run> {
  return medianOf(runs, (seed) => packAll(service, body, seed));
}

export async function versusPackmol(
  work: string,
  seconds: number,
  count: number,
  fraction: number,
  times: number,
): Promise<Row> {
  const peer = await packmolSeconds(count, fraction);
  if (peer === undefined) return { work, measured: `${duration(seconds)}; Packmol is not installed` };
  const measured = `${duration(seconds)}; Packmol ${duration(peer)}: ${(peer / seconds).toFixed(0)}×`;
  return { work, measured, target: `${times}×`, met: peer / seconds >= times };
}

export async function* million(): AsyncIterable<Row> {
  const body = spheres(1_000_000, 0.2);
  await using pair = await Service.start(2);
  await using single = await Service.start(1);
  const two = await typicalRun(pair, body, 9);
  const one = await typicalRun(single, body, 9);
  const gain = one.seconds / two.seconds;
  yield against('1,000,000 spheres at 20%', two.seconds, 0.3);
  yield {
    work: 'The same on one thread',
    measured: `${duration(one.seconds)}: two are ${gain.toFixed(2)}× as fast`,
    target: '1.6×',
    met: gain >= 1.6,
  };
  yield { work: 'Meanwhile', measured: await responsiveness(pair, body) };
}

export async function* scaling(): AsyncIterable<Row> {
  await using service = await Service.start(2);
  yield await versusPackmol(
    '100,000 spheres at 20%',
    (await typicalRun(service, spheres(100_000, 0.2), 9)).seconds,
    100_000,
    0.2,
    100,
  );
  const { seconds: unit } = await typicalRun(service, spheres(1_000_000, 0.2));
  const { seconds, job } = await service.run('/recipes/pack?seed=1', spheres(10_000_000, 0.2));
  const { bytes } = await service.download(job.links.result);
  const peak = await service.peakMegabytes();
  yield {
    work: '10,000,000 spheres at 20%',
    measured: `${duration(seconds)} = ${(seconds / unit).toFixed(1)} × the million; ${peak.toFixed(0)} MB with its ${(bytes / 1e6).toFixed(0)} MB download`,
    target: '12 ×; 2 GB',
    met: job.summary.placed === 10_000_000 && seconds <= 12 * unit && peak < 2048,
  };
}

async function responsiveness(service: Service, body: string): Promise<string> {
  let running = true;
  const packing = service.run('/recipes/pack?seed=1', body).finally(() => {
    running = false;
  });
  let slowest = 0;
  while (running) {
    const start = performance.now();
    await (await fetch(`${service.url}/healthz`)).text();
    slowest = Math.max(slowest, (performance.now() - start) / 1000);
    await sleep(10);
  }
  const { progressEvents, seconds } = await packing;
  return `slowest \`/healthz\` ${duration(slowest)}; ${(progressEvents / seconds).toFixed(0)} progress events a second`;
}

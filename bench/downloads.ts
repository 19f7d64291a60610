import { against } from './baseline.js';
import { medianOf, type Row } from './measure.js';
import { Service } from './service.js';
import { packAll, spheres } from './spheres.js';

const RUNS = 3;

/** From the request to the last byte, uncompressed. Each is of another job, so none is cached. */
export async function* downloads(): AsyncIterable<Row> {
  await using service = await Service.start(2);
  const results: string[] = [];
  for (let seed = 0; seed <= RUNS; seed++)
    results.push((await packAll(service, spheres(1_000_000, 0.2), seed)).job.links.result);
  for (const format of ['json', 'csv', 'cif']) {
    const { seconds, bytes } = await medianOf(RUNS, (run) =>
      service.download(`${results[run]}?format=${format}`),
    );
    yield against(`1,000,000 spheres as ${format}, ${(bytes / 1e6).toFixed(0)} MB`, seconds, 0.25);
  }
}

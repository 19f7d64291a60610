import { unzipSync } from 'fflate';
import { expect } from 'vitest';
import { zipOpener } from '../../src/input/zip.js';

/** Two beads of radius 1, as a .sph file. */
export const tree = (gap) => `1 2\n1\n2\n0 0 0 1\n${gap} 0 0 1\n`;

/** Ways to pack on a service and to download from it. */
export function downloadsOf(service) {
  /** With no seed in the address, which would override the zip's. */
  async function run(body, query = '') {
    const job = await service.until((await service.submit(`/recipes/pack${query}`, body)).id);
    expect(job.state, job.error?.detail).toBe('completed');
    return job;
  }

  async function download(job, format, replicate = 0) {
    const response = await service.get(`${job.links.result}?format=${format}&replicate=${replicate}`);
    expect(response.status).toBe(200);
    return Buffer.from(await response.arrayBuffer());
  }

  /** Gives the names in the zip. */
  async function expectRoundTrip(job, replicate = 0) {
    const zip = await download(job, 'zip', replicate);
    const result = String(await download(job, 'json', replicate));
    const files = await zipOpener(Infinity)({ bytes: zip });
    expect(String(Buffer.from(files.find(({ name }) => name === 'result.json').bytes))).toBe(result);
    const again = await run(zip);
    expect(again.summary.replicates).toBeUndefined();
    expect(String(await download(again, 'json'))).toBe(result);
    expect(Object.keys(unzipSync(await download(again, 'zip')))).toHaveLength(files.length);
    return files.map(({ name }) => name);
  }

  return { run, download, expectRoundTrip };
}

import { readdirSync, statSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { unzipSync, zipSync } from 'fflate';
import { afterEach, describe, expect, onTestFinished, test } from 'vitest';
import { holdThreads, releaseThreads, SABOTEUR, small, statusOf, striking } from '../faults/support.js';
import { example } from '../reactions/support.js';
import { eventually, form, metric, refused } from '../support/client.js';
import { bytesOf } from '../support/recipes.js';
import { useService } from '../support/service.js';

const MiB = 2 ** 20;

function useSabotagedService(env) {
  const service = useService({ NODE_OPTIONS: SABOTEUR, MESOPACK_THREADS: 1, ...env });
  const gauge = (name) => () => metric(service, `mesopack_${name}`);
  afterEach(async () => {
    await eventually(gauge('exports_running')).toBe(0);
    await eventually(gauge('request_memory_bytes')).toBe(0);
    releaseThreads(service.data);
    expect(readdirSync(join(service.data, 'scratch'))).toEqual([]);
  });
  /** Its exports go on until the test ends. */
  async function slowJob() {
    const job = await service.until((await service.submit('/recipes/pack', striking('holds-export'))).id);
    holdThreads(service.data);
    return job;
  }
  return { service, gauge, slowJob };
}

describe('work outside the queue', () => {
  const { service, gauge, slowJob } = useSabotagedService();

  test('stops when its clients have left, and meanwhile holds up no small job', async () => {
    const jobs = [];
    for (const _ of [0, 1, 2]) {
      releaseThreads(service.data);
      jobs.push(await slowJob());
    }
    const clients = new AbortController();
    const { signal } = clients;
    const requests = [...jobs, ...jobs].map(({ links }) =>
      service.get(`${links.result}?format=ome-tiff`, { signal }),
    );
    requests.push(
      service.get('/recipes/validate', { method: 'POST', body: bytesOf(striking('holds-reading')), signal }),
    );
    const abandoned = Promise.allSettled(requests);
    await eventually(gauge('exports_running')).toBe(1);
    await service.pack(small);
    expect(await gauge('exports_running')()).toBe(1);
    clients.abort();
    expect((await abandoned).map(({ status }) => status)).not.toContain('fulfilled');
  });

  test('goes on for the client that stays', async () => {
    const { links } = await slowJob();
    const leaver = new AbortController();
    const left = service.get(links.result, { signal: leaver.signal }).catch(() => {});
    await eventually(gauge('exports_running')).toBe(1);
    const logged = () => service.log.filter(({ req }) => req?.url === links.result).length;
    const stayed = service.json(links.result);
    await eventually(logged).toBe(2);
    await service.json('/jobs');
    leaver.abort();
    await left;
    releaseThreads(service.data);
    expect((await stayed).name).toBe('holds-export');
  });

  test('stops when its job is deleted', async () => {
    const { links } = await slowJob();
    const download = service.get(links.result);
    await eventually(gauge('exports_running')).toBe(1);
    await service.get(links.self, { method: 'DELETE' });
    await refused(download, 404);
  });

  test("counts an image's voxels", async () => {
    const config = { image_export_options: { voxel_size: [0.1, 0.1, 0.1] } };
    const { id } = await service.submit('/recipes/pack', { recipe: striking('holds-export'), config });
    const { links } = await service.until(id);
    holdThreads(service.data);
    const client = new AbortController();
    const left = service.get(`${links.result}?format=ome-tiff`, { signal: client.signal }).catch(() => {});
    await eventually(gauge('request_memory_bytes')).toBeGreaterThan(144 * MiB + 200 ** 3);
    client.abort();
    await left;
  });

  test('gives back the memory of a form that is cut short', async () => {
    const start = '--b\r\nContent-Disposition: form-data; name="recipe"; filename="r"\r\n\r\n{';
    const headers = { 'content-type': 'multipart/form-data; boundary=b' };
    for (const length of [0, MiB])
      await refused(service.post('/recipes/pack', start + ' '.repeat(length), headers), 400);
    const upload = request(`${service.url}/recipes/pack`, { method: 'POST', headers }).on('error', () => {});
    upload.write(start + ' '.repeat(MiB));
    await eventually(gauge('request_memory_bytes')).toBeGreaterThan(MiB);
    upload.destroy();
  });

  test('unpacks only the files of a zip that are used, and loses none', async () => {
    const zip = zipSync(
      { 'recipe.json': bytesOf(small), 'unused.json': new Uint8Array(20 * MiB) },
      { level: 1 },
    );
    const { job } = await service.pack(zip);
    expect(job.warnings).toMatchObject([{ file: 'unused.json' }]);
    expect(statSync(join(service.data, 'jobs', job.id, 'input.bin')).size).toBeLessThan(2 * zip.length);
    const download = await (await service.get(`${job.links.result}?format=zip`)).arrayBuffer();
    expect(unzipSync(new Uint8Array(download))['unused.json']).toHaveLength(20 * MiB);
    // Unpacking it would now fail.
    await service.pack(zip.fill(0xff, 2000, 3000));
  });
});

describe('past a limit on requests', () => {
  const { service, gauge, slowJob } = useSabotagedService({
    MESOPACK_MAX_REQUEST_MEMORY: '8M',
    MESOPACK_MAX_WAIT_TIME: '1s',
    MESOPACK_MAX_EXPORT_TIME: '300ms',
  });

  /** An upload that has taken more than the budget, and does not end. */
  async function hog() {
    const upload = request(`${service.url}/recipes/validate`, { method: 'POST' }).on('error', () => {});
    onTestFinished(() => upload.destroy());
    upload.write(Buffer.alloc(4 * MiB, ' '));
    await eventually(gauge('request_memory_bytes')).toBe(12 * MiB);
    return upload;
  }

  test('large uploads of any kind are refused while memory is spoken for, and small ones pass', async () => {
    const upload = await hog();
    const padded = JSON.stringify(small) + ' '.repeat(MiB / 8);
    const zip = zipSync({ 'recipe.json': bytesOf(small), unused: new Uint8Array(MiB) });
    const bodies = [padded, form([['recipe', 'r.json', padded]]), zip];
    for (const response of await Promise.all(bodies.map((body) => service.post('/recipes/pack', body)))) {
      expect(response.headers.get('retry-after')).toBe('5');
      expect(await refused(response, 429)).toMatch(/MESOPACK_MAX_REQUEST_MEMORY.*MESOPACK_MAX_WAIT_TIME/);
    }
    await service.submit('/recipes/pack', small);
    expect(await statusOf(service, '/readyz')).toBe(200);
    upload.destroy();
    await eventually(gauge('request_memory_bytes')).toBe(0);
    for (const body of bodies) await service.submit('/recipes/pack', body);
  });

  test('an export that takes too long is stopped', async () => {
    const { links } = await slowJob();
    expect(await refused(service.get(links.result), 413)).toContain('0.3 s (MESOPACK_MAX_EXPORT_TIME)');
  });
});

describe('past the time for a reading', () => {
  const { service } = useSabotagedService({ MESOPACK_MAX_READ_TIME: '1ms' });

  test('a recipe and a selection are stopped', async () => {
    holdThreads(service.data);
    const reading = service.post('/recipes/pack', striking('holds-reading'));
    expect(await refused(reading, 413)).toContain('MESOPACK_MAX_READ_TIME');
    const { id } = await service.until((await service.submit('/reactions', example('ethanol.csv'))).id);
    const selection = service.post(`/reactions/${id}/select`, {});
    expect(await refused(selection, 413)).toContain('MESOPACK_MAX_READ_TIME');
  });
});

import { existsSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { endless, small } from '../faults/support.js';
import { expectSoundSpheres } from '../support/brute-force.js';
import { boxOf, equalSpheres } from '../support/recipes.js';
import { describeWithRedis } from '../support/redis.js';
import { useService } from '../support/service.js';

function lifeOfAJob(env, queue) {
  const service = useService(env);

  test('the log says which queue is in use', () => {
    expect(service.log.map((line) => line.redis).filter(Boolean)).toEqual([queue]);
  });

  test('a recipe is accepted, polled to completion and downloaded', async () => {
    const response = await service.post('/recipes/pack?seed=7', readFileSync('examples/vesicles.json'));
    const queued = await response.json();
    expect(response.status).toBe(202);
    expect(response.headers.get('location')).toBe(`/jobs/${queued.id}`);
    expect(queued).toMatchObject({
      kind: 'pack',
      state: 'queued',
      startedAt: null,
      error: null,
      summary: { seed: 7 },
    });

    await expect
      .poll(async () => (await service.json(queued.links.self)).state, { timeout: 60_000 })
      .toBe('completed');
    const job = await service.json(queued.links.self);
    const { requested } = queued.summary;
    expect(job.progress).toEqual({ stage: 'done', fraction: 1, placed: requested, requested });
    expect(job.summary).toMatchObject({
      placed: requested,
      overlaps: 0,
      seconds: { pack: expect.any(Number) },
    });
    expect([job.createdAt, job.startedAt, job.finishedAt].sort()).toEqual([
      job.createdAt,
      job.startedAt,
      job.finishedAt,
    ]);
    expect(job.warnings).toEqual([]);
    expectSoundSpheres(await service.json(job.links.result));
  });

  test('a stream gives rising progress, then the ending, then closes', async () => {
    const { id } = await service.submit('/recipes/pack', equalSpheres(400_000, 0.25));
    const events = [];
    for await (const event of service.events(id)) events.push(event);
    const fractions = events.map(({ job }) => job.progress.fraction);
    expect(events.map(({ event }) => event)).toEqual([...events.slice(1).map(() => 'progress'), 'completed']);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.some((fraction) => fraction > 0 && fraction < 1)).toBe(true);
  });

  test('a late stream gets the ending at once', async () => {
    const { job } = await service.pack(small);
    const events = [];
    for await (const event of service.events(job.id)) events.push(event);
    expect(events).toEqual([{ event: 'completed', job }]);
  });

  test('running and queued jobs can be cancelled, and free their workers', async () => {
    const jobs = [];
    for (let count = 0; count < 5; count++) jobs.push(await service.submit('/recipes/pack', endless));
    await service.until(jobs[0].id, ({ progress }) => progress.placed > 0);
    expect((await service.json(jobs[4].links.self)).state).toBe('queued');
    expect((await service.get(jobs[0].links.result)).status).toBe(409);

    const watched = service.until(jobs[0].id);
    for (const { id } of jobs.reverse()) {
      expect(await (await service.post(`/jobs/${id}/cancel`)).json()).toMatchObject({ state: 'cancelled' });
    }
    expect((await watched).state).toBe('cancelled');
    expect((await service.pack(small)).result.ingredients[0].placed).toBe(50);
    expect((await service.get(jobs[0].links.result)).status).toBe(409);
  });

  test('a small job passes a huge one, and deleting the huge one removes its files', async () => {
    const huge = await service.submit('/recipes/pack', endless);
    await service.pack(small);
    expect((await service.json(huge.links.self)).state).toBe('running');
    expect((await service.get(huge.links.self, { method: 'DELETE' })).status).toBe(204);
    expect((await service.get(huge.links.self)).status).toBe(404);
    await service.pack(small);
    expect(existsSync(`${service.data}/jobs/${huge.id}`)).toBe(false);
  });

  test('replicates count up from the seed, and each equals a single packing with its seed', async () => {
    const { job } = await service.pack({ recipe: small, config: { number_of_packings: 3 } }, 10);
    expect(job.summary).toMatchObject({
      placed: 150,
      replicates: [{ seed: 10 }, { seed: 11 }, { seed: 12 }],
    });
    expect(job.progress).toMatchObject({ placed: 150, requested: 150 });
    expect(await service.json(`${job.links.result}?replicate=2`)).toEqual(
      (await service.pack(small, 12)).result,
    );
    expect((await service.get(`${job.links.result}?replicate=3`)).status).toBe(404);
  });

  return service;
}

describeWithRedis('with redis-server from PATH', () => {
  lifeOfAJob({}, 'redis-server');
});

describe('with the embedded queue', () => {
  const service = lifeOfAJob({ PATH: '', MESOPACK_THREADS: 1 }, 'embedded');

  test('with no seed anywhere, one is drawn, and it reproduces the result', async () => {
    const job = await service.until((await service.submit('/recipes/pack', small)).id);
    const other = await service.submit('/recipes/pack', small);
    expect(other.summary.seed).not.toBe(job.summary.seed);
    expect((await service.pack(small, job.summary.seed)).result).toEqual(
      await service.json(job.links.result),
    );
  });

  test('the query beats the config, which beats the recipe', async () => {
    const recipe = { ...small, randomness_seed: 1 };
    const seedOf = async (query, body) => (await service.submit(`/recipes/pack${query}`, body)).summary.seed;
    expect(await seedOf('', recipe)).toBe(1);
    expect(await seedOf('', { recipe, config: { randomness_seed: 2 } })).toBe(2);
    expect(await seedOf('?seed=0', { recipe, config: { randomness_seed: 2 } })).toBe(0);
  });

  test('a completed job cannot be cancelled', async () => {
    const { job } = await service.pack(small);
    expect((await service.post(`${job.links.self}/cancel`)).status).toBe(409);
    expect(await service.json(job.links.self)).toEqual(job);
  });

  test('jobs are listed newest first, in pages', async () => {
    const ids = [];
    for (let count = 0; count < 3; count++) ids.unshift((await service.pack(small)).job.id);
    const page = await service.json('/jobs?offset=1&limit=2');
    expect(page.jobs.map(({ id }) => id)).toEqual(ids.slice(1));
    expect(page.total).toBe((await service.json('/jobs?limit=500')).jobs.length);
  });

  test('the CSV has the same bodies as the JSON, and names stay text', async () => {
    const recipe = boxOf(20, { '=SUM(1,"2")': { radius: 1.5, count: 4 } }, { name: 'a/b\r\nÅ' });
    const { job, result } = await service.pack(recipe);
    const response = await service.get(`${job.links.result}?format=csv`);
    const [header, ...rows] = parse(await response.text(), { cast: true });
    expect(header.join()).toBe('ingredient,compartment,region,x,y,z,qx,qy,qz,qw,radius');
    expect(rows).toEqual(
      result.ingredients[0].positions.map((at) => [
        `'=SUM(1,"2")`,
        'space',
        'interior',
        ...at,
        0,
        0,
        0,
        1,
        1.5,
      ]),
    );
    expect(response.headers.get('content-disposition')).toMatch(/^attachment; filename="a_b_.\.csv"/);
  });

  test('the Simularium file is in nanometres about the centre of the box', async () => {
    const { job, result } = await service.pack(
      boxOf(200, { ball: { radius: 15, count: 2, color: [1, 0, 0.2] } }),
    );
    const { trajectoryInfo, spatialData } = await service.json(`${job.links.result}?format=simularium`);
    const agents = result.ingredients[0].positions.map((at, copy) => [
      1000,
      copy + 1,
      0,
      ...at.map((x) => 0.1 * (x - 100)),
      0,
      0,
      0,
      1.5,
      0,
    ]);
    expect(spatialData.bundleData[0].data).toEqual(agents.flat());
    expect(trajectoryInfo.size).toEqual({ x: 20, y: 20, z: 20 });
    expect(trajectoryInfo.typeMapping).toEqual({
      0: { name: 'ext_ball', geometry: { displayType: 'SPHERE', color: '#ff0033' } },
    });
  });
});

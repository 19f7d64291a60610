import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { digest, makeCluster, makeSite, replicated, small } from '../faults/support.js';
import { boxOf, cellOf, equalSpheres, packed } from '../support/recipes.js';
import { CLI, describeWithRedis, started, startService } from '../support/service.js';

test('one seed gives the same bytes on 1, 2 and 4 threads', async () => {
  const dimer = {
    type: 'multi_sphere',
    representations: {
      packing: {
        positions: [
          [
            [0, 0, 0],
            [0.8, 0, 0],
          ],
        ],
        radii: [[0.5, 0.4]],
      },
    },
  };
  // Each is large enough to be cut into tiles, and the second to have its room surveyed by all threads.
  const recipes = [
    equalSpheres(60_000, 0.25),
    { recipe: equalSpheres(6000, 0.5), config: { use_periodicity: true } },
    cellOf(
      70,
      { radius: 30 },
      {
        surface: { spike: { radius: 1, count: 500 } },
        interior: {
          dimer: { ...dimer, count: 15_000, packing_mode: 'gradient', gradient: 'x' },
          brick: {
            type: 'single_cube',
            bounds: [
              [0, 0, 0],
              [1, 0.5, 0.5],
            ],
            count: 20_000,
          },
        },
      },
      { gradients: { x: {} } },
    ),
    cellOf(
      200,
      {
        type: 'single_cube',
        bounds: [
          [30, 30, 30],
          [170, 170, 170],
        ],
      },
      {
        outer_leaflet: { coat: { radius: 0.7, count: 30_000 } },
        interior: { drop: { count: 22_000, size_options: { distribution: 'uniform', min: 2, max: 2.1 } } },
      },
    ),
  ];
  const onThisThread = [];
  for (const each of recipes) {
    const { text } = await packed(each.recipe ?? each, { config: each.config, seed: 5 });
    onThisThread.push(createHash('sha256').update(text).digest('hex'));
  }
  for (const threads of [2, 4]) {
    const service = await started({ MESOPACK_THREADS: threads });
    const jobs = await Promise.all(recipes.map((recipe) => service.submit('/recipes/pack?seed=5', recipe)));
    expect(await Promise.all(jobs.map(({ id }) => digest(service, id)))).toEqual(onThisThread);
  }
});

test('a restart keeps finished jobs and finishes interrupted ones', async () => {
  const { env, hold, release } = makeSite({ PATH: '' });
  const first = await startService(env);
  const done = await first.pack(boxOf(20, { ball: { radius: 1 } }));
  hold();
  const { id } = await first.submit('/recipes/pack?seed=1', equalSpheres(15_000, 0.32));
  await first.until(id, ({ state }) => state === 'running');
  expect(await first.stop()).toBe(0);

  release();
  const second = await started(env);
  expect(await second.json(done.job.links.result)).toEqual(done.result);
  expect(await second.until(id)).toMatchObject({ state: 'completed', summary: { placed: 15_000 } });
});

test.each([
  [['--role', 'worker'], 'needs REDIS_URL'],
  [['--threads', 'many'], 'Expected a whole number'],
  [['--redis-url', 'localhost'], 'Expected a URL'],
])('serve %j is refused', (flags, words) => {
  const { status, stderr } = spawnSync(process.execPath, [CLI, 'serve', ...flags], {
    env: {},
    encoding: 'utf8',
  });
  expect(stderr).toContain(words);
  expect(status).not.toBe(0);
});

describeWithRedis('with REDIS_URL', () => {
  test('an API only queues, and separate workers share out the replicates', async () => {
    const cluster = await makeCluster({ MESOPACK_CONCURRENCY: 1, MESOPACK_STALL_TIME: '1h' });
    const api = await started(cluster.as('api'));
    const waiting = await api.submit('/recipes/pack', boxOf(20, { ball: { radius: 1 } }));
    const workers = await Promise.all([0, 1].map(() => started(cluster.as('worker'))));
    expect(api.log.some((line) => line.redis === 'REDIS_URL')).toBe(true);
    expect((await api.until(waiting.id)).state).toBe('completed');

    cluster.hold();
    const job = await api.submit('/recipes/pack', replicated(small, 6));
    await cluster.untilHeld(job.id, 2);
    cluster.release();
    expect((await api.until(job.id)).state).toBe('completed');
    const replicatesOf = ({ log }) =>
      log.filter((line) => line.job === job.id && 'part' in line).map(({ part }) => part);
    await expect.poll(() => workers.flatMap(replicatesOf).sort()).toEqual([0, 1, 2, 3, 4, 5]);
    expect(workers.map((worker) => replicatesOf(worker).length)).not.toContain(0);
    expect(replicatesOf(api)).toEqual([]);
  });
});

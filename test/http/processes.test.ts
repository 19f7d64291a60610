import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { makeCluster, makeSite, replicated, small } from '../faults/support.js';
import { boxOf, equalSpheres } from '../support/recipes.js';
import { describeWithRedis } from '../support/redis.js';
import { CLI, started, startService } from '../support/service.js';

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
  const { status, stderr } = spawnSync(process.execPath, [...CLI, 'serve', ...flags], {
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

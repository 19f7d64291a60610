import { Redis } from 'ioredis';
import { expect, test } from 'vitest';
import { eventually, metric, refused } from '../support/client.js';
import { describeWithRedis } from '../support/redis.js';
import { started } from '../support/service.js';
import { digest, endingsOf, endless, makeCluster, small, statusOf } from './support.js';

/** A service with one job done, one running and one waiting. */
async function busy(settings) {
  const cluster = await makeCluster({ MESOPACK_CONCURRENCY: 1, ...settings });
  const service = await started(cluster.env);
  const submit = async () => (await service.submit('/recipes/pack?seed=1', small)).id;
  const done = await submit();
  const bytes = await digest(service, done);
  cluster.hold();
  const unfinished = [await submit(), await submit()];
  await cluster.untilHeld(unfinished[0]);

  async function expectOutage() {
    await eventually(() => statusOf(service, '/readyz')).toBe(503);
    const response = await service.post('/recipes/pack', small);
    expect(response.headers.get('retry-after')).toBe('5');
    expect(await refused(response, 503)).toContain('queue is unreachable');
    expect(await digest(service, done)).toBe(bytes);
    expect(await statusOf(service, '/healthz')).toBe(200);
    expect(await metric(service, 'mesopack_queue_up')).toBe(0);
  }
  async function expectRecovery() {
    cluster.release();
    await eventually(() => statusOf(service, '/readyz')).toBe(200);
    for (const id of [...unfinished, await submit()]) {
      expect(await digest(service, id)).toBe(bytes);
      await eventually(() => endingsOf(id, service)).toHaveLength(1);
    }
  }
  return { cluster, service, expectOutage, expectRecovery };
}

async function command({ redis }, ...words) {
  const client = new Redis(redis.url);
  await client.call(...words);
  client.disconnect();
}

describeWithRedis('Redis', () => {
  test('killed and started again empty loses no job', async () => {
    const { cluster, expectOutage, expectRecovery } = await busy();
    await cluster.redis.stop('SIGKILL');
    await expectOutage();
    await cluster.startRedisAgain();
    await expectRecovery();
  });

  test('emptied loses no job, without waiting for a stall', async () => {
    const { cluster, expectRecovery } = await busy({ MESOPACK_STALL_TIME: '1h' });
    await command(cluster, 'FLUSHALL');
    await expectRecovery();
  });

  test('frozen, or out of memory, counts as unreachable', async () => {
    const { cluster, expectOutage, expectRecovery, service } = await busy();
    cluster.redis.child.kill('SIGSTOP');
    await expectOutage();
    cluster.redis.child.kill('SIGCONT');
    await eventually(() => statusOf(service, '/readyz')).toBe(200);
    await command(cluster, 'CONFIG', 'SET', 'maxmemory', '1');
    await expectOutage();
    await command(cluster, 'CONFIG', 'SET', 'maxmemory', '0');
    await expectRecovery();
  });

  test('emptied does not make a running job run twice', async () => {
    const cluster = await makeCluster({ MESOPACK_STALL_TIME: '1h' });
    const service = await started(cluster.env);
    cluster.hold();
    const { id } = await service.submit('/recipes/pack', small);
    await cluster.untilHeld(id);
    const client = new Redis(cluster.redis.url);
    await client.flushall();
    const events = async () => (await client.xrange('bull:mesopack-small:events', '-', '+')).flat(2);
    await eventually(events).toContain('completed');
    client.disconnect();
    expect(cluster.filesOf(id).filter((name) => name.startsWith('attempt-'))).toHaveLength(1);
    cluster.release();
    await digest(service, id);
  });

  test('down holds up no cancellation, stop or start', async () => {
    const cluster = await makeCluster();
    const first = await started(cluster.env);
    const [cancelled, kept] = await Promise.all([0, 1].map(() => first.submit('/recipes/pack', endless)));
    await first.until(kept.id, ({ state }) => state === 'running');
    await cluster.redis.stop('SIGKILL');
    expect((await first.post(`/jobs/${cancelled.id}/cancel`)).status).toBe(200);
    expect(await first.stop()).toBe(0);

    const second = await started(cluster.env);
    expect(await statusOf(second, '/readyz')).toBe(503);
    expect((await second.json(kept.links.self)).state).toBe('queued');
    await cluster.startRedisAgain();
    expect((await second.until(kept.id, ({ state }) => state !== 'queued')).state).toBe('running');
  });
});

import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { Redis } from 'ioredis';
import { v7 } from 'uuid';
import { expect, onTestFinished, test } from 'vitest';
import { eventually, metric } from '../support/client.js';
import { describeWithRedis, startRedis } from '../support/redis.js';
import { freePort, started } from '../support/service.js';
import { makeCluster, small, statusOf } from './support.js';

function clientOf({ url }) {
  const client = new Redis(url, { retryStrategy: null });
  onTestFinished(() => client.disconnect());
  return client;
}

describeWithRedis('Redis', () => {
  test('may carry anything on the notice channel', async () => {
    const cluster = await makeCluster();
    const service = await started(cluster.env);
    const redis = clientOf(cluster.redis);
    const ended = { kind: 'apply', state: 'completed', seconds: 1 };
    const strays = [
      null,
      7,
      {},
      { id: 'error' },
      { id: v7(), started: {} },
      { id: v7(), ended: { ...ended, seconds: 'x' } },
    ];
    for (const text of [
      'not JSON',
      ...[...strays, { id: v7(), ended }].map((value) => JSON.stringify(value)),
    ])
      await eventually(() => redis.publish('mesopack:news:0', text)).toBe(1);
    await eventually(() => metric(service, 'mesopack_jobs_total{kind="apply",state="completed"}')).toBe(1);
    await service.pack(small);
  });

  test('without the database that the URL names is refused, at the start or later', async () => {
    const cluster = await makeCluster();
    const env = { ...cluster.env, REDIS_URL: `${cluster.redis.url}/99` };
    await expect(started(env)).rejects.toThrow('REDIS_URL: The server has no database 99');
    expect(await clientOf(cluster.redis).dbsize()).toBe(0);

    await cluster.redis.stop('SIGKILL');
    const service = await started(env);
    await cluster.startRedisAgain();
    const redis = clientOf(cluster.redis);
    const refusals = async () =>
      Number(/cmdstat_select:calls=(\d+)/.exec(await redis.info('commandstats'))?.[1]);
    await eventually(refusals).toBeGreaterThan(10);
    expect([await statusOf(service, '/readyz'), await redis.dbsize()]).toEqual([503, 0]);
    expect(JSON.stringify(service.log)).toContain('DB index is out of range');
  });

  test('that is demoted to a replica is left for the new primary', async () => {
    const cluster = await makeCluster();
    const successor = await startRedis(await freePort());
    onTestFinished(() => successor.stop('SIGKILL'));
    // As a name that is pointed elsewhere: only new connections follow.
    let primary = cluster.redis;
    const name = createServer((socket) => {
      const upstream = connect(new URL(primary.url).port, '127.0.0.1');
      for (const [from, to] of [
        [socket, upstream],
        [upstream, socket],
      ])
        from.on('error', () => to.destroy()).pipe(to);
    }).listen(0, '127.0.0.1');
    await once(name, 'listening');
    onTestFinished(() => void name.close());
    const service = await started({ ...cluster.env, REDIS_URL: `redis://127.0.0.1:${name.address().port}` });
    await service.pack(small);

    primary = successor;
    await clientOf(cluster.redis).replicaof('127.0.0.1', new URL(successor.url).port);
    const redis = clientOf(successor);
    await eventually(() => redis.pubsub('NUMSUB', 'mesopack:news:0')).toEqual(['mesopack:news:0', 1]);
    await eventually(() => statusOf(service, '/readyz')).toBe(200);
    await service.pack(small);
  });
});

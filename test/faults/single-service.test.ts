import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { example } from '../reactions/support.js';
import { eventually, refused } from '../support/client.js';
import { describeIf } from '../support/data.js';
import { describeWithRedis } from '../support/redis.js';
import { started, startService } from '../support/service.js';
import { childrenOf, digest, endless, isAlive, makeSite, replicated, small, striking } from './support.js';

const withProc = (body) => describeIf(existsSync('/proc/self/stat'), '/proc', 'and its processes', body);

function crashes(settings, processes) {
  test('after kill -9, nothing is left running and a restart gives the same bytes', async () => {
    // Were the restart to wait for a stall, the test would time out.
    const site = makeSite({ ...settings, MESOPACK_STALL_TIME: '1h' });
    const first = await started(site.env);
    const submitAll = () =>
      Promise.all([
        first.submit('/recipes/pack?seed=3', replicated(small, 2)),
        first.submit('/reactions', example('ethanol.csv')),
      ]);
    const digestsOf = (service, [pack, reactions]) =>
      Promise.all([digest(service, pack.id, '?replicate=1'), digest(service, reactions.id)]);
    const undisturbed = await digestsOf(first, await submitAll());

    site.hold();
    const jobs = await submitAll();
    await Promise.all([site.untilHeld(jobs[0].id, 2), site.untilHeld(jobs[1].id)]);
    const offspring = childrenOf(first.child.pid).flatMap((pid) => [pid, ...childrenOf(pid)]);
    expect(offspring).toHaveLength(processes);
    mkdirSync(join(site.data, 'scratch', 'half-a-job'));
    await first.stop('SIGKILL');
    await eventually(() => offspring.filter(isAlive)).toEqual([]);

    site.release();
    const second = await started(site.env);
    expect(await digestsOf(second, jobs)).toEqual(undisturbed);
    expect(readdirSync(join(site.data, 'scratch'))).toEqual([]);
    await eventually(() => site.filesOf(jobs[1].id)).toEqual([
      'input.bin',
      'job.json',
      'outcome.json',
      'progress-0.json',
      'result-0.bin',
    ]);
  });

  test('a private queue that dies is started again, with its jobs', async () => {
    const site = makeSite({ ...settings, MESOPACK_CONCURRENCY: 1 });
    const service = await started(site.env);
    site.hold();
    const running = await service.submit('/recipes/pack?seed=1', small);
    const waiting = await service.submit('/recipes/pack?seed=1', small);
    await site.untilHeld(running.id);
    const [host] = childrenOf(service.child.pid);
    const orphans = childrenOf(host);
    process.kill(host, 'SIGKILL');
    await eventually(() => [host, ...orphans].filter(isAlive)).toEqual([]);
    site.release();
    expect(await digest(service, waiting.id)).toBe(await digest(service, running.id));
  });
}

describeWithRedis('the default service with redis-server', () => {
  withProc(() => crashes({}, 2));
});

describe('the default service with the embedded queue', () => {
  withProc(() => crashes({ PATH: '' }, 1));
});

test('the data folder is refused to a second service, but a claim that has fallen silent lapses', async () => {
  const { env, data } = makeSite();
  mkdirSync(join(data, 'tenants'));
  writeFileSync(join(data, 'tenants', '1_2_old_elsewhere'), '');
  const first = await started(env);
  expect(readdirSync(join(data, 'tenants'))).not.toContain('1_2_old_elsewhere');
  await expect(startService(env)).rejects.toThrow(`in use by another mesopack (process ${first.child.pid}`);
  await first.pack(small);
});

test('a job that kills five workers is given up, and its neighbour is not', async () => {
  const site = makeSite({ MESOPACK_THREADS: 2 });
  const first = await started(site.env);
  site.hold();
  const neighbour = await first.submit('/recipes/pack', small);
  await site.untilHeld(neighbour.id);
  const death = once(first.child, 'exit');
  // It may strike before its own 202 is out.
  await first.post('/recipes/pack', striking('kills-process')).catch(() => {});
  await death;
  const id = readdirSync(join(site.data, 'jobs')).find((name) => name !== neighbour.id);
  const deaths = () => site.filesOf(id).filter((name) => name.startsWith('attempt-')).length;

  for (let expected = 2; expected <= 5; expected++) {
    if (expected === 4) site.release();
    const service = await started(site.env).catch(() => undefined);
    await eventually(() => !service || service.child.signalCode === 'SIGKILL').toBe(true);
    expect(deaths()).toBe(expected);
  }
  const last = await started(site.env);
  expect(await last.until(id)).toMatchObject({
    state: 'failed',
    error: { status: 500, detail: expect.stringContaining('its worker died 5 times') },
  });
  expect((await last.until(neighbour.id)).state).toBe('completed');
});

test('SIGTERM lets a job finish, tells its stream, and accepts no more', async () => {
  const site = makeSite({ MESOPACK_GRACE_TIME: '1h' });
  const service = await started(site.env);
  site.hold();
  const { id } = await service.submit('/recipes/pack', small);
  const ending = service.until(id);
  await site.untilHeld(id);
  const stopped = service.stop();
  await eventually(async () => (await service.get('/readyz')).status).toBe(503);
  expect(await refused(service.post('/recipes/pack', small), 503)).toContain('stopping');
  site.release();
  expect((await ending).state).toBe('completed');
  expect(await stopped).toBe(0);
});

test('SIGTERM hands back a job that takes longer, and that counts as no death', async () => {
  const site = makeSite();
  const service = await started(site.env);
  const { id } = await service.submit('/recipes/pack', endless);
  await service.until(id, ({ progress }) => progress.placed > 0);
  expect(await service.stop()).toBe(0);
  expect(site.filesOf(id)).toEqual(['input.bin', 'job.json']);
});

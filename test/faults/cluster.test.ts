import { utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { eventually, metric } from '../support/client.js';
import { describeWithRedis } from '../support/redis.js';
import { started } from '../support/service.js';
import { digest, endingsOf, endless, makeCluster, replicated, small } from './support.js';

describeWithRedis('many machines', () => {
  test('two APIs and three workers share jobs, replicates, cancellations and crashes', async () => {
    const cluster = await makeCluster({ MESOPACK_CONCURRENCY: 1 });
    // None of these may touch a job that an API has accepted.
    const meanLimits = { MESOPACK_MAX_BODIES: 1, MESOPACK_MAX_REPLICATES: 1, MESOPACK_MAX_JOB_TIME: '1ms' };
    const [one, two, ...workers] = await Promise.all([
      ...[0, 1].map(() => started(cluster.as('api'))),
      ...[0, 1, 2].map(() => started(cluster.as('worker', meanLimits))),
    ]);
    const submit = async () => (await one.submit('/recipes/pack?seed=4', replicated(small, 3))).id;
    const digestsOf = (id) => Promise.all([0, 1, 2].map((n) => digest(two, id, `?replicate=${n}`)));

    cluster.hold();
    const spread = await submit();
    await cluster.untilHeld(spread, 3);
    cluster.release();
    const undisturbed = await digestsOf(spread);
    const shareOf = ({ log }) => log.filter((line) => line.job === spread && 'part' in line).length;
    await eventually(() => workers.map(shareOf)).toEqual([1, 1, 1]);
    expect(await two.json('/jobs')).toEqual(await one.json('/jobs'));

    const huge = await one.submit('/recipes/pack', replicated(endless, 8));
    const largeLane = async () => [
      await metric(one, 'mesopack_queue_running{lane="large"}'),
      await metric(one, 'mesopack_queue_depth{lane="large"}'),
    ];
    await eventually(largeLane).toEqual([3, 5]);
    await two.pack(small);
    const watched = one.until(huge.id);
    expect((await two.post(`/jobs/${huge.id}/cancel`)).status).toBe(200);
    expect((await watched).state).toBe('cancelled');
    await eventually(largeLane).toEqual([0, 0]);

    cluster.hold();
    const struck = await submit();
    await cluster.untilHeld(struck, 3);
    await Promise.all([one.stop('SIGKILL'), workers[0].stop('SIGKILL')]);
    cluster.release();
    expect(await digestsOf(struck)).toEqual(undisturbed);
    await eventually(() => endingsOf(struck, ...workers)).toHaveLength(1);
    expect(await metric(two, 'mesopack_job_restarts_total')).toBeGreaterThan(0);
    await eventually(() => metric(two, 'mesopack_jobs_total{kind="pack",state="completed"}')).toBe(3);

    const revived = await started(cluster.as('api'));
    expect(await revived.json(`/jobs/${struck}`)).toEqual(await two.json(`/jobs/${struck}`));
  });

  test('a job that has seen four deaths waits until its worker has proved itself', async () => {
    const cluster = await makeCluster();
    const api = await started(cluster.as('api'));
    const { id } = await api.submit('/recipes/pack', small);
    for (const death of [1, 2, 3, 4]) {
      const path = join(cluster.data, 'jobs', id, `attempt-0-${death}`);
      writeFileSync(path, '');
      utimesSync(path, 1, 1);
    }
    const worker = await started(cluster.as('worker'));
    expect((await api.until(id)).state).toBe('completed');
    expect(JSON.stringify(worker.log)).toContain('waits for a worker that has been up for longer');
  });

  test('a stopping worker hands its job to another, without waiting for a stall', async () => {
    const cluster = await makeCluster({ MESOPACK_STALL_TIME: '1h' });
    const [api, first] = await Promise.all([started(cluster.as('api')), started(cluster.as('worker'))]);
    const { id, links } = await api.submit('/recipes/pack', endless);
    await api.until(id, ({ progress }) => progress.placed > 0);
    expect(await first.stop()).toBe(0);
    expect((await api.json(links.self)).state).toBe('queued');
    expect(await metric(api, 'mesopack_queue_depth{lane="large"}')).toBe(1);
    await started(cluster.as('worker'));
    expect((await api.until(id, ({ progress }) => progress.placed > 0)).state).toBe('running');
  });

  test('a worker that wakes after its job was finished elsewhere changes nothing', async () => {
    const cluster = await makeCluster();
    const [api, sleeper] = await Promise.all([started(cluster.as('api')), started(cluster.as('worker'))]);
    cluster.hold();
    const { id, links } = await api.submit('/recipes/pack', small);
    await cluster.untilHeld(id);
    sleeper.child.kill('SIGSTOP');
    cluster.release();
    const other = await started(cluster.as('worker'));
    const bytes = await digest(api, id).finally(() => sleeper.child.kill('SIGCONT'));
    const job = await api.json(links.self);
    expect(await sleeper.stop()).toBe(0);
    expect(await api.json(links.self)).toEqual(job);
    expect(await digest(api, id)).toBe(bytes);
    expect(endingsOf(id, sleeper, other)).toHaveLength(1);
  });
});

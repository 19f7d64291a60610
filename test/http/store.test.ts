import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { v7 } from 'uuid';
import { describe, expect, test } from 'vitest';
import { StoreIndex } from '../../src/jobs/store/store-index.js';
import { makeSite, small, statusOf, useSite } from '../faults/support.js';
import { example, HEADER } from '../reactions/support.js';
import { clientOf, eventually, form, metric, refused } from '../support/client.js';
import { sharedFolder, started } from '../support/service.js';

const FIXTURE = 'test/fixtures/store/format-1';

test.each(['as it was written', 'without its index'])('a store of format 1 opens %s', async (how) => {
  const { key, submission, jobs, downloads, unfinished } = JSON.parse(
    readFileSync(`${FIXTURE}.json`, 'utf8'),
  );
  const data = sharedFolder();
  cpSync(FIXTURE, data, { recursive: true });
  if (how === 'without its index') rmSync(join(data, 'index'), { recursive: true });
  const { url } = await started({ MESOPACK_DATA: data, MESOPACK_API_KEYS: key, MESOPACK_THREADS: 1 });
  const client = clientOf(url, { authorization: `Bearer ${key}` });

  expect((await client.until(unfinished)).state).toBe('completed');
  expect(await client.json('/jobs')).toMatchObject({ total: 6, jobs: [{ id: unfinished }, ...jobs] });
  for (const [path, expected] of Object.entries(downloads))
    expect(await client.json(path), path).toMatchObject(expected);
  const pack = jobs.at(-1);
  for (const format of ['csv', 'simularium', 'cif', 'analysis', 'zip'])
    expect(await statusOf(client, `${pack.links.result}?format=${format}`), format).toBe(200);
  const retry = await client.post(submission.path, submission.body, submission.headers);
  expect((await retry.json()).id).toBe(pack.id);
  await eventually(() => metric(client, 'mesopack_jobs_unfinished')).toBe(0);
});

test('an ended job says when it expires and then goes, with old litter; an unfinished one stays', async () => {
  const site = makeSite({ MESOPACK_RETENTION: '1s', MESOPACK_STALL_TIME: '1s' });
  const service = await started(site.env);
  for (const name of ['old', 'new']) mkdirSync(join(site.data, 'scratch', name));
  const unborn = join(site.data, 'index/open', v7());
  site.hold();
  const held = await service.submit('/recipes/pack', small);
  writeFileSync(unborn, '');
  for (const path of [unborn, join(site.data, 'scratch/old')]) utimesSync(path, 1, 1);
  const response = await service.post('/recipes/pack', small, { 'idempotency-key': 'a' });
  const job = await (await service.post(`${response.headers.get('location')}/cancel`)).json();
  expect([held.expiresAt, Date.parse(job.expiresAt) - Date.parse(job.finishedAt)]).toEqual([null, 1000]);

  await eventually(() => statusOf(service, job.links.self)).toBe(404);
  expect(Date.now()).toBeGreaterThanOrEqual(Date.parse(job.expiresAt));
  expect(await service.json('/jobs')).toMatchObject({ total: 1, jobs: [{ id: held.id }] });
  const left = () =>
    ['scratch', 'index/keys', 'index/expiry', 'index/open'].map((name) => readdirSync(join(site.data, name)));
  await eventually(left).toEqual([['new'], [], [], [held.id]]);
  site.release();
});

test('pages of the index run across days, and follow its changes', async () => {
  const root = sharedFolder();
  const index = new StoreIndex(root);
  const ids = [0, 1, 30, 31, 32, 80].map((hours) => v7({ msecs: Date.UTC(2020, 0, 1, hours) })).reverse();
  for (const id of ids) await index.add({ id });
  const days = join(root, 'owners/keyless');
  for (const day of readdirSync(days)) utimesSync(join(days, day), 1, 1);
  for (const _ of ['before', 'after a removal']) {
    for (let offset = 0; offset <= ids.length; offset++)
      for (const limit of [1, 2, 9])
        expect(await index.page(undefined, offset, limit)).toEqual({
          total: ids.length,
          ids: ids.slice(offset, offset + limit),
        });
    await index.drop({ id: ids.pop() });
  }
});

describe('a service', () => {
  const { site, service } = useSite();
  const submit = (key, path, body) => service.post(path, body, { 'idempotency-key': key });
  const idOf = async (response) => (await (await response).json()).id;

  test('makes one job of requests with one Idempotency-Key, even at once', async () => {
    const send = () => submit('once', '/recipes/pack', form([['recipe', 'r.json', small]]));
    const ids = await Promise.all(Array.from({ length: 8 }, () => idOf(send())));
    const job = await service.until(ids[0]);
    const late = await send();
    expect([late.status, await late.json()]).toEqual([202, job]);
    expect([new Set(ids).size, (await service.json('/jobs')).total]).toEqual([1, 1]);

    await service.get(job.links.self, { method: 'DELETE' });
    expect(await idOf(send())).not.toBe(job.id);
  });

  test('refuses a used key with another request, but not a key whose request was refused', async () => {
    await refused(submit('used', '/recipes/pack', '{'), 400);
    expect((await submit('used', '/recipes/pack', small)).status).toBe(202);
    for (const other of [
      submit('used', '/recipes/pack?seed=1', small),
      submit('used', '/recipes/pack', { ...small, name: 'other' }),
      submit('used', '/reactions', example('ethanol.csv')),
    ]) {
      expect(await refused(other, 422)).toContain('different request');
    }
  });

  test.each(['completed', 'cancelled'])(
    'progress that is written after a job has %s changes nothing',
    async (state) => {
      site.hold();
      const { id, links } = await service.submit('/recipes/pack', small);
      await service.until(id, (job) => job.state === 'running');
      if (state === 'cancelled') await service.post(`${links.self}/cancel`);
      site.release();
      const job = await service.until(id);
      expect(job).toMatchObject({ state, startedAt: expect.any(String) });
      const late = { stage: 'pack', fraction: 0.1, placed: 1, startedAt: '2001-01-01T00:00:00.000Z' };
      writeFileSync(join(site.data, 'jobs', id, 'progress-0.json'), JSON.stringify(late));
      expect(await service.json(links.self)).toEqual(job);
    },
  );

  test('counts durations and failures in /metrics', async () => {
    for (const csv of [example('ethanol.csv'), `${HEADER}0,False,Nonsense(),[],[]`])
      await service.until((await service.submit('/reactions', csv)).id);
    const series = [
      'job_wait_seconds_count{kind="reactions"}',
      'job_duration_seconds_count{kind="reactions"}',
      'jobs_total{kind="reactions",state="failed"}',
      'job_failures_total{kind="reactions",status="422"}',
      'queue_up',
    ];
    const read = () => Promise.all(series.map((name) => metric(service, `mesopack_${name}`)));
    await eventually(read).toEqual([2, 1, 1, 1, 1]);
  });
});

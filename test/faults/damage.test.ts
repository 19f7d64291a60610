import { mkdirSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { example } from '../reactions/support.js';
import { clientOf, eventually, metric, refused } from '../support/client.js';
import { equalSpheres } from '../support/recipes.js';
import { started, useService } from '../support/service.js';
import { makeSite, replicated, small, statusOf, zeroBlock } from './support.js';

const HARMS = {
  'cut short': (path) => truncateSync(path, 40),
  emptied: (path) => truncateSync(path),
  zeroed: (path) => zeroBlock(path, 0.5),
  'other JSON': (path) => writeFileSync(path, '[null]'),
  'changed in a digit': (path) => writeFileSync(path, readFileSync(path, 'utf8').replace('"20', '"21')),
  removed: (path) => rmSync(path),
  'a folder': (path) => [rmSync(path), mkdirSync(path)],
};

describe('on a running service', () => {
  const service = useService({ MESOPACK_THREADS: 1, MESOPACK_API_KEYS: 'a,b' });
  const as = (key) => clientOf(service.url, { authorization: `Bearer ${key}` });
  const harm = (id, file, how) => HARMS[how](join(service.data, 'jobs', id, file));
  const naming = (id, file) => expect.stringContaining(`Job ${id} is damaged: its ${file} `);

  const cases = ['job.json', 'outcome.json'].flatMap((file) => Object.keys(HARMS).map((how) => [file, how]));
  // Without an outcome, a job has simply not ended.
  test.each(cases.filter((each) => each.join() !== 'outcome.json,removed'))(
    'a job whose %s is %s says so to its owner, harms no other and can be deleted',
    async (file, how) => {
      const owner = as('a');
      const [sound, { job }] = [await owner.pack(small), await owner.pack(small)];
      await eventually(() => metric(owner, 'mesopack_jobs_unfinished')).toBe(0);
      harm(job.id, file, how);
      const damaged = { id: job.id, state: 'failed', error: { status: 500, detail: naming(job.id, file) } };
      expect((await owner.json('/jobs?limit=2')).jobs).toMatchObject([damaged, sound.job]);
      expect(await owner.until(job.id)).toMatchObject(damaged);
      expect(await refused(owner.get(job.links.result), 500)).toEqual(naming(job.id, file));
      expect(await statusOf(as('b'), job.links.self)).toBe(404);
      expect((await owner.get(job.links.self, { method: 'DELETE' })).status).toBe(204);
      expect((await owner.json('/jobs?limit=1')).jobs).toEqual([sound.job]);
    },
  );

  test('a damaged entry of the index frees its Idempotency-Key', async () => {
    const send = async () => (await as('a').post('/recipes/pack', small, { 'idempotency-key': 'k' })).json();
    const first = await send();
    const keys = join(service.data, 'index/keys');
    HARMS.emptied(join(keys, readdirSync(keys)[0]));
    const second = await send();
    expect([second.id === first.id, (await send()).id]).toEqual([false, second.id]);
    expect((await as('a').get(first.links.self, { method: 'DELETE' })).status).toBe(204);
  });

  test.each(['cut short', 'emptied', 'zeroed', 'removed'])(
    'a result that is %s is not served',
    async (how) => {
      const owner = as('a');
      const { job } = await owner.pack(replicated(equalSpheres(2000, 0.1), 2));
      harm(job.id, 'result-0.bin', how);
      for (const format of ['json', 'csv', 'simularium'])
        expect(await refused(owner.get(`${job.links.result}?format=${format}`), 500)).toEqual(
          naming(job.id, 'result-0.bin'),
        );
      expect(await statusOf(owner, `${job.links.result}?replicate=1`)).toBe(200);

      const { id } = await owner.until((await owner.submit('/reactions', example('ethanol.csv'))).id);
      harm(id, 'result-0.bin', how);
      expect(await refused(owner.post(`/reactions/${id}/select`, {}), 500)).toEqual(
        naming(id, 'result-0.bin'),
      );
    },
  );
});

test('a restore passes over damaged jobs, names them, and ends those that were waiting', async () => {
  const site = makeSite({ MESOPACK_CONCURRENCY: 1 });
  const first = await started(site.env);
  const [sound, ended] = [await first.pack(small), await first.pack(small)];
  site.hold();
  const submit = async () => (await first.submit('/recipes/pack', small)).id;
  const [noRecord, badInput, waiting] = [await submit(), await submit(), await submit()];
  await first.stop();
  site.release();
  const harms = [
    [ended.job.id, 'outcome.json', 'cut short'],
    [noRecord, 'job.json', 'emptied'],
    [badInput, 'input.bin', 'zeroed'],
  ];
  for (const [id, file, how] of harms) HARMS[how](join(site.data, 'jobs', id, file));
  rmSync(join(site.data, 'index'), { recursive: true });

  const second = await started(site.env);
  expect((await second.until(waiting)).state).toBe('completed');
  expect(await second.json(sound.job.links.result)).toEqual(sound.result);
  for (const [id, file] of harms) {
    const words = `Job ${id} is damaged: its ${file}`;
    expect((await second.until(id)).error.detail).toContain(words);
    await eventually(() => JSON.stringify(second.log)).toContain(words);
  }
  await eventually(() => metric(second, 'mesopack_jobs_unfinished')).toBe(0);
  expect(site.filesOf(ended.job.id)).toContain('result-0.bin');
});

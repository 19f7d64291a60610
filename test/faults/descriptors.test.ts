import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { v7 } from 'uuid';
import { expect, test } from 'vitest';
import { eventually } from '../support/client.js';
import { sharedService, started } from '../support/service.js';
import { digest, makeSite, small, statusOf } from './support.js';

test('long lists of jobs need few descriptors', async () => {
  const [site, source] = [makeSite(), sharedService()];
  const original = join(source.data, 'jobs', (await source.pack(small)).job.id);
  cpSync(join(source.data, 'store.json'), join(site.data, 'store.json'));
  const { checksum: _, ...record } = JSON.parse(readFileSync(join(original, 'job.json'), 'utf8'));
  for (const id of Array.from({ length: 300 }, () => v7())) {
    cpSync(join(original, 'outcome.json'), join(site.data, 'jobs', id, 'outcome.json'));
    writeFileSync(join(site.data, 'jobs', id, 'job.json'), JSON.stringify({ ...record, id }));
  }

  const service = await started(site.env, ['sh', '-c', 'ulimit -n 256 && exec "$@"', 'sh']);
  const pages = await Promise.all(Array.from({ length: 20 }, () => service.json('/jobs?limit=500')));
  for (const { jobs } of pages) expect(jobs.filter(({ state }) => state === 'completed')).toHaveLength(300);
});

test.each([
  ['redis-server', {}],
  ['the embedded queue', { PATH: '' }],
])('with %s, a job that finds no descriptor is tried again, and the process lives', async (_queue, env) => {
  const site = makeSite({ MESOPACK_STALL_TIME: '1h', ...env });
  const service = await started(site.env);
  const submit = async () => (await service.submit('/recipes/pack?seed=1', small)).id;
  const undisturbed = await digest(service, await submit());
  const shortage = join(site.data, 'no-descriptors');
  writeFileSync(shortage, '');
  const id = await submit();
  await eventually(() => service.log.some(({ job, msg }) => job === id && msg.includes('EMFILE'))).toBe(true);
  // Until the idle timer has looked at the memory too.
  await eventually(() => readFileSync(shortage, 'utf8')).toContain('timer');
  expect(await statusOf(service, '/healthz')).toBe(200);
  rmSync(shortage);
  expect(await digest(service, id)).toBe(undisturbed);
});

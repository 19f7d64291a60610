import { expect, onTestFinished, test } from 'vitest';
import { eventually, metric } from '../support/client.js';
import { started, useService } from '../support/service.js';
import { endless, makeSite, SABOTEUR, small, striking } from './support.js';

const service = useService({ NODE_OPTIONS: `${SABOTEUR} --max-old-space-size=200`, MESOPACK_THREADS: 2 });

async function running(client, recipe, test = ({ state }) => state === 'running') {
  const { id } = await client.submit('/recipes/pack', recipe);
  onTestFinished(() => client.post(`/jobs/${id}/cancel`));
  return client.until(id, test);
}

test.each([
  ['ends-thread', 'The thread that was doing this work died.'],
  ['fills-heap', 'This work ran out of memory.'],
])('a job that %s fails alone', async (name, detail) => {
  const neighbour = await running(service, endless);
  const { id } = await service.submit('/recipes/pack', striking(name));
  expect(await service.until(id)).toMatchObject({ state: 'failed', error: { status: 500, detail } });
  const { placed } = (await service.json(neighbour.links.self)).progress;
  expect((await service.until(neighbour.id, ({ progress }) => progress.placed > placed)).state).toBe(
    'running',
  );
  await service.pack(small);
});

test('long tasks on every thread hold up no submission, job or download, and can be cancelled', async () => {
  const holders = [];
  for (const _ of [0, 1]) holders.push(await running(service, striking('holds-thread')));
  await service.pack(small);
  for (const { id } of holders) expect((await service.post(`/jobs/${id}/cancel`)).status).toBe(200);
  await eventually(() => metric(service, 'mesopack_queue_running{lane="small"}')).toBe(0);
});

test('a small job passes any number of huge ones', async () => {
  const huge = [await running(service, endless)];
  for (let count = 0; count < 5; count++) huge.push(await running(service, endless, () => true));
  await service.pack(small);
  expect(await metric(service, 'mesopack_queue_depth{lane="large"}')).toBe(2);
});

test('a job that only looked small makes way', async () => {
  const narrow = await started(makeSite({ MESOPACK_CONCURRENCY: 1 }).env);
  await running(narrow, striking('holds-thread'));
  await narrow.pack(small);
  await eventually(() => metric(narrow, 'mesopack_queue_running{lane="large"}')).toBe(1);
});

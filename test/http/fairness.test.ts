import { describe, expect, test } from 'vitest';
import { makeSite, replicated, small, statusOf, useSite } from '../faults/support.js';
import { clientOf, eventually, refused } from '../support/client.js';
import { started } from '../support/service.js';

const ONE_PLACE = { MESOPACK_CONCURRENCY: 1, MESOPACK_API_KEYS: 'a,b,c' };

async function heldService(settings) {
  const site = makeSite({ ...ONE_PLACE, ...settings });
  return held({ site, service: await started(site.env) });
}

/** A worker with one place, which a first job holds while the others line up. */
async function held({ site, service }) {
  const [a, b, c] = [...'abc'].map((key) => clientOf(service.url, { authorization: `Bearer ${key}` }));
  site.hold();
  const holder = await c.submit('/recipes/pack', small);
  await site.untilHeld(holder.id);
  const letters = new Map();
  async function submit(client, letter, replicates = 1) {
    letters.set((await client.submit('/recipes/pack', replicated(small, replicates))).id, {
      letter,
      replicates,
    });
  }
  /** A letter for each job or replicate, in the order in which they ran. */
  async function order() {
    site.release();
    const lines = () => service.log.filter(({ job }) => letters.has(job));
    await eventually(() => lines().filter(({ msg }) => msg === 'Job ended')).toHaveLength(letters.size);
    return lines()
      .filter((line) => 'part' in line || letters.get(line.job).replicates === 1)
      .map(({ job }) => letters.get(job).letter)
      .join('');
  }
  return { site, service, holder, a, b, c, submit, order };
}

test('replicates take turns with later jobs, and with those of other jobs', async () => {
  const { a, submit, order } = await heldService({ PATH: '' });
  await submit(a, 'R', 3);
  await submit(a, 'S', 4);
  for (let count = 0; count < 6; count++) await submit(a, '.');
  expect(await order()).toBe('RRSRS.S.S....');
});

test("one key's replicates fill only its own part of the queue", async () => {
  const { site, a, b, c, submit } = await heldService({ MESOPACK_MAX_QUEUE_LENGTH: 6 });
  await submit(a, 'a', 20);
  expect(await refused(a.post('/recipes/pack', small), 429)).toMatch(
    /limit is 3 .*MESOPACK_MAX_QUEUE_PER_KEY/,
  );
  expect(await statusOf(b, '/readyz')).toBe(200);
  for (const client of [b, b, b, c]) await submit(client, 'x');
  expect(await refused(c.post('/recipes/pack', small), 429)).toMatch(
    /limit is 6 .*MESOPACK_MAX_QUEUE_LENGTH/,
  );
  site.release();
});

describe('on one service', () => {
  const shared = useSite({ ...ONE_PLACE, MESOPACK_MAX_STREAMS: 3 });

  test('keys take turns, however much one has queued', async () => {
    const { a, b, submit, order } = await held(shared);
    for (const replicates of [4, 4, 1, 1]) await submit(a, 'a', replicates);
    for (const replicates of [1, 1, 2]) await submit(b, 'b', replicates);
    expect(await order()).toBe('aabbaabbaaaaaa');
  });

  test("one key's streams do not shut out another's", async () => {
    const { site, holder, a, c } = await held(shared);
    const { links } = await a.submit('/recipes/pack', small);
    const streams = [];
    for (const _ of [0, 1, 2, 3]) streams.push(await a.get(links.events));
    streams.push(await c.get(holder.links.events));
    expect(streams.map(({ status }) => status)).toEqual([200, 200, 200, 429, 200]);
    site.release();
  });
});

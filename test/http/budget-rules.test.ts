import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Random } from '../../src/geometry/random.js';
import { suggester } from '../../src/input/suggest.js';
import { MemoryBudget } from '../../src/jobs/budget/memory-budget.js';
import { TaskLimiter } from '../../src/jobs/budget/task-limiter.js';
import { boxOf, findingsOf } from '../support/recipes.js';

const never = AbortSignal.any([]);

test('holders that grow bit by bit all finish, within the budget, one holder and a little for each client', async () => {
  const [most, largest] = [1024, 2000];
  const budget = new MemoryBudget(most);
  const random = new Random(1);
  let peak = 0;
  async function hold(size, index) {
    const holder = { client: `key ${index % 3}`, bytes: 0 };
    while (holder.bytes < size) {
      await budget.grow(
        holder,
        Math.min(size - holder.bytes, 1 + random.below(100)),
        new AbortController().signal,
        () => {},
      );
      peak = Math.max(peak, budget.usedBytes);
      await setImmediate();
    }
    budget.release(holder);
  }
  await Promise.all(
    Array.from({ length: 200 }, (_, index) => hold(random.below(index % 2 ? largest : 9), index)),
  );
  expect(peak).toBeGreaterThan(most);
  expect(peak).toBeLessThanOrEqual(most + largest + (3 * most) / 128);
  expect(budget.usedBytes).toBe(0);
});

test('memory that comes free goes to the client that holds least', async () => {
  const budget = new MemoryBudget(1024);
  const granted = [];
  const grow = (client, bytes) => {
    const holder = { client, bytes: 0 };
    budget.grow(holder, bytes, never, () => {}).then(() => granted.push(client));
    return holder;
  };
  const [, overdrawn] = [grow('a', 800), grow('a', 800), grow('a', 800), grow('b', 800)];
  budget.release(overdrawn);
  await setImmediate();
  expect(granted).toEqual(['a', 'a', 'b']);
});

test('a client that has taken all the memory shuts out only itself', async () => {
  const budget = new MemoryBudget(1024);
  for (let count = 0; count < 200; count++)
    budget.grow({ client: 'a', bytes: 0 }, 8, new AbortController().signal, () => {});
  expect([budget.isSpentFor('a'), budget.isSpentFor('b')]).toEqual([true, false]);
  await budget.grow({ client: 'b', bytes: 0 }, 8, never, () => expect.fail('It had to wait'));
});

test('a task waits only for those of its own client and sort', async () => {
  const limiter = new TaskLimiter(2);
  const tasks = ['a slow', 'a slow', 'a slow', 'a quick', 'b slow', 'b slow'].map((words) => {
    const [client, sort] = words.split(' ');
    return { client, sort };
  });
  const begun = [];
  for (const [index, task] of tasks.entries())
    limiter.start(task, never, () => {}).then(() => begun.push(index));
  limiter.end(tasks[4]);
  await setImmediate();
  expect(begun).toEqual([0, 1, 3, 4, 5]);
});

test('the first misspelt names get hints, and thousands more cost no comparisons', () => {
  const names = Array.from({ length: 4000 }, (_, index) => `protein${index}`);
  let listings = 0;
  const suggest = suggester(() => ++listings && names);
  const hints = names.map((name) => suggest(`${name}x`));
  expect([hints[7], hints.filter(Boolean).length, listings]).toEqual([' Did you mean "protein7"?', 51, 1]);

  const recipe = boxOf(
    100,
    Object.fromEntries(names.map((name) => [name, { radius: 1, inherit: `${name}x` }])),
  );
  for (const entry of recipe.composition.space.regions.interior) entry.object += 'x';
  const hinted = findingsOf(recipe).errors.filter(({ message }) => message.includes('Did you mean'));
  expect(hinted).toHaveLength(51);
});

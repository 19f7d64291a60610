import { expect, test } from 'vitest';
import { userFolder } from '../cli/support.js';
import { boxOf } from '../support/recipes.js';

const recipe = boxOf(60, { ball: { radius: 4, count: 20 } }, { options: { number_of_packings: 2 } });

test.each([
  ['--width 500', /--width is for the png format/],
  ['--all-replicates', /is for the csv and npz formats/],
  ['-f png --cut 2', /"cut" is /],
])('the command refuses %s before it packs', async (flags, message) => {
  const { run, list } = userFolder({ 'r.json': recipe });
  const { status, stderr } = await run(`pack r.json ${flags}`);
  expect([status > 0, list('.').includes('out')]).toEqual([true, false]);
  expect(stderr).toMatch(message);
});

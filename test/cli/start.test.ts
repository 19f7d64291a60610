import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { BALLS, userFolder } from './support.js';

/** The text of every module that a command loads, as V8's coverage lists them. */
async function codeLoadedBy(words) {
  const { folder, start } = userFolder({ 'balls.json': BALLS });
  const coverage = join(folder, 'coverage');
  const { status } = await start(words, { env: { NODE_V8_COVERAGE: coverage } }).ended;
  expect(status).toBe(0);
  return readdirSync(coverage)
    .flatMap((name) => JSON.parse(readFileSync(join(coverage, name), 'utf8')).result)
    .filter(({ url }) => url.startsWith('file:'))
    .map(({ url }) => readFileSync(fileURLToPath(url), 'utf8'))
    .join('\n');
}

test.each([
  ['pack balls.json', true],
  ['help pack', false],
  ['help validate', false],
  ['help migrate', false],
  ['help serve', false],
  ['help reactions', false],
])('the build keeps the engine in chunks of its own: "%s" loads it: %s', async (words, loadsEngine) => {
  expect((await codeLoadedBy(words)).includes('new PackingState(')).toBe(loadsEngine);
});

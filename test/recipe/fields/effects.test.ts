/** Each key changes the result as the docs say. */
import { describe, expect, test } from 'vitest';
import { EFFECTS } from './effects/index.js';
import { resultOf } from './settings.js';

describe.each(Object.entries(EFFECTS))('%s', (_topic, rows) => {
  test.each(rows)('%s', async (_keys, setting, before, after, measure) => {
    expect(measure(await resultOf(setting(after)))).toBeGreaterThan(measure(await resultOf(setting(before))));
  });
});

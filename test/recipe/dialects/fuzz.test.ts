import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError, validate } from '../../../src/index.js';
import { findingsOf } from '../../support/recipes.js';
import { ASSETS as assets, SERIALIZED, TABLE, WORKBOOK, XML } from './support.js';

const runs = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 300) };
const STRAYS = [
  '',
  '\n',
  '"',
  ',',
  ';',
  '\t',
  '.',
  '0',
  '-1',
  '1e999',
  '1,234',
  '[',
  '[]',
  '{}',
  'null',
  'None',
  '<',
  '&a;',
  '__proto__',
  'constructor',
  'surface',
  'include',
  '\0',
];

test.each([
  ['a table', TABLE],
  ['XML', XML],
  ['serialized JSON', JSON.stringify(SERIALIZED)],
])('%s with words swapped at random is read, or refused with a place', (_dialect, sound) => {
  const words = sound.match(/[\w.-]+|[^\w.-]/g);
  const places = [...words.keys()].filter((at) => sound === TABLE || /\w/.test(words[at]));
  const swap = fc.tuple(fc.constantFrom(...places), fc.constantFrom(...STRAYS, ...new Set(words)));
  const outcomes = new Set();
  fc.assert(
    fc.property(fc.array(swap, { minLength: 1, maxLength: 3 }), (swaps) => {
      const changed = [...words];
      for (const [at, word] of swaps) changed[at] = word;
      const { errors, warnings } = findingsOf(changed.join(''), { assets });
      for (const { message, line, file } of [...errors, ...warnings]) {
        expect(message).not.toMatch(/undefined|NaN|\[object/);
        expect(line ?? file, message).toBeDefined();
      }
      outcomes.add(errors.length === 0);
    }),
    runs,
  );
  expect(outcomes.size).toBe(2);
});

test('a workbook with bytes changed at random is read or refused', async () => {
  const outcomes = new Set();
  await fc.assert(
    fc.asyncProperty(fc.nat(WORKBOOK.length - 1), fc.nat(255), async (at, byte) => {
      const outcome = await validate(WORKBOOK.with(at, byte), { assets }).catch((error) => error);
      expect(outcome instanceof InputError || 'valid' in outcome, outcome.stack).toBe(true);
      outcomes.add(outcome.valid === true);
    }),
    { ...runs, numRuns: runs.numRuns / 3 },
  );
  expect(outcomes.size).toBe(2);
});

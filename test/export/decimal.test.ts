import { expect, test } from 'vitest';
import { jsonRows } from '../../src/export/rows.js';
import { Random } from '../../src/geometry/random.js';

function expectAsString(numbers) {
  const values = Float64Array.from(numbers);
  const chunks = jsonRows(values.length, (out, index) => out.numbers(values, index));
  const written = Buffer.concat(Array.from(chunks, (chunk) => Buffer.from(chunk)))
    .toString()
    .slice(1, -1)
    .split(',');
  expect(written).toHaveLength(values.length);
  expect(written.filter((text, index) => text !== String(values[index])).slice(0, 5)).toEqual([]);
}

/** With the doubles up to three steps to either side. */
const around = (value) =>
  [-3n, -2n, -1n, 0n, 1n, 2n, 3n].map(
    (step) =>
      new Float64Array(
        BigInt64Array.of(new BigInt64Array(Float64Array.of(value).buffer)[0] + step).buffer,
      )[0],
  );

test('numbers of every size are written as String writes them', () => {
  const random = new Random(1);
  const full = () => random.uniform() + random.uniform() * 2 ** -32 - 0.5;
  expectAsString(Array.from({ length: 200_000 }, () => full() * 10 ** random.between(-9, 18)));
});

test('so are short decimals and their neighbours', () => {
  const random = new Random(2);
  const short = () => Number((10 ** random.between(-7, 15)).toPrecision(1 + random.below(16)));
  expectAsString(Array.from({ length: 5000 }, short).flatMap(around));
});

test('so are powers of two and of ten, ties and extremes', () => {
  const powers = Array.from({ length: 90 }, (_, at) => [2 ** (at - 30), Number(`1e${at - 30}`)]).flat();
  const ties = Array.from({ length: 999 }, (_, at) => [2 ** 43 + at / 512, 1 + at * 2 ** -17]).flat();
  const extremes = [
    0,
    -0,
    Number.NaN,
    -Infinity,
    Number.MIN_VALUE,
    -Number.MAX_VALUE,
    -1.2345678901234567e-6,
  ];
  expectAsString([...powers.flatMap(around), ...ties, ...extremes]);
});

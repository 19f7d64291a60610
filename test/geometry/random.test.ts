import { expect, test } from 'vitest';
import { Random } from '../../src/geometry/random.js';
import { expectCountsToFollow, histogram, mean } from '../support/statistics.js';

const draws = (count, draw) => Array.from({ length: count }, (_, index) => draw(index));

test('the same key repeats a stream, and any other key changes it', () => {
  const start = (...key) => new Random(...key).uniform();
  expect(start(1, 2)).toBe(start(1, 2));
  expect(new Set([start(1, 2), start(2, 1), start(1, 2, 0), start(1 + 2 ** 32, 2)]).size).toBe(4);
});

test('consecutive draws fill the unit square evenly', () => {
  const random = new Random(1);
  const cells = draws(100_000, () => random.below(16) * 16 + random.below(16));
  expectCountsToFollow(histogram(cells, 256, 0, 256));
});

test('streams with neighbouring keys are unrelated from their first draw', () => {
  const cells = draws(
    50_000,
    (i) => new Random(7, 2 * i).below(10) * 10 + new Random(7, 2 * i + 1).below(10),
  );
  expectCountsToFollow(histogram(cells, 100, 0, 100));
});

test.each([0.3, 12, 400])('Poisson draws have mean and variance %d', (wanted) => {
  const random = new Random(2);
  const values = draws(100_000, () => random.poisson(wanted));
  expect(mean(values) / wanted).toBeCloseTo(1, 1);
  expect(mean(values.map((value) => (value - wanted) ** 2)) / wanted).toBeCloseTo(1, 1);
});

test('weighted draws follow their odds and never take a weight of zero', () => {
  const random = new Random(3);
  const counts = histogram(
    draws(20_000, () => random.weighted([1, 1, 4, 10])),
    4,
    0,
    4,
  );
  expect(counts[1]).toBe(0);
  expectCountsToFollow([counts[0], counts[2], counts[3]], [1, 3, 6]);
});

test('a shuffle gives every order as often', () => {
  const random = new Random(3);
  const orders = ['012', '021', '102', '120', '201', '210'];
  const drawn = draws(6000, () => {
    const items = [0, 1, 2];
    random.shuffle(items);
    return orders.indexOf(items.join(''));
  });
  expectCountsToFollow(histogram(drawn, 6, 0, 6));
});

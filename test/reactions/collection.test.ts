import { DOMParser, onErrorStopParsing } from '@xmldom/xmldom';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/geometry/random.js';
import {
  Bind,
  BondOperation,
  Break,
  CustomTopMod,
  DeferredSteps,
  Place,
  ReactionRecipe,
  RecipeCollection,
  RecipeStep,
  Relax,
} from '../../src/reactions/index.js';
import { binding, breaking, recipeOf, timed } from './support.js';

describe('steps and recipes', () => {
  test('an atom is given by index or by id, and can be read as either', () => {
    const step = new Bind({ atomIx1: 0, atomId2: '7' });
    expect(step).toBeInstanceOf(BondOperation);
    expect([step.atomIx1, step.atomId1, step.atomIx2, step.atomId2]).toEqual([0, '1', 6, '7']);
    const place = new Place({ idToPlace: '3', newCoords: [0, 1, 2] });
    expect([place.ixToPlace, place.idToPlace]).toEqual([2, '3']);
  });

  test.each([
    [() => new Break({ atomIx1: 1 }), /atomIx2 or atomId2/],
    [() => new Break({ atomId1: '0', atomId2: '2' }), /atomId1 must be a whole number from 1/],
    [() => new Break({ atomIx1: 1, atomId1: '1', atomIx2: 2 }), /different atoms/],
    [() => new Place({ ixToPlace: 1, newCoords: [1, 2] }), /three finite/],
    [() => RecipeStep.fromString('Relax()<>Relax()'), /exactly one/],
    [() => new ReactionRecipe([], [1], []), /equally long/],
    [() => new ReactionRecipe(['Relax()'], [], []), /list of steps/],
    [() => timed(1, [2, 1, 1]), /in order/],
    [() => timed(1, [0, 1, -1]), /not negative/],
    [() => timed(1).combineWith(timed(2)), /same steps/],
    [() => new RecipeCollection([timed(1, [0, 1e300, 1e300])]).calcCumprob(), /too large/],
  ])('mistake %# is refused', (make, message) => {
    expect(make).toThrow(message);
  });

  test('steps are equal by type, atoms in order and function', () => {
    expect(RecipeStep.fromString('Break(atom_ix_1=0, atom_ix_2=1)').equals(breaking(1, 2))).toBe(true);
    expect(breaking(1, 2).equals(breaking(2, 1))).toBe(false);
    expect(breaking(1, 2).equals(binding(1, 2))).toBe(false);
    const edits = [() => 1, () => 2];
    expect(new CustomTopMod(edits[0]).equals(new CustomTopMod(edits[0]))).toBe(true);
    expect(new CustomTopMod(edits[0]).equals(new CustomTopMod(edits[1]))).toBe(false);
    expect(
      RecipeStep.fromString('CustomTopMod(f=<function f at 0x7f7f7f7f7f7f>)').equals(new CustomTopMod('f')),
    ).toBe(true);
  });

  test('combining appends, and a later inconsistency is found', () => {
    const recipe = timed(1, [4, 5, 2]);
    recipe.combineWith(timed(1, [0, 1, 3]));
    recipe.combineWith(recipe);
    expect(recipe).toEqual(timed(1, [4, 5, 2], [0, 1, 3], [4, 5, 2], [0, 1, 3]));
    recipe.rates.pop();
    expect(() => recipe.checkConsistency()).toThrow(/equally long/);
  });

  test('a VMD selection ascends and leaves Place out', () => {
    const place = new Place({ ixToPlace: 50, newCoords: [0, 0, 0] });
    expect(recipeOf(breaking(101, 9), place, binding(9, 17), new Relax()).getVmdSelection()).toBe(
      'index 8 16 100',
    );
  });
});

describe('windows', () => {
  const time = fc.integer({ min: -4, max: 24 }).map((quarters) => quarters / 4);
  const span = fc.tuple(time, time, fc.nat(50)).map(([a, b, rate]) => [Math.min(a, b), Math.max(a, b), rate]);
  const rows = fc.array(fc.tuple(fc.integer({ min: 1, max: 4 }), fc.array(span, { maxLength: 5 })));

  test('any page agrees with a naive listing', () => {
    const property = fc.property(
      rows,
      fc.nat(12),
      fc.integer({ min: 1, max: 30 }),
      (given, offset, limit) => {
        const ids = [...new Set(given.map(([id]) => id))];
        const entries = ids.flatMap((id) =>
          given.filter((row) => row[0] === id).flatMap(([, spans]) => spans.map((one) => ({ id, one }))),
        );
        const borders = [...new Set(entries.flatMap(({ one }) => one.slice(0, 2)))].sort((a, b) => a - b);
        const windows = borders
          .slice(1)
          .map((end, index) => entries.filter(({ one }) => one[0] <= borders[index] && one[1] >= end));
        const page = windows.slice(offset, offset + limit);

        const collection = new RecipeCollection(given.map(([id, spans]) => timed(id, ...spans)));
        expect(collection.calcRatesum({ offset, limit })).toEqual({
          total: windows.length,
          borders: borders.slice(offset, offset + limit + 1),
          rateWindows: page.map((window) => window.map(({ one }) => one[2])),
          recipeWindows: page.map((window) => window.map(({ id, one }) => timed(id, one))),
        });
        const rateSums = windows.map((window) => window.reduce((sum, { one }) => sum + one[2], 0));
        expect(collection.calcRateProfile()).toEqual({ borders, rateSums });
      },
    );
    fc.assert(property, { seed: 4, numRuns: 500 });
  });

  test('a large rate that ends leaves the small ones beside it', () => {
    const collection = new RecipeCollection([
      timed(1, [0, 4, 1e-24]),
      timed(2, [1, 2, 1]),
      timed(3, [5, 6, 1e-12]),
    ]);
    expect(collection.calcRateProfile().rateSums).toEqual([1e-24, 1, 1e-24, 0, 1e-12]);
  });

  test('sums over 24 decades equal the exact sum, rounded once', () => {
    const random = new Random(5);
    const spans = Array.from({ length: 1000 }, () => {
      const start = random.below(300);
      return [start, start + 1 + random.below(20), 10 ** random.between(-24, 0)];
    });
    const { borders, rateSums } = new RecipeCollection([timed(1, ...spans)]).calcRateProfile();
    const scale = 2 ** 200;
    const exact = (at) =>
      spans.reduce(
        (sum, [start, end, rate]) => (start <= at && at < end ? sum + BigInt(rate * scale) : sum),
        0n,
      );
    expect(rateSums).toEqual(borders.slice(0, -1).map((at) => Number(exact(at)) / scale));
  });
});

describe('plots', () => {
  async function svgOf(recipes, options) {
    const text = Buffer.from(await new RecipeCollection(recipes).plot(options)).toString();
    const document = new DOMParser({ onError: onErrorStopParsing }).parseFromString(text, 'image/svg+xml');
    const all = (tag) => [...document.getElementsByTagName(tag)];
    return { text, all, labels: all('text').map((node) => node.textContent) };
  }
  const twelve = Array.from({ length: 12 }, (_, index) => timed(index + 1, [0, 10, 10 ** (index - 12)]));

  test('the eight likeliest are named in order, then the highlighted one', async () => {
    const { labels, all } = await svgOf(twelve, { highlightRecipe: timed(2), highlightTime: 5 });
    const named = labels.filter((label) => label.includes('⚡')).map((label) => label.split('  '));
    expect(named.map(([index, name]) => [index, name])).toEqual(
      [12, 11, 10, 9, 8, 7, 6, 5, 2].map((id) => [`#${id - 1}`, timed(id).name]),
    );
    expect(named.slice(0, 3).map((label) => label[2])).toEqual(['(90%)', '(9%)', '(0.9%)']);
    expect(labels).toEqual(
      expect.arrayContaining(['time [ps]', 'reaction rate [1/ps]', '3 more  (9.9e-7%)']),
    );
    const [mark] = all('line').filter((line) => line.getAttribute('stroke') === 'red');
    expect(Number(/[\d.]+/.exec(mark.getAttribute('transform')))).toBeCloseTo(720 / 2, 9);
    const dashed = all('path').filter((path) => path.getAttribute('stroke-dasharray'));
    expect(dashed.map((path) => path.getAttribute('stroke'))).toEqual(['#000000', '#000000']);
  });

  test('a line lies level with the tick of its rate', async () => {
    const { all } = await svgOf([timed(1, [0, 1, 1e-9], [1, 2, 1e-6], [2, 3, 1e-4])]);
    const path = all('path')
      .map((node) => node.getAttribute('d'))
      .find((d) => /^(M\d+ \d+h\d+){3}$/.test(d));
    const heights = [...path.matchAll(/ (\d+)h/g)].map((found) => Number(found[1]));
    for (const [index, label] of ['1e-4', '1e-6', '1e-9'].entries()) {
      const tick = all('text').find((node) => node.textContent === label);
      expect(
        Math.abs(Number(/,([\d.]+)/.exec(tick.getAttribute('transform'))[1]) - heights[index]),
      ).toBeLessThan(5);
    }
  });

  test('a name stays text', async () => {
    const steps = new DeferredSteps('</text><script>&\u0001', 'f');
    const { all, labels } = await svgOf([new ReactionRecipe(steps, [1], [[0, 1]])]);
    expect(all('script')).toEqual([]);
    expect(labels).toContain('#0  DeferredRecipeSteps(</text><script>&\uFFFD, f)  (100%)');
  });

  test.each([
    [[]],
    [[timed(1)]],
    [[timed(1, [0, 1, 0])]],
    [[timed(1, [3, 3, 2])]],
    [[timed(1, [0, 1, 5e-324], [0, 1, 1e300])]],
  ])('degenerate collection %# has axes', async (recipes) => {
    const { text, labels } = await svgOf(recipes);
    expect(labels).toContain('time [ps]');
    expect(text).not.toMatch(/NaN|Infinity|undefined/);
  });

  test('the size of a plot does not follow the number of spans', async () => {
    const random = new Random(6);
    const noisy = (id) =>
      timed(id, ...Array.from({ length: 500 }, (_, at) => [at, at + 1, 10 ** random.between(-9, -3)]));
    const { text } = await svgOf(Array.from({ length: 1000 }, (_, index) => noisy(index + 1)));
    expect(text.length).toBeLessThan(600_000);
  });

  test('a PNG shows its text', async () => {
    const png = async (id) =>
      Buffer.from(await new RecipeCollection([timed(id, [0, 1, 1])]).plot({ format: 'png' }));
    const [one, other] = [await png(1), await png(2)];
    expect(one.toString('latin1', 1, 4)).toBe('PNG');
    expect(one.equals(other)).toBe(false);
  });
});

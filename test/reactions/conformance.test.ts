import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { analyseLocally } from '../../src/cli/reactions/local.js';
import { RecipeCollection } from '../../src/reactions/index.js';
import { dataPath, describeWithData } from '../support/data.js';
import { faultsOf } from './support.js';

const READABLE = [
  'dimerization_customtopmod',
  'hat_duplicates',
  'homolysis',
  'hydrolysis_deferred',
  'numpy2_reprs',
  'old_v5_ids',
  'old_v6_list',
  'old_v8_0_lost_place',
  'overlapping_windows',
  'zero_length_and_empty',
  'zero_total',
];

function load(name) {
  const recorded = JSON.parse(readFileSync(dataPath(`reactions/${name}.expected.json`), 'utf8'));
  return {
    csv: readFileSync(dataPath(`reactions/${name}.csv`)),
    expected: { ...recorded, ...recorded.before_writing },
  };
}

function expectClose(actual, expected) {
  expect(actual).toHaveLength(expected.length);
  for (const [index, value] of expected.entries())
    expect(Math.abs(actual[index] - value)).toBeLessThanOrEqual(1e-12 * value);
}

describeWithData("KIMMDY's own files", () => {
  test.each(READABLE)('%s gives the recorded values in the library', (name) => {
    const { csv, expected } = load(name);
    const { collection, picked } = RecipeCollection.fromCsv(csv);
    expect(
      collection.recipes.map((recipe) => [
        recipe.name,
        recipe.getVmdSelection(),
        recipe.timespans,
        recipe.rates,
      ]),
    ).toEqual(
      expected.recipes.map((row) => [
        row.name,
        row.vmd_selection && `index ${row.vmd_indices_sorted.join(' ')}`,
        row.timespans,
        row.rates,
      ]),
    );
    expect(picked).toBe(collection.recipes[expected.picked_index] ?? null);
    expectClose(collection.select().meanRates, expected.rf_kmc.reaction_probability);
    expect(collection.aggregateReactions()).toEqual(expected.aggregate_groups);
    expectClose(collection.select().meanRates, expected.rf_kmc.reaction_probability_aggregated);
    if (name === 'zero_total') expect(collection.calcCumprob()).toBeNull();
    else expectClose(collection.calcCumprob(), expected.cumprob);
    const { borders, rateWindows, recipeWindows } = collection.calcRatesum();
    const indexOf = (listed) => collection.recipes.findIndex((recipe) => recipe.hasStepsOf(listed));
    expect({
      borders,
      rate_windows: rateWindows,
      recipe_windows: recipeWindows.map((window) => window.map(indexOf)),
    }).toEqual(expected.ratesum);
  });

  test.each(READABLE)('%s gives the recorded values in the JSON result', async (name) => {
    const { csv, expected } = load(name);
    const result = JSON.parse(await (await analyseLocally(csv)).download('json'));
    expect(result).toMatchObject({
      rows: expected.recipes_count,
      pickedRow: expected.picked_index,
      borders: expected.ratesum.borders,
    });
    expect(result.reactions.map(({ rows, steps, picked }) => ({ rows, steps, picked }))).toEqual(
      expected.aggregate_groups.map((rows) => ({
        rows,
        steps: expected.recipes[rows[0]].steps,
        picked: rows.includes(expected.picked_index),
      })),
    );
    expectClose(
      result.rateSums,
      expected.ratesum.rate_windows.map((rates) => rates.reduce((sum, rate) => sum + rate, 0)),
    );
    const shares = result.reactions.map(({ probability }) => probability);
    if (name === 'zero_total') expect(shares).toEqual([null, null]);
    else expectClose(shares, expected.cumprob);
  });

  test.each(READABLE)("%s is written back in today's dialect, byte for byte", (name) => {
    const { csv, expected } = load(name);
    const { collection, picked } = RecipeCollection.fromCsv(csv);
    // KIMMDY's rewrite drops the lost Place; ours keeps it, so that the next reader is warned too.
    const wanted = (name !== 'old_v8_0_lost_place' && expected.rewritten_csv) || csv.toString();
    expect(collection.toCsv(picked)).toBe(wanted);
  });

  test('a lost Place is a warning with its line', () => {
    const { warnings } = RecipeCollection.fromCsv(load('old_v8_0_lost_place').csv);
    expect(warnings).toMatchObject([{ line: 4, message: expect.stringContaining('Place') }]);
  });

  test('a reversed span is refused', () => {
    const faults = faultsOf(() => RecipeCollection.fromCsv(load('reversed_span').csv));
    expect(faults).toMatchObject([{ line: 3, column: 46, message: expect.stringContaining('reversed') }]);
  });
});

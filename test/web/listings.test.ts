import { expect, test } from 'vitest';
import { removeFromConfig, removeRow } from '../../src/web/recipe/table/listings.js';
import { readTables } from '../../src/web/recipe/table/rows.js';

test("a compartment's settings in the config go only with its last row", () => {
  let recipe = JSON.stringify({
    objects: { bag: { radius: 10 } },
    composition: {
      space: { regions: { interior: ['vesicle', 'cell'] } },
      cell: { object: 'bag', radius: 40, regions: { interior: ['vesicle'] } },
      vesicle: { object: 'bag', regions: { interior: [] } },
    },
  });
  let config = '{ "compartments": { "vesicle": { "radius": 5 } } }';
  function removeVesicle() {
    const row = readTables(recipe).rows.find(({ key }) => key === 'vesicle');
    recipe = removeRow(recipe, row);
    config = removeFromConfig(config, row, recipe);
    return JSON.parse(config).compartments;
  }
  expect([removeVesicle(), removeVesicle()]).toEqual([{ vesicle: { radius: 5 } }, {}]);
});

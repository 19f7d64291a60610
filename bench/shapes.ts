/** 100,000 bodies of each shape and mode that has a path of its own. */
import { against } from './baseline.js';
import { lackOfData, readShared } from './data.js';
import type { Row } from './measure.js';
import { Service } from './service.js';
import { typicalRun } from './spheres.js';

/** In C, by the name of the recipe. */
const TARGETS = { rods: 0.8, cubes: 0.3, 'varied-sizes': 0.3, close: 0.4, partners: 0.2, surface: 0.12 };

export async function* shapes(): AsyncIterable<Row> {
  const lack = lackOfData('Shapes and modes');
  if (lack) return yield lack;
  await using service = await Service.start(2);
  for (const [name, target] of Object.entries(TARGETS)) {
    const { seconds } = await typicalRun(service, readShared(`bench/recipes/${name}.json`).toString());
    yield against(`\`${name}\``, seconds, target);
  }
}

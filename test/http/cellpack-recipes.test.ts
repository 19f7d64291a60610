import { expect, test } from 'vitest';
import { filesIn, read } from '../conformance/support.js';
import { ballsOf, expectSoundSpheres, overlappingPairs } from '../support/brute-force.js';
import { form } from '../support/client.js';
import { describeWithData } from '../support/data.js';
import { sharedService } from '../support/service.js';

describeWithData("cellPACK's sphere recipes, through HTTP", () => {
  const service = sharedService();
  const recipe = (name) => read(`cellpack/examples/v2/${name}.json`);

  test.each([
    ['nested_spheres', 90],
    ['spheres_on_a_plane', 103],
    ['one_sphere', 1],
  ])('%s has no overlap and crosses no membrane', async (name, least) => {
    const { job, result } = await service.pack(recipe(name));
    expectSoundSpheres(result);
    expect(ballsOf(result.ingredients)).toHaveLength(job.summary.placed);
    expect(job.summary.placed).toBeGreaterThanOrEqual(least);
  });

  test('spheres_in_a_box places at least 612 of 630, with a warning for the rest', async () => {
    const counts = [];
    for (let seed = 1; seed <= 5; seed++) {
      const { job, result } = await service.pack(recipe('spheres_in_a_box'), seed);
      const short = result.ingredients.filter(({ placed, requested }) => placed < requested);
      expectSoundSpheres(result);
      expect(job.warnings).toMatchObject(
        short.map(({ name, placed, requested }) => ({
          path: `/composition/${name}`,
          message: expect.stringContaining(`${placed} of ${requested} fit`),
        })),
      );
      counts.push(ballsOf(result.ingredients).length);
    }
    expect(counts.sort()[2]).toBeGreaterThanOrEqual(612);
  });

  test('the segmented cell takes all 121 peroxisomes', async () => {
    const meshes = Object.entries(filesIn('cell')).map(([name, bytes]) => ['assets', name, bytes]);
    const { job, result } = await service.pack(
      form([['recipe', 'recipe.json', read('cell/recipe.json')], ...meshes]),
    );
    expect(job.summary).toMatchObject({ requested: 121, placed: 121 });
    expect(overlappingPairs(result)).toBe(0);
  });
});

import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { PACKING_FORMATS } from '../../src/export/formats.js';
import * as library from '../../src/index.js';
import { shareBundle } from '../../src/memory/bundle.js';
import { thisThread } from '../../src/tasks/packing/local-runner.js';
import { packReplicates } from '../../src/tasks/packing/pack.js';
import { BALLS, ENDLESS, meshObject, tetrahedron } from '../cli/support.js';
import { boxOf, packed, planOf } from '../support/recipes.js';

const { InputError, migrate, pack, validate } = library;
const textOf = async (result, ...choice) => Buffer.from(await result.toBytes(...choice)).toString();

test('these are all the exports, and each is a promise to users', () => {
  expect(Object.keys(library).sort().join(' ')).toBe(
    'Bind BondOperation Break CustomTopMod DeferredSteps InputError Place ReactionRecipe Recipe RecipeCollection ' +
      'RecipeStep Relax applyRecipe migrate pack validate',
  );
});

test('every replicate is what the engine gives for its seed, on any number of threads', async () => {
  const recipe = boxOf(30, {
    tetra: meshObject('github:geometries', 'a.obj'),
    ball: { radius: 8, count: 40 },
  });
  const assets = { 'a.obj': tetrahedron(2) };
  for (const threads of [undefined, 2]) {
    const result = await pack(recipe, { assets, config: { number_of_packings: 3 }, seed: 7, threads });
    expect(result.warnings.map(({ message }) => message.slice(0, 11))).toEqual(
      [0, 1, 2].map((n) => `Replicate ${n}`),
    );
    for (const [replicate, { seed, requested, placed, ingredients }] of result.replicates.entries()) {
      const { text, named } = await packed(recipe, { assets, seed: 7 + replicate });
      expect(await textOf(result, 'json', { replicate })).toBe(text);
      expect([seed, requested, placed]).toEqual([7 + replicate, 43, named.ball.placed + named.tetra.placed]);
      const tetra = ingredients.find(({ name }) => name === 'tetra');
      expect([...tetra.positions]).toEqual(named.tetra.positions.flat());
      expect([...tetra.rotations]).toEqual(named.tetra.rotations.flat());
    }
  }
});

test('progress rises to the totals, and a zip of the result packs to it again', async () => {
  const steps = [];
  const recipe = readFileSync('examples/vesicles.json');
  const result = await pack(recipe, { seed: 1, onProgress: (step) => steps.push(step) });
  const [{ placed, requested, compartments }] = result.replicates;
  const fractions = steps.map(({ fraction }) => fraction);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(steps.at(-1)).toEqual({ stage: 'done', fraction: 1, placed, requested });
  expect(compartments[0].radii).toHaveLength(compartments[0].placed);
  recipe.fill(0);
  expect(await textOf(await pack(await result.toBytes('zip')), 'json')).toBe(await textOf(result, 'json'));
});

test('a dozen replicates at once raise no warning about listeners', async () => {
  const warn = vi.spyOn(process, 'emitWarning');
  const plan = shareBundle(planOf(BALLS));
  const seeds = Array.from({ length: 12 }, (_, seed) => seed);
  const kept = [];
  const keep = ({ seed }, replicate) => {
    kept[replicate] = seed;
  };
  await packReplicates({ ...thisThread, threads: 12 }, { plan, seeds, requested: 240 }, { keep });
  expect([kept, warn.mock.calls]).toEqual([seeds, []]);
});

test('the public type names every format', () => {
  const union = /type PackFormat =([^;]+)/.exec(readFileSync('src/library/types.ts', 'utf8'))[1];
  expect(union.match(/[\w-]+/g)).toEqual(Object.keys(PACKING_FORMATS));
});

test.each([1, 2])('a signal, or a callback that throws, stops a packing on %i thread(s)', async (threads) => {
  const reason = new Error('Enough');
  const stop = new AbortController();
  await expect(
    pack(ENDLESS, { threads, signal: stop.signal, onProgress: () => stop.abort(reason) }),
  ).rejects.toBe(reason);
  const onProgress = () => {
    throw reason;
  };
  await expect(pack(ENDLESS, { threads, onProgress })).rejects.toBe(reason);
});

test('validate returns the faults that pack throws', async () => {
  const recipe = boxOf(30, { tetra: meshObject('meshes', 'a.obj') });
  const { valid, errors } = await validate(recipe);
  expect([valid, errors[0].message]).toEqual([false, expect.stringContaining('Pass it in "assets"')]);
  await expect(pack(recipe)).rejects.toMatchObject({ name: 'InputError', faults: errors });
  expect(await validate(JSON.stringify(BALLS))).toMatchObject({
    valid: true,
    ingredients: [{ requested: 20 }],
  });
  await expect(validate('{')).rejects.toBeInstanceOf(InputError);
});

test('a migrated recipe packs as the old one did', async () => {
  const old = {
    recipe: { name: 'old', version: '1' },
    cytoplasme: { ingredients: { a: { include: 'a.json' } } },
  };
  const options = { assets: { 'a.json': { Type: 'SingleSphere', radii: [[4]], nbMol: 6 } }, seed: 2 };
  const migrated = await migrate(old, options);
  expect(migrated.format_version).toBe('2.1');
  expect(await textOf(await pack(migrated), 'csv')).toBe(await textOf(await pack(old, options), 'csv'));
});

test.each([
  [() => pack('recipes/cell.json'), 'not its path'],
  [() => pack(Promise.resolve(BALLS)), 'Await it'],
  [() => pack(BALLS, { sede: 1 }), 'Unknown option "sede"'],
  [() => pack(BALLS, { seed: -1 }), '/seed: Expected a whole number'],
  [() => pack(BALLS, { threads: 0 }), '/threads: Expected a whole number'],
  [() => pack(BALLS, { assets: new Map() }), 'maps file names'],
  [() => pack(BALLS, { config: { spacing: Number.NaN } }), '"spacing" is NaN'],
  [async () => (await pack(BALLS)).toBytes('gltf'), 'Unknown format "gltf"'],
  [async () => (await pack(BALLS)).toBytes('csv', { replicate: 1 }), 'from 0 to 0'],
  [async () => (await pack(BALLS)).toBytes('csv', 1), 'Expected an object of options'],
])('a slip in a call is refused (%#)', async (call, message) => {
  await expect(call()).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(message),
  });
});

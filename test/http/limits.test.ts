import { readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { limitOptions, settingOptions } from '../../src/cli/serve/options.js';
import { LIMIT_SETTINGS } from '../../src/recipe/limits.js';
import { endless, makeSite, replicated, small, statusOf } from '../faults/support.js';
import { example } from '../reactions/support.js';
import { clientOf, form, refused } from '../support/client.js';
import { boxOf, bytesOf, cellOf, equalSpheres } from '../support/recipes.js';
import { started, useService } from '../support/service.js';

const zeros = (name, length) => zipSync({ [name]: new Uint8Array(length) });
const tetrahedron = 'v 0 0 0\nv 9 0 0\nv 0 9 0\nv 0 0 9\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n';
const meshCell = { type: 'mesh', representations: { mesh: { path: '', name: 'cell.obj' } } };
const sixKinds = Object.fromEntries([...'abcdef'].map((name) => [name, { radius: 1, count: 1 }]));

/** Those that are not named after their case. */
const SETTINGS = {
  form: 'UPLOAD',
  'unzipped size': 'UNZIPPED',
  'fibre length': 'FIBRE_SEGMENTS',
  'a name': 'NAME_LENGTH',
  "an object's name": 'NAME_LENGTH',
  jitter_attempts: 'TRIES',
  rejection_threshold: 'TRIES',
};

describe('past a limit', () => {
  const service = useService({
    MESOPACK_THREADS: 1,
    MESOPACK_MAX_UPLOAD: '64K',
    MESOPACK_MAX_UNZIPPED: '100000',
    MESOPACK_MAX_JSON_DEPTH: 8,
    MESOPACK_MAX_REFERENCES: 5,
    MESOPACK_MAX_BODIES: 20_000,
    MESOPACK_MAX_TRIANGLES: 3,
    MESOPACK_MAX_FIBRE_SEGMENTS: 10,
    MESOPACK_MAX_LATTICE_POINTS: 10,
    MESOPACK_MAX_VOXELS: 100,
    MESOPACK_MAX_REPLICATES: 2,
    MESOPACK_MAX_MEMORY: '1M',
  });
  const withAssets = (recipe, ...assets) =>
    form([['recipe', 'r.json', recipe], ...assets.map((asset) => ['assets', ...asset])]);

  test.each([
    ['upload', 'x'.repeat(70_000), /upload may be at most 65536 bytes/],
    ['form', withAssets(small, ['a', 'x'.repeat(40_000)], ['b', 'x'.repeat(40_000)]), /at most 65536 bytes/],
    [
      'unzipped size',
      withAssets(small, ['a.zip', zeros('a', 60_000)], ['b.zip', zeros('b', 60_000)]),
      /unpack to at most 100000 bytes/,
    ],
    ['JSON depth', '['.repeat(9), /at most 8 levels/],
    ['references', boxOf(20, sixKinds), /references.*the limit is 5\./],
    ['bodies', equalSpheres(30_000, 0.1), /spheres.*the limit is 20,000\./],
    [
      'triangles',
      withAssets(cellOf(20, meshCell, {}), ['cell.obj', tetrahedron]),
      /triangles: the limit is 3\./,
    ],
    [
      'fibre length',
      boxOf(50, { dna: { type: 'grow', radius: 1, length: 100, unit_length: 2, count: 1 } }),
      /segments in a fibre: the limit is 10\./,
    ],
    [
      'lattice points',
      boxOf(
        20,
        { a: { radius: 1, packing_mode: 'gradient', gradient: 'x' } },
        { gradients: { x: { pick_mode: 'max' } } },
      ),
      /points.*the limit is 10\./,
    ],
    ['a name', { ...small, name: 'x'.repeat(1001) }, /name: the limit is 1,000\./],
    ["an object's name", boxOf(20, { ['x'.repeat(1001)]: { radius: 1 } }), /name: the limit is 1,000\./],
    [
      'ordered points',
      { recipe: small, config: { ordered_packing: true, spacing: 0.001 } },
      /ordered_packing.*the limit is 1,000,000,000\./,
    ],
    ...['jitter_attempts', 'rejection_threshold'].map((field) => [
      field,
      boxOf(20, { a: { radius: 1, [field]: 1e9 } }),
      new RegExp(`/objects/a/${field}: Too many tries`),
    ]),
    ['replicates', replicated(small, 3), /replicates: the limit is 2\./],
    ['memory', equalSpheres(19_000, 0.1), /memory needed \(about [\d,]+\): the limit is 1,048,576\./],
  ])('on %s, a recipe is refused in its words, which name the setting', async (limit, body, words) => {
    const detail = await refused(service.post('/recipes/pack', body), 413);
    expect(detail).toMatch(words);
    expect(/MESOPACK_MAX_(\w+)/.exec(detail)?.[1]).toBe(
      SETTINGS[limit] ?? limit.toUpperCase().replace(' ', '_'),
    );
  });

  test('a warning quotes only the start of a long key', async () => {
    const { warnings } = await service.submit('/recipes/pack', { ...small, ['x'.repeat(60_000)]: 1 });
    expect([warnings.length, JSON.stringify(warnings).length < 5000]).toEqual([1, true]);
  });

  test('on voxels, only the image is refused', async () => {
    const { job } = await service.pack(small);
    const image = service.get(`${job.links.result}?format=ome-tiff`);
    expect(await refused(image, 413)).toMatch(/voxels.*the limit is 100\b.*MESOPACK_MAX_VOXELS/);
  });

  test('on unzipped size, the includes of a topology are refused', async () => {
    const { id } = await service.until((await service.submit('/reactions', example('ethanol.csv'))).id);
    const body = form([
      ['topology', 'a.top', example('ethanol.top')],
      ['coordinates', 'a.gro', example('ethanol.gro')],
      ['includes', 'all.zip', zeros('a.itp', 100_001)],
    ]);
    expect(await refused(service.post(`/reactions/${id}/apply`, body), 413)).toContain(
      'at most 100000 bytes',
    );
  });
});

test('a job that runs for too long fails, and names the limit', async () => {
  const service = await started(makeSite({ MESOPACK_MAX_JOB_TIME: '300ms' }).env);
  const { state, error } = await service.until((await service.submit('/recipes/pack', endless)).id);
  expect([state, error.detail]).toEqual(['failed', expect.stringContaining('0.3 s (MESOPACK_MAX_JOB_TIME)')]);
});

test('a full queue refuses a burst, until a cancellation makes room', async () => {
  const site = makeSite({ MESOPACK_MAX_QUEUE_LENGTH: 3, MESOPACK_CONCURRENCY: 1, PATH: '' });
  const service = await started(site.env);
  site.hold();
  await site.untilHeld((await service.submit('/recipes/pack', small)).id);
  const pair = await service.submit('/recipes/pack', replicated(small, 2));
  const burst = await Promise.all([0, 1, 2, 3].map(() => service.post('/reactions', example('ethanol.csv'))));
  expect(burst.map(({ status }) => status).sort()).toEqual([202, 429, 429, 429]);
  const refusal = burst.find(({ status }) => status === 429);
  expect(refusal.headers.get('retry-after')).toBe('5');
  expect(await refused(refusal, 429)).toMatch(/limit is 3 .*MESOPACK_MAX_QUEUE_LENGTH/);
  expect(await statusOf(service, '/readyz')).toBe(503);
  await service.post(`/jobs/${pair.id}/cancel`);
  await service.submit('/recipes/pack', replicated(small, 2));
  site.release();
});

test('the request rate is limited for each key, but not for reading a job', async () => {
  const { url } = await started({
    MESOPACK_MAX_REQUESTS_PER_MINUTE: 2,
    MESOPACK_API_KEYS: 'a,b',
    MESOPACK_THREADS: 1,
  });
  const [a, b, stranger] = ['a', 'b', 'c'].map((key) => clientOf(url, { authorization: `Bearer ${key}` }));
  const { job } = await a.pack(bytesOf(small));
  const refusal = await a.get('/jobs');
  expect(Number(refusal.headers.get('retry-after'))).toBeGreaterThan(0);
  expect(await refused(refusal, 429)).toContain('2 a minute (MESOPACK_MAX_REQUESTS_PER_MINUTE)');
  expect([await statusOf(a, job.links.self), await statusOf(b, '/jobs')]).toEqual([200, 200]);
  const guesses = [];
  for (const _ of [0, 1, 2]) guesses.push(await statusOf(stranger, job.links.self));
  expect(guesses).toEqual([401, 401, 429]);
});

test('the settings that recipe limits name are those that set them', () => {
  for (const [key, variable] of Object.entries(LIMIT_SETTINGS))
    expect(limitOptions()[key].envVar).toBe(variable);
});

test('docs/operations.md has every setting, with its default', () => {
  const rows = readFileSync('docs/operations.md', 'utf8').split('\n');
  for (const option of Object.values({ ...settingOptions(), ...limitOptions() })) {
    const row = rows.find((line) => line.startsWith(`| \`${option.envVar}\``));
    const usual = option.defaultValueDescription ?? option.defaultValue?.toLocaleString('en') ?? '';
    expect(row, option.envVar).toContain(['--threads', '--port'].includes(option.long) ? '|' : usual);
  }
});

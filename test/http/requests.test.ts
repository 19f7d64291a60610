import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { tree } from '../export/downloads-support.js';
import { form } from '../support/client.js';
import { boxOf, bytesOf } from '../support/recipes.js';
import { sharedService } from '../support/service.js';
import { meshObject, stlOf } from '../support/solids.js';

const service = sharedService();

const small = boxOf(20, { ball: { radius: 1, count: 5 } });
const dimer = tree(1.5);
const withTree = boxOf(20, {
  dimer: { type: 'multi_sphere', representations: { packing: { path: 'trees', name: 'dimer.sph' } } },
});

async function refusal(response, status) {
  const problem = await response.json();
  expect(response.status, problem.detail).toBe(status);
  expect(response.headers.get('content-type')).toContain('application/problem+json');
  expect(problem).toMatchObject({ status, title: expect.any(String), detail: expect.any(String) });
  return problem.errors;
}

describe('a submission', () => {
  test.each([
    'application/json',
    'application/x-www-form-urlencoded',
    'text/plain',
    'application/octet-stream',
    'json',
    undefined,
  ])('may be the file itself, sent as %s', async (type) => {
    expect(
      (await service.post('/recipes/pack', bytesOf(small), type && { 'content-type': type })).status,
    ).toBe(202);
  });

  test('gives the same packing as a form, as a zip made on a Mac, and with zipped assets', async () => {
    const config = { use_periodicity: true };
    const asForm = form([
      ['recipe', 'r.json', withTree],
      ['config', 'c.json', config],
      ['assets', 'dimer.sph', dimer],
    ]);
    const zip = zipSync({
      'model/mine.json': bytesOf(withTree),
      'model/settings.json': bytesOf(config),
      'model/trees/dimer.sph': bytesOf(dimer),
      'model/old/dimer.sph': bytesOf('not this one'),
      'model/.DS_Store': bytesOf('x'),
      '__MACOSX/model/._mine.json': bytesOf('x'),
    });
    const zippedAssets = form([
      ['recipe', 'r.json', { recipe: withTree, config }],
      ['assets', 'all.zip', zipSync({ 'dimer.sph': bytesOf(dimer) })],
    ]);
    const { result } = await service.pack(asForm);
    const fromZip = await service.pack(zip);
    expect(result).toMatchObject({ periodic: true, ingredients: [{ placed: 5 }] });
    expect(fromZip.result).toEqual(result);
    expect(fromZip.job.warnings).toMatchObject([
      { file: 'old/dimer.sph', message: 'The recipe does not use this file.' },
    ]);
    expect((await service.pack(zippedAssets)).result).toEqual(result);
  });

  test('may have an STL file, whose loader a thread gets only then', async () => {
    const corners = [
      [0, 0, 0],
      [3, 0, 0],
      [0, 3, 0],
      [0, 0, 3],
    ];
    const triangles = ['021', '013', '032', '123'].map((face) =>
      Array.from(face, (corner) => corners[corner]),
    );
    const { result } = await service.pack(
      form([
        ['recipe', 'r.json', boxOf(20, { wedge: { ...meshObject('wedge.stl'), count: 4 } })],
        ['assets', 'wedge.stl', stlOf(triangles)],
      ]),
    );
    expect(result.ingredients).toMatchObject([{ type: 'mesh', placed: 4 }]);
  });

  test('may give the recipe as a text field', async () => {
    const body = new FormData();
    body.append('recipe', JSON.stringify(small));
    expect((await service.pack(body)).job.summary.placed).toBe(5);
  });
});

describe('a refusal', () => {
  test('of bad syntax is a 400 with line and column', async () => {
    const errors = await refusal(
      await service.post('/recipes/pack', '{\n  "name": "a"\n  "objects": {}\n}'),
      400,
    );
    expect(errors).toMatchObject([{ line: 3, column: 3 }]);
  });

  test('of an invalid recipe is a 422 that lists every fault where it was sent', async () => {
    const recipe = boxOf(
      [
        [0, 0, 9],
        [9, 9, 0],
      ],
      { ball: { radius: -1 } },
    );
    recipe.composition.space.regions.interior.push({ object: 'bal' });
    const errors = await refusal(
      await service.post('/recipes/pack', { recipe, config: { spacing: 'wide' } }),
      422,
    );
    expect(errors.map(({ path }) => path).sort()).toEqual([
      '/config/spacing',
      '/recipe/bounding_box',
      '/recipe/composition/space/regions/interior/1/object',
      '/recipe/objects/ball/radius',
    ]);
  });

  test.each([
    ['an empty body', '/recipes/pack', undefined, 400, 'empty'],
    ['a list', '/recipes/pack', [], 422, 'Expected a JSON object'],
    ['a bad seed', '/recipes/pack?seed=-1', small, 422, 'at least 0'],
    ['a misspelt parameter', '/recipes/pack?sead=1', small, 422, 'Did you mean "seed"?'],
    [
      'a misspelt form field',
      '/recipes/pack',
      form([
        ['recipe', 'r', small],
        ['asset', 'a', 'x'],
      ]),
      422,
      'Did you mean "assets"?',
    ],
    ['a missing asset', '/recipes/pack', withTree, 422, '"dimer.sph"'],
    [
      'a damaged zip',
      '/recipes/pack',
      zipSync({ 'a.json': bytesOf(small) }).slice(0, 60),
      400,
      'zip cannot be read',
    ],
    [
      'a zip entry that climbs out',
      '/recipes/pack',
      zipSync({ '../a.json': bytesOf(small) }),
      400,
      'relative path',
    ],
    [
      'a zip of two recipes',
      '/recipes/pack',
      zipSync({ 'a.json': bytesOf(small), 'b.json': bytesOf(small) }),
      422,
      'a.json, b.json',
    ],
    [
      'too many replicates',
      '/recipes/pack',
      { recipe: small, config: { number_of_packings: 1e6 } },
      413,
      'replicates',
    ],
    ['an unknown job', '/jobs/..%2Fstore.json/cancel', undefined, 404, 'no such job'],
    ['an unknown route', '/pack', small, 404, '/docs'],
  ])('of %s says what is wrong', async (_what, path, body, status, words) => {
    const errors = await refusal(await service.post(path, body), status);
    expect(errors[0].message).toContain(words);
  });

  test('of a stream for an unknown job is a problem document', async () => {
    expect(await refusal(await service.get('/jobs/nothing/events'), 404)).toHaveLength(1);
  });

  test('of a misspelt format suggests the right one', async () => {
    const { job } = await service.pack(small);
    const [{ message }] = await refusal(await service.get(`${job.links.result}?format=simularum`), 422);
    expect(message).toContain('Did you mean "simularium"?');
  });
});

describe('without packing', () => {
  test('validate gives resolved counts and warnings', async () => {
    const recipe = boxOf(100, { ball: { radius: 1, count: 3, molarity: 1 / 6.022, colour: [1, 1, 1] } });
    expect(await (await service.post('/recipes/validate', recipe)).json()).toMatchObject({
      valid: true,
      errors: [],
      warnings: [{ path: '/objects/ball/colour' }, { code: 'amounts-added', severity: 'high' }],
      ingredients: [{ name: 'ball', compartment: 'space', region: 'interior', requested: 103 }],
    });
  });

  test('validate answers 200 for an invalid recipe', async () => {
    const response = await service.post('/recipes/validate', boxOf(9, { ball: { radius: 0 } }));
    expect(response.status).toBe(200);
    expect(await response.json()).toMatchObject({ valid: false, errors: [{ path: '/objects/ball/radius' }] });
  });

  test('migrate gives a recipe that the published schema accepts', async () => {
    const old = {
      recipe: { name: 'old', version: '1' },
      options: {
        boundingBox: [
          [0, 0, 0],
          [9, 9, 9],
        ],
        use_periodicity: true,
      },
      cytoplasme: { ingredients: { ball: { Type: 'SingleSphere', radii: [[1]], nbMol: 2, rotAxis: null } } },
    };
    const migrated = await (await service.post('/recipes/migrate', old)).json();
    const accepts = new Ajv({ allowUnionTypes: true, strictTypes: false }).compile(
      await service.json('/recipes/schema'),
    );
    expect(migrated).toMatchObject({
      format_version: '2.1',
      objects: { ball: { radius: 1 } },
      options: { use_periodicity: true },
    });
    expect(accepts(migrated)).toBe(true);
    expect(accepts({ ...migrated, objects: { ball: { radius: 1, color: null } } })).toBe(true);
    expect(accepts({ ...migrated, objects: { ball: { radius: -1 } } })).toBe(false);
  });
});

describe('the service', () => {
  test.each(['/healthz', '/readyz', '/docs', '/docs/static/swagger-ui-bundle.js'])(
    'answers %s',
    async (path) => {
      expect((await service.get(path)).status).toBe(200);
    },
  );

  test('matches openapi/openapi.json, which `npm run openapi` writes', async () => {
    expect(await service.json('/openapi.json')).toEqual(
      JSON.parse(readFileSync('openapi/openapi.json', 'utf8')),
    );
  });
});

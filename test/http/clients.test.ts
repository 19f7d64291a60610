import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { typesOf } from '@mesopack/openapi-generator';
import { Ajv } from 'ajv';
import { EventSource } from 'eventsource';
import { expect, test } from 'vitest';
import { recipeTypes } from '../../dist/scripts/recipe-types.js';
import { replicated, small } from '../faults/support.js';
import { example } from '../reactions/support.js';
import { eventually, form } from '../support/client.js';
import { sharedFolder, sharedService } from '../support/service.js';

const service = sharedService();
const document = JSON.parse(readFileSync('openapi/openapi.json', 'utf8'));

const node = (words, options) =>
  promisify(execFile)(process.execPath, words, options).catch((error) =>
    expect.fail(error.stdout + error.stderr),
  );

const CLIENT = `
import createClient from 'openapi-fetch';
import type { components, paths } from './api.js';

const client = createClient<paths>({ baseUrl: process.argv[2] });
const recipe: components['schemas']['Recipe'] = {
  name: 'balls',
  objects: { ball: { radius: 1 } },
  composition: { space: { regions: { interior: [{ object: 'ball', count: 12 }] } } },
};
const body = { recipe, config: { number_of_packings: 2 } };
let { data: job } = await client.POST('/recipes/pack', { params: { query: { seed: 7 } }, body });
if (!job) throw new Error('Refused');
const params = { path: { id: job.id } };
while (job && !job.finishedAt) job = (await client.GET('/jobs/{id}', { params })).data;
const placed: number | undefined = job?.summary.placed;
const { data: result } = await client.GET('/jobs/{id}/result', { params });
const position: number[] = typeof result === 'object' && 'ingredients' in result ? result.ingredients[0].positions[0] : [];
console.log(placed, position.length);
// @ts-expect-error A radius is a number.
export const wrong = () => client.POST('/recipes/pack', { body: { ...recipe, objects: { ball: { radius: true } } } });
`;

test('Redocly finds no error in the OpenAPI document, and every operation has an id', async () => {
  const env = { REDOCLY_TELEMETRY: 'off', REDOCLY_SUPPRESS_UPDATE_NOTICE: 'true' };
  const lint = ['node_modules/@redocly/cli/bin/cli.js', 'lint', '--format=json', 'openapi/openapi.json'];
  expect(JSON.parse((await node(lint, { env })).stdout).totals.errors).toBe(0);
  const ids = Object.values(document.paths).flatMap((path) =>
    Object.values(path).map(({ operationId }) => operationId),
  );
  expect(ids).not.toContain(undefined);
});

test('a client from openapi-typescript compiles, and runs a job', async () => {
  const cwd = sharedFolder();
  const compilerOptions = {
    strict: true,
    module: 'nodenext',
    lib: ['es2023', 'dom'],
    types: ['node'],
    skipLibCheck: true,
  };
  symlinkSync(resolve('node_modules'), join(cwd, 'node_modules'));
  const files = {
    'package.json': '{"type": "module"}',
    'tsconfig.json': JSON.stringify({ compilerOptions, files: ['main.ts'] }),
    'api.ts': await typesOf(structuredClone(document)),
    'main.ts': CLIENT,
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  await node([resolve('node_modules/typescript/bin/tsc')], { cwd });
  expect((await node(['main.js', service.url], { cwd, env: {} })).stdout).toBe('24 3\n');
});

test("the library's recipe types are those that `npm run openapi` writes", async () => {
  expect(readFileSync('src/library/recipe-schemas.ts', 'utf8')).toBe(await recipeTypes());
});

test('jobs and results of every kind are as the document says', async () => {
  const ajv = new Ajv({ strict: false, validateFormats: false }).addSchema(document, 'api');
  const faultsOf = (name, value) =>
    ajv.validate(`api#/components/schemas/${name}`, value) ? [] : ajv.errors;
  async function check(path, body, result) {
    const job = await service.until((await service.submit(path, body)).id);
    expect(faultsOf('Job', job)).toEqual([]);
    expect(Object.keys(document.components.schemas.Summary.properties)).toEqual(
      expect.arrayContaining(Object.keys(job.summary)),
    );
    expect(faultsOf(result, await service.json(job.links.result))).toEqual([]);
    return job;
  }
  const body = replicated(JSON.parse(readFileSync('examples/vesicles.json', 'utf8')), 2);
  expect([faultsOf('RecipeBody', body), faultsOf('RecipeBody', { name: 'a' }).length > 0]).toEqual([
    [],
    true,
  ]);
  await check('/recipes/pack', body, 'PackResult');
  const { id } = await check('/reactions', example('ethanol.csv'), 'ReactionsResult');
  const system = form([
    ['topology', 'a.top', example('ethanol.top')],
    ['coordinates', 'a.gro', example('ethanol.gro')],
  ]);
  await check(`/reactions/${id}/apply`, system, 'ApplyResult');
});

test('an EventSource gets the ending once, and then stops reconnecting', async () => {
  const { links } = await service.submit('/recipes/pack', small);
  const source = new EventSource(service.url + links.events);
  const ids = [];
  for (const event of ['progress', 'completed'])
    source.addEventListener(event, ({ lastEventId }) => ids.push(lastEventId));
  await eventually(() => source.readyState).toBe(source.CLOSED);
  expect(ids).toEqual([...ids.slice(1).map((_, index) => String(index + 1)), 'end']);
  const resumed = await service.get(links.events, { headers: { 'last-event-id': '1' } });
  expect(await resumed.text()).toMatch(/^event: completed\nid: end\n/);
});

test.each([
  [431, `GET /jobs HTTP/1.1\r\nHost: localhost\r\nCookie: ${'a'.repeat(20_000)}`],
  [400, 'GET /jobs HTTP/1.1\r\nHost localhost'],
  [417, 'POST /recipes/pack HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nExpect: more'],
])("Node's own %i is a problem document", async (status, head) => {
  const socket = connect(new URL(service.url).port, '127.0.0.1');
  await once(socket, 'connect');
  socket.write(`${head}\r\n\r\n`);
  const answer = await text(socket);
  expect(answer).toMatch(new RegExp(`^HTTP/1.1 ${status} .*content-type: application/problem\\+json`, 'is'));
  expect(JSON.parse(/\{.*\}/.exec(answer)[0])).toMatchObject({ status, errors: [{ path: '' }] });
});

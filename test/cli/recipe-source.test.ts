import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { join, relative } from 'node:path';
import { zipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { validateRecipe } from '../../src/cli/recipe/reading.js';
import { openRecipe } from '../../src/cli/recipe/source.js';
import { boxOf, bytesOf } from '../support/recipes.js';
import { BALLS, meshObject, tetrahedron, userFolder } from './support.js';

const MESH = tetrahedron(2);
const withMesh = (path, name = 'a.obj') => boxOf(30, { tetra: meshObject(path, name) });

/** Reads a recipe as the commands do. Paths are given, and come back, from the user's folder. */
async function read({ folder }, path, { assets = [], config, ...options } = {}) {
  const source = await openRecipe(join(folder, path), {
    ...options,
    assets: assets.map((asset) => join(folder, asset)),
    config: config && join(folder, config),
  });
  const { errors } = await validateRecipe(source, {});
  return {
    source,
    found: source.finder.found.map((asset) => relative(folder, asset.source)),
    errors: JSON.parse(JSON.stringify(errors.map(source.locate)).replaceAll(`${folder}/`, '')),
  };
}

test.each([
  ['at its path, before any namesake', '../meshes', ['meshes/a.obj', 'r/a.obj']],
  ['at a Windows path', '..\\meshes', ['meshes/a.obj']],
  ['by name below the recipe', '/home/somebody/meshes', ['r/x/y/A.OBJ']],
  ['by the longest ending of its path', 'github:geometries', ['r/db/geometries/a.obj', 'r/a.obj']],
])('an asset is found %s', async (_how, path, [right, wrong = 'unrelated']) => {
  const files = { 'r/recipe.json': withMesh(path), [right]: MESH, [wrong]: 'no mesh' };
  expect(await read(userFolder(files), 'r')).toMatchObject({ found: [right], errors: [] });
});

test('namesakes that differ are an error, which --assets settles', async () => {
  const space = userFolder({ 'r.json': withMesh('far'), 'x/a.obj': MESH, 'y/a.obj': tetrahedron(3) });
  expect((await read(space, 'r.json')).errors[0].message).toContain('any of x/a.obj, y/a.obj');
  expect((await read(space, 'r.json', { assets: ['y/a.obj'] })).errors).toEqual([]);
});

test('--assets takes a folder or a zip, and a fault in an asset points to its file', async () => {
  const zip = zipSync({ 'a.obj': bytesOf(MESH) });
  const space = userFolder({
    'r/r.json': withMesh('far'),
    'lib/a.obj': 'v 0 0 0\nv 1 x 0\n',
    'lib.zip': zip,
  });
  expect((await read(space, 'r')).errors[0].message).toContain('give its folder with --assets');
  expect((await read(space, 'r', { assets: ['lib'] })).errors).toMatchObject([
    { file: 'lib/a.obj', line: 2 },
  ]);
  expect((await read(space, 'r', { assets: ['lib.zip'] })).errors).toEqual([]);
});

test.each([
  ['..', 'private.json'],
  ['.hidden', 'private.json'],
  ['.', 'link.obj'],
])("a recipe cannot pull in %s/%s, which is none of its folder's", async (path, name) => {
  const space = userFolder({
    'r/r.json': withMesh(path, name),
    'private.json': MESH,
    'r/.hidden/private.json': MESH,
  });
  symlinkSync('../private.json', join(space.folder, 'r/link.obj'));
  const { found, errors } = await read(space, 'r/r.json');
  expect([found, errors[0].message]).toEqual([[], expect.stringContaining('is hidden or lies outside')]);
});

test('a remote asset is fetched only from an allowed host', async () => {
  let requests = 0;
  const server = createServer((_request, response) => response.end(MESH, () => requests++)).listen(
    0,
    '127.0.0.1',
  );
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  const host = `127.0.0.1:${server.address().port}`;
  const space = userFolder({ 'r.json': withMesh(`http://${host}/meshes`) });
  expect((await read(space, 'r.json')).errors[0].message).toContain('--asset-hosts');
  expect(requests).toBe(0);
  const { errors, source } = await read(space, 'r.json', { assetHosts: [host] });
  expect([errors, source.complete().assets[0].bytes]).toEqual([[], bytesOf(MESH)]);
});

test("a folder's recipe and config are told from its other files", async () => {
  const files = { 'f/cell.json': BALLS, 'f/run.json': { spacing: -1 }, 'f/old.json': { formatVersion: 1 } };
  expect((await read(userFolder(files), 'f')).errors).toMatchObject([
    { file: 'f/run.json', path: '/spacing' },
  ]);
  await expect(read(userFolder({ ...files, 'f/b.json': BALLS }), 'f')).rejects.toThrow('b.json, cell.json');
});

test('flags go into a config or an envelope without moving its lines, and answer for their own faults', async () => {
  const space = userFolder({
    'r.json': BALLS,
    'c.json': '{\n  // Fine.\n  "spacing": -1, // Not.\n}',
    'envelope.json': { recipe: BALLS, config: { number_of_packings: 1 } },
    'r.zip': zipSync({ 'recipe.json': bytesOf(BALLS), 'config.json': bytesOf({ spacing: -1 }) }),
  });
  const faults = async (path, options) => (await read(space, path, options)).errors;
  expect(await faults('r.json', { config: 'c.json', replicates: 2 })).toMatchObject([
    { file: 'c.json', line: 3, column: 3 },
  ]);
  expect(await faults('r.zip', { replicates: 2 })).toMatchObject([{ file: 'r.zip/config.json', line: 2 }]);
  expect(await faults('envelope.json', { replicates: 1e9 })).toEqual([
    { file: '--replicates', path: '', message: expect.stringContaining('Too many replicates') },
  ]);
  const { source } = await read(space, 'r.json', { densify: true });
  expect(JSON.parse(Buffer.from(source.named.config.bytes))).toEqual({ densify: true });
});

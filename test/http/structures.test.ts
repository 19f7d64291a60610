import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { pack } from '../../src/index.js';
import { userFolder } from '../cli/support.js';
import { form, refused } from '../support/client.js';
import { describeWithData } from '../support/data.js';
import { coil, dataFiles, pdbOf, structure } from '../support/molecules.js';
import { boxOf } from '../support/recipes.js';
import { useService } from '../support/service.js';

const PDB = pdbOf(coil(3000, 1));
const asked = [];
const wwpdb = createServer(({ url }, response) => {
  asked.push(url);
  response.writeHead(url === '/download/1ABC.cif.gz' ? 200 : 404).end(gzipSync(PDB));
}).listen(0, '127.0.0.1');
await once(wwpdb, 'listening');
afterAll(() => wwpdb.close());

const env = {
  NODE_OPTIONS: `--require "${fileURLToPath(new URL('wwpdb.cjs', import.meta.url))}"`,
  WWPDB: `http://127.0.0.1:${wwpdb.address().port}`,
};
const service = useService({ ...env, MESOPACK_ASSET_HOSTS: 'files.rcsb.org', MESOPACK_THREADS: 1 });
const byId = (id) => boxOf(200, { it: structure(undefined, { id }, { count: 3 }) });

test("an id is fetched from the wwPDB, and the result's zip packs again without it", async () => {
  const { job, result } = await service.pack(byId('1abc'));
  expect([result.ingredients[0].atoms, asked.splice(0)]).toEqual([3000, ['/download/1ABC.cif.gz']]);
  const zip = await (await service.get(`${job.links.result}?format=zip`)).arrayBuffer();
  expect(JSON.parse(Buffer.from(await (await pack(zip)).toBytes('json')))).toEqual(result);
  expect(await refused(service.post('/recipes/pack', byId('9zzz')), 422)).toMatch(
    /9ZZZ.*files.rcsb.org answered 404/,
  );
});

test.each(['2XYZ.pdb', 'folder/2xyz.CIF.gz', 'pdb2xyz.ent'])(
  'an upload named %s serves for its id',
  async (name) => {
    asked.length = 0;
    const { result } = await service.pack(
      form([
        ['recipe', 'r.json', byId('2xYz')],
        ['assets', name, PDB],
      ]),
    );
    expect([result.ingredients[0].atoms, asked]).toEqual([3000, []]);
  },
);

test('the command line finds an id beside the recipe, and fetches only from a host that it is given', async () => {
  const { run } = userFolder({
    'near.json': byId('2xyz'),
    'pdb/2XYZ.pdb': PDB,
    '2xyz.itp': '',
    'far.json': byId('1abc'),
  });
  expect((await run('pack near.json -f gro,mesoscale', { env })).stdout).toMatch(
    /near.gro\n.*near.mesoscale.zip/,
  );
  expect((await run('pack far.json', { env })).stderr).toMatch(
    /files.rcsb.org is not in MESOPACK_ASSET_HOSTS/,
  );
  expect((await run('pack far.json --asset-hosts files.rcsb.org', { env })).status).toBe(0);
});

test('a job keeps a structure once, however many copies, entries and replicates it has', async () => {
  const objects = { a: structure('a.pdb', {}, { count: 20 }), b: structure('a.pdb', {}, { count: 20 }) };
  const body = form([
    ['recipe', 'r.json', boxOf(400, objects, { options: { number_of_packings: 3 } })],
    ['assets', 'a.pdb', PDB],
  ]);
  const { job } = await service.pack(body);
  const folder = join(service.data, 'jobs', job.id);
  const stored = readdirSync(folder)
    .filter((name) => name.endsWith('.bin'))
    .reduce((bytes, name) => bytes + statSync(join(folder, name)).size, 0);
  expect(stored).toBeLessThan(1.5 * PDB.length);
  const gro = await (await service.get(`${job.links.result}?format=gro&replicate=2`)).text();
  expect(gro.split('\n')[1]).toBe('120000');
});

describeWithData('the example that names ids', () => {
  test('packs with those files beside it', async () => {
    const assets = dataFiles('structures/1bxn.pdb.gz', 'structures/3cf3.pdb.gz', 'structures/1crn.cif.gz');
    const { replicates, warnings } = await pack(readFileSync('examples/wwpdb/crowded.json'), {
      assets,
      seed: 1,
    });
    expect([warnings, replicates[0].ingredients.map(({ atoms }) => atoms)]).toEqual([
      [],
      [36_288, 34_278, 327],
    ]);
    expect(replicates[0].placed).toBe(replicates[0].requested);
  });
});

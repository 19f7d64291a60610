import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { beforeAll, describe, expect, test } from 'vitest';
import { RecipeCollection } from '../../src/reactions/index.js';
import { form } from '../support/client.js';
import { describeWithGromacs } from '../support/gromacs.js';
import { useService } from '../support/service.js';
import {
  applyByCommand,
  BREAK_CSV,
  forceFieldIn,
  molecule,
  topologyWith,
  unzipped,
} from './includes-support.js';
import { csvOf, example, HEADER, termsIn } from './support.js';

describe('reactions over HTTP', () => {
  const service = useService({ MESOPACK_THREADS: '1' });
  const finish = async (path, body) => service.until((await service.submit(path, body)).id);
  const download = (job, query) => service.get(`${job.links.result}?${query}`);
  const system = (...more) =>
    form([
      ['topology', 'a.top', example('ethanol.top')],
      ['coordinates', 'a.gro', example('ethanol.gro')],
      ...more,
    ]);
  const choosing = (index) => system(['reaction', '', index]);
  let job = null;

  async function expectProblem(request, status, fault) {
    const response = await request;
    expect([response.status, response.headers.get('content-type')]).toEqual([
      status,
      expect.stringContaining('problem+json'),
    ]);
    expect((await response.json()).errors[0]).toMatchObject(fault);
  }

  beforeAll(async () => {
    job = await finish('/reactions', form([['file', 'run/ethanol.csv', example('ethanol.csv')]]));
  });

  test('a CSV is analysed from a form or from the plain body', async () => {
    expect(job).toMatchObject({
      kind: 'reactions',
      name: 'ethanol',
      state: 'completed',
      warnings: [],
      summary: { rows: 6, reactions: 5, picked: 1 },
    });
    const result = await service.json(job.links.result);
    expect(result.reactions[1]).toEqual({
      rows: [1],
      name: '(1-based top IDs) 1⚡5 ',
      picked: true,
      steps: [{ type: 'Break', atom_ix_1: 0, atom_ix_2: 4 }, { type: 'Relax' }],
      vmdSelection: 'index 0 4',
      probability: expect.closeTo(0.0703 / 0.08567932, 12),
    });
    const response = await service.post('/reactions', example('ethanol.csv'));
    const { id, links } = await response.json();
    expect([response.status, response.headers.get('location')]).toEqual([202, links.self]);
    expect(await service.json((await service.until(id)).links.result)).toEqual(result);
  });

  test('the CSV and the plots are those of the library', async () => {
    const { collection, picked } = RecipeCollection.fromCsv(example('ethanol.csv'));
    collection.aggregateReactions();
    expect(await (await download(job, 'format=csv')).text()).toBe(collection.toCsv(picked));
    for (const [format, type] of [
      ['svg', 'image/svg+xml'],
      ['png', 'image/png'],
    ]) {
      const response = await download(job, `format=${format}&highlightReaction=1&highlightTime=12.5`);
      const expected = await collection.plot({ format, highlightRecipe: picked, highlightTime: 12.5 });
      expect(response.headers.get('content-type')).toBe(type);
      expect(Buffer.from(await response.arrayBuffer()).equals(expected)).toBe(true);
    }
    await expectProblem(download(job, 'format=svg&highlightReaction=5'), 422, { path: '/highlightReaction' });
    await expectProblem(download(job, 'format=csv&highlightTime=1'), 422, { path: '/highlightTime' });
    await expectProblem(download(job, 'format=top'), 422, { path: '/format' });
  });

  test.each([5, 300])(
    'a narrow plot of %i reactions fits a phone, and still names the likeliest',
    async (count) => {
      const rows = Array.from(
        { length: count },
        (_, row) => `${row},False,"Break(atom_ix_1=${row}, atom_ix_2=900)","[(0, 1)]",[${400 - row}]`,
      );
      const job = await service.until((await service.submit('/reactions', HEADER + rows.join('\n'))).id);
      const svg = await (await download(job, 'format=svg&narrow=true')).text();
      expect(Number(/ width="(\d+)"/.exec(svg)[1])).toBeLessThan(370);
      expect(svg).toMatch(/>#0 +1⚡901/);
    },
  );

  test('what is no reaction CSV is refused at once, and bad rows fail the job', async () => {
    await expectProblem(service.post('/reactions', 'hello'), 400, {
      message: expect.stringContaining('header'),
    });
    const failed = await finish('/reactions', csvOf(['Fly()'], ['Relax()'], ['', '[(2, 1)]']));
    expect(failed).toMatchObject({
      state: 'failed',
      error: {
        status: 422,
        errors: [
          { line: 2, column: 10 },
          { line: 4, column: 14 },
        ],
      },
    });
    await expectProblem(service.get(`/reactions/${failed.id}/windows`), 409, {});
  });

  test('windows are paged', async () => {
    expect(await service.json(`/reactions/${job.id}/windows?offset=1&limit=2`)).toEqual({
      total: 10,
      borders: [4, 10, 12],
      rateWindows: [
        [2.1e-5, 1.8e-4, 3.5e-6, 8e-9],
        [6.4e-5, 7.5e-4, 3.5e-6, 8e-9],
      ],
      recipeWindows: [
        [0, 1, 2, 3],
        [0, 1, 2, 3],
      ],
    });
    expect(await service.json(`/reactions/${job.id}/windows?offset=99`)).toEqual({
      total: 10,
      borders: [],
      rateWindows: [],
      recipeWindows: [],
    });
  });

  test('nested spans, whose windows list 400 million rates, are served by the page', async () => {
    const size = 20_000;
    const spans = Array.from({ length: size }, (_, index) => `(${index}, ${2 * size - index})`);
    const { id } = await finish('/reactions', csvOf(['', `[${spans}]`, `[${spans.map(() => 1)}]`]));
    const page = await service.json(`/reactions/${id}/windows?offset=${size - 2}&limit=3`);
    expect([page.total, ...page.rateWindows.map(({ length }) => length)]).toEqual([
      2 * size - 1,
      size - 1,
      size,
      size - 1,
    ]);
    await expectProblem(service.get(`/reactions/${id}/windows?limit=40000`), 422, { path: '/limit' });
  });

  test('a selection is that of the library', async () => {
    const select = (body) => service.post(`/reactions/${job.id}/select`, body);
    const { collection } = RecipeCollection.fromCsv(example('ethanol.csv'));
    collection.aggregateReactions();
    for (const options of [
      { algorithm: 'multi_rfkmc', count: 3 },
      { algorithm: 'extrande', tauScale: 0.01 },
      { algorithm: 'frm' },
    ]) {
      const { recipe: _recipe, meanRates: _rates, ...step } = collection.select({ ...options, seed: 7 });
      expect(await (await select({ ...options, seed: 7 })).json()).toEqual(step);
    }
    expect(await (await select()).json()).toMatchObject({ accepted: true, seed: expect.any(Number) });
    expect(await (await select({ count: 2 })).json()).toMatchObject({ warnings: [{ path: '/count' }] });
    await expectProblem(select({ algorithm: 'rf_kmc' }), 422, {
      message: expect.stringContaining('Did you mean "rfkmc"'),
    });
    await expectProblem(select({ tau_scale: 2 }), 422, { path: '/tau_scale' });
    await expectProblem(select({ seed: true }), 422, { path: '/seed' });
    await expectProblem(select('{"seed": '), 400, { line: 1 });
  });

  test('the picked reaction is applied, and downloaded in each format', async () => {
    const applied = await finish(`/reactions/${job.id}/apply`, system());
    expect(applied).toMatchObject({
      kind: 'apply',
      state: 'completed',
      summary: { source: job.id, reaction: 1, radicals: [1, 5] },
    });
    const zip = unzipSync(new Uint8Array(await (await download(applied, 'format=zip')).arrayBuffer()));
    expect(Object.keys(zip).sort()).toEqual([
      'changes.json',
      'minimise.mdp',
      'product.gro',
      'product.top',
      'relax.mdp',
      'relax.sh',
    ]);
    for (const [format, file] of [
      ['json', 'changes.json'],
      ['top', 'product.top'],
      ['gro', 'product.gro'],
    ])
      expect(await (await download(applied, `format=${format}`)).text()).toBe(strFromU8(zip[file]));
    expect(termsIn(strFromU8(zip['product.top']), ['bonds'])).toEqual(
      termsIn(example('ethanol.top'), ['bonds']).filter((bond) => bond !== 'bonds 1-5'),
    );
    await expectProblem(service.get(`/reactions/${applied.id}/windows`), 404, {});
  });

  test('another reaction can be chosen, and includes can come as a zip', async () => {
    const body = form([
      ['topology', 'a.top', '#include "all.itp"'],
      ['coordinates', 'a.gro', example('ethanol.gro')],
      ['includes', 'parts.zip', zipSync({ 'all.itp': strToU8(example('ethanol.top')) })],
    ]);
    body.append('reaction', '4');
    const { links } = await finish(`/reactions/${job.id}/apply`, body);
    expect(await service.json(links.result)).toMatchObject({
      reaction: 4,
      time: 14,
      moved: [{ id: 9, to: [1.79, 1.5, 1.5] }],
      changedFiles: ['product.gro', 'all.itp'],
    });
  });

  test('of a zip of includes, only what the topology reads is unpacked', async () => {
    const zip = zipSync(
      { 'spare.itp': new Uint8Array(20 * 2 ** 20), 'all.itp': strToU8(example('ethanol.top')) },
      { level: 1 },
    );
    // Unpacking spare.itp would now fail.
    zip.fill(0xff, 2000, 3000);
    const including = (name) =>
      form([
        ['topology', 'a.top', `#include "${name}"`],
        ['coordinates', 'a.gro', example('ethanol.gro')],
        ['includes', 'parts.zip', zip],
      ]);
    const { id, state, warnings } = await finish(`/reactions/${job.id}/apply`, including('all.itp'));
    expect(state).toBe('completed');
    expect(warnings).toContainEqual(expect.objectContaining({ file: 'spare.itp' }));
    expect(statSync(join(service.data, 'jobs', id, 'input.bin')).size).toBeLessThan(2 * zip.length);

    const { error } = await finish(`/reactions/${job.id}/apply`, including('spare.itp'));
    expect(error.errors).toMatchObject([
      { file: 'spare.itp', message: expect.stringContaining('zip cannot be read') },
    ]);
  });

  test('a zip within a zip of includes stays closed, and a warning says that it is left out', async () => {
    const inner = zipSync({ 'a.itp': strToU8('') });
    const body = system(['includes', 'outer.zip', zipSync({ 'inner.zip': inner })]);
    const { state, warnings } = await finish(`/reactions/${job.id}/apply`, body);
    expect(state).toBe('completed');
    expect(warnings).toMatchObject([
      { file: 'inner.zip', message: expect.stringContaining('Nothing includes') },
      { message: expect.stringContaining('force field was not given') },
    ]);
  });

  test('a reaction that cannot be applied is refused as early as it can be', async () => {
    const { id, warnings } = await finish(
      '/reactions',
      csvOf(['<1,f>'], ['<kimmdy.recipe.Place object at 0x7f>'], ['Break(0, 7)']),
    );
    const path = `/reactions/${id}/apply`;
    expect(warnings).toMatchObject([{ line: 3 }]);
    const refusals = [
      [system(), /No row/],
      [choosing('0'), /replayed/],
      [choosing('1'), /did not save/],
      [choosing('3'), /no reaction 3/],
      [choosing('x'), /whole number/],
      ['text', /multipart/],
    ];
    for (const [body, message] of refusals)
      await expectProblem(service.post(path, body), 422, { message: expect.stringMatching(message) });
    expect((await finish(path, choosing('2'))).error).toMatchObject({
      status: 422,
      detail: expect.stringMatching(/Step 1.*no bond/),
    });
  });

  describeWithGromacs('includes', () => {
    test('those in GMXLIB are read but neither copied nor changed, also through a service', () => {
      const files = {
        'run/t.top': topologyWith('own.ff', 'e.itp'),
        'lib/e.itp': molecule,
        ...forceFieldIn('lib/own.ff/'),
      };
      const [local, remote] = [[], ['--server', service.url]].map((words) =>
        applyByCommand(files, [...words, '--time', '7'], { GMXLIB: 'lib' }),
      );
      expect(Object.keys(local.files).filter((path) => path.endsWith('.itp'))).toEqual([]);
      expect(local.topology).toMatch(/Reactive 1\n$/);
      expect(String(local.files['relax.mdp'])).toMatch(/tinit += 7\n/);
      expect(remote).toEqual(local);
    });

    test("the service reads a zip of the force field's folder, and no path of its own", async () => {
      const { id } = await service.until((await service.submit('/reactions', BREAK_CSV)).id);
      async function productOf(...includes) {
        const educt = [
          ['topology', 't.top', example('ethanol.top')],
          ['coordinates', 'c.gro', example('ethanol.gro')],
        ];
        const job = await service.until(
          (await service.submit(`/reactions/${id}/apply`, form([...educt, ...includes]))).id,
        );
        const zip = await (await service.get(`${job.links.result}?format=zip`)).arrayBuffer();
        return { files: unzipped(new Uint8Array(zip)), warnings: job.warnings };
      }
      const product = await productOf(['includes', 'ff.zip', zipSync(forceFieldIn('amber99sb-ildn.ff/'))]);
      expect(product.warnings).toEqual([]);
      expect(Object.keys(product.files)).toEqual(
        expect.arrayContaining(['relax.top', 'amber99sb-ildn.ff/aminoacids.rtp']),
      );
      expect((await productOf()).warnings).toMatchObject([
        { message: expect.stringContaining('force field was not given') },
      ]);
    });
  });

  test('a long analysis reports its progress, and stops when it is cancelled', async () => {
    const { id } = await service.submit(
      '/reactions',
      HEADER + '0,,"Break(1, 2)","[(0, 1)]",[1]\n'.repeat(2_000_000),
    );
    const running = await service.until(id, ({ progress }) => progress.fraction > 0);
    expect(running).toMatchObject({ state: 'running', progress: { stage: 'analyse' } });
    expect((await service.post(`/jobs/${id}/cancel`)).status).toBe(200);
    // The only thread answers this after it has left the analysis, which by then would have stored a result.
    expect((await service.get(`/reactions/${job.id}/windows`)).status).toBe(200);
    expect(() => readFileSync(join(service.data, 'jobs', id, 'result-0.bin'))).toThrow(/ENOENT/);
  });
});

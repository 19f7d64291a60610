import { gzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { pack } from '../../src/index.js';
import { userFolder } from '../cli/support.js';
import {
  ASSETS as assets,
  ROD,
  SERIALIZED,
  TABLE,
  WORKBOOK,
  XML,
  zipOf,
} from '../recipe/dialects/support.js';
import { form } from '../support/client.js';
import { sharedService } from '../support/service.js';
import { describeInBrowser, drop, expectText } from '../web/support.js';

const config = { compartments: { vesicle: { radius: 300 } } };
/** Neighbours ask for different counts, so that the page's verdict on one cannot pass for that on the next. */
const FILES = [
  ['proteins.csv', TABLE, 'recipe.csv', config],
  ['pod.xml', XML, 'recipe.xml', {}],
  ['proteins.xlsx', WORKBOOK, 'recipe.csv', config],
  ['dish.json.gz', gzipSync(JSON.stringify(SERIALIZED)), 'recipe.json', {}],
];
const service = sharedService();
const jsonOf = async (result) => JSON.parse(Buffer.from(await result.toBytes('json')));

const packings = {};
function packedOnce(name, content, settings) {
  packings[name] ??= pack(content, { assets, config: settings, seed: 1 });
  return packings[name];
}

describe.each(FILES)('%s', (name, content, zippedName, settings) => {
  test('packs the same through the library, a zip of its folder, its own zip and HTTP', async () => {
    const result = await packedOnce(name, content, settings);
    const expected = await jsonOf(result);
    const folder = zipOf({
      [name]: content,
      'settings.json': JSON.stringify({ densify: false, ...settings }),
      ...assets,
    });
    expect(await jsonOf(await pack(folder, { seed: 1 }))).toEqual(expected);
    const own = await result.toBytes('zip');
    expect(Object.keys(unzipSync(own))).toContain(zippedName);
    expect(await jsonOf(await pack(own))).toEqual(expected);

    const uploads = Object.entries(assets).map((asset) => ['assets', ...asset]);
    const served = await service.pack(
      form([['recipe', name, content], ['config', 'c.json', settings], ...uploads]),
    );
    expect(served.result).toEqual(expected);
    expect(served.job.warnings.map(({ code, severity }) => [code, severity])).toEqual(
      result.warnings.map(({ code, severity }) => [code, severity]),
    );
  });
});

test('the command line packs a table with its structures beside it, and takes shapes from a flag', async () => {
  const { run, read } = userFolder({
    'cell/proteins.csv': TABLE,
    'cell/pdb/rod.pdb': ROD,
    'cell/old.json': { formatVersion: 1 },
  });
  const { status, stderr } = await run('pack cell --compartment vesicle=400 -o out.json');
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/^cell\/proteins.csv:1: warning: There is no box[^\n]*\n$/),
  ]);
  expect(JSON.parse(read('out.json')).compartments).toMatchObject([{ name: 'vesicle', radius: 400 }]);
  expect((await run('validate cell/proteins.csv --compartment vesicel=400')).stderr).toContain(
    '--compartment: error: There is no compartment "vesicel". Did you mean "vesicle"?',
  );
});

test('the command line migrates a workbook', async () => {
  const { stdout } = await userFolder({ 'a.xlsx': WORKBOOK, 'rod.pdb': ROD }).run('migrate a.xlsx');
  expect(JSON.parse(stdout)).toMatchObject({
    format_version: '2.1',
    objects: { porin: { type: 'structure' } },
  });
});

describeInBrowser('the page', (visit) => {
  test('keeps the later of two drops, though the first takes longer to read', async () => {
    const page = await visit(service.url);
    await drop(page, { 'proteins.xlsx': WORKBOOK, ...assets });
    await drop(page, { 'pod.xml': XML, ...assets });
    const { replicates } = await packedOnce('pod.xml', XML, {});
    const bodies = replicates[0].ingredients.reduce((sum, { requested }) => sum + requested, 0);
    await expectText(page.locator('.verdict')).toContain(`Ready: ${bodies.toLocaleString('en')} to place`);
  });

  test('opens each dialect in its editor', async () => {
    const page = await visit(service.url);
    for (const [name, content, , settings] of FILES) {
      const { replicates } = await packedOnce(name, content, settings);
      const bodies = replicates[0].ingredients.reduce((sum, { requested }) => sum + requested, 0);
      await drop(page, { [name]: content, 'config.json': settings, ...assets });
      await expectText(page.locator('.verdict')).toContain(`Ready: ${bodies.toLocaleString('en')} to place`);
    }
  });
});

import { spawnSync } from 'node:child_process';
import { readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { chooseOutputs, perReplicate } from '../../src/cli/pack/outputs.js';
import { PACKING_FORMATS } from '../../src/export/formats.js';
import { describeIf } from '../support/data.js';
import { boxOf, equalSpheres, packed } from '../support/recipes.js';
import { CLI } from '../support/service.js';
import { BALLS, ENDLESS, userFolder } from './support.js';

test('a recipe is packed into out/, and the table shows what fell short', async () => {
  const recipe = boxOf(10, { big: { radius: 4, count: 50 }, small: { radius: 0.1, count: 1200 } });
  const { run, read, list } = userFolder({ 'tight.json': recipe });
  const { status, stdout, stderr } = await run('pack tight.json --seed 5 --threads 2');
  const { text, named } = await packed(recipe, { seed: 5 });
  const { placed } = named.big;
  expect(status).toBe(0);
  expect(read('out/tight.json').toString()).toBe(text);
  expect(stdout).toMatch(new RegExp(`\nbig +space +interior +${placed} +50 +${50 - placed} short\n`));
  expect(stdout).toMatch(/\nsmall +space +interior +1,200 +1,200\ntotal .* 1,250 /);
  expect(stderr).toMatch(/^tight\.json.*: warning: .* of 50 /);
  expect(list('.tmp')).toEqual([]);
});

test("cellPACK's flags work, flags override the config, and a zip repeats its replicate", async () => {
  const config = { randomness_seed: 40, number_of_packings: 5, densify: true, out: 'elsewhere' };
  const { run, read, list } = userFolder({ 'r.json': BALLS, 'c.json': config });
  const summary = JSON.parse(
    (await run('pack -r r.json -c c.json -n 2 --no-densify -f json,zip -o runs --json')).stdout,
  );
  expect(summary).toMatchObject({
    seed: 40,
    placed: 40,
    replicates: [{ seed: 40, placed: 20 }, { seed: 41 }],
  });
  expect(summary.files[3]).toEqual({ path: 'runs/r-1.zip', format: 'zip', replicate: 1 });
  expect(list()).toEqual(['.tmp', 'c.json', 'r.json', 'runs']);
  const again = await run('pack - -o -', { input: read('runs/r-1.zip') });
  expect(again.stdout).toBe(read('runs/r-1.json').toString());
  expect(again.stderr).toContain('Packed test, seed 41');
});

test('a table is reported by the name of its file, which its result does not hold', async () => {
  const { run } = userFolder({ 'cargo.csv': 'name,radius,count\nball,5,2\n' });
  const { stdout, stderr } = await run('pack cargo.csv -s 1 -j 1 -o -');
  expect(stderr).toContain('Packed cargo, seed 1');
  expect(stdout).not.toContain('cargo');
});

test('names choose no path and reach no terminal, and a refused format does not cost the others', async () => {
  const options = { image_export_options: { voxel_size: [0.001, 0.001, 0.001] } };
  const objects = { 'a\x1b[2J\n\x9b\u202e': { radius: 1, count: 2, '\x1b]0;key\x07': 1 } };
  const { run, list } = userFolder({ 'r.json': boxOf(30, objects, { name: '../../\x1bc', options }) });
  const { status, stdout, stderr } = await run('pack r.json -f ome-tiff,csv');
  expect([status, list('out'), list()]).toEqual([2, ['r.csv'], ['.tmp', 'out', 'r.json']]);
  expect(stdout).toContain('\na\\u001b[2J\\u000a\\u009b\\u202e  space');
  expect(stderr).toMatch(/warning: .*\\u001b\]0;key.*\n.*error: .*voxel/);
  expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Cf}]/u);
});

test('refused input exits with 2 and writes nothing', async () => {
  const { run, list } = userFolder({ 'in/r.json': boxOf(30, { ball: { radius: -1, count: 2 } }) });
  const { status, stdout, stderr } = await run('pack in --json');
  expect([status, list()]).toEqual([2, ['.tmp', 'in']]);
  expect(stderr).toMatch(/^in\/r\.json:18:7: error: .* \[\/objects\/ball\/radius\]\n$/);
  expect(JSON.parse(stdout).errors).toMatchObject([{ file: 'in/r.json', line: 18, column: 7 }]);
});

test.each([
  ['pack', 'Name a recipe'],
  ['pack absent.json', 'absent.json: no such file'],
  ['pack r.json -o link.json', 'link.json is an input'],
  ['pack r.json -o r.json/a.csv', 'r.json is not a folder'],
  ['pack r.json --seed 1.5', 'whole number'],
  ['pack r.json --api-key k', 'needs --server'],
  ['pack r.json --threads 2 --server localhost:3000', 'no effect with --server'],
])('"%s" exits with 1 before any work', async (words, message) => {
  const { run, folder } = userFolder({ 'r.json': ENDLESS });
  symlinkSync('r.json', join(folder, 'link.json'));
  expect(await run(words)).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(message) });
});

test('an output takes its format from its ending, and replicates are numbered before that', async () => {
  const chosen = async (output, format) =>
    (await chooseOutputs({ output, format }, 'stem'))
      .flatMap((file) => perReplicate(file, 2))
      .map((file) => `${file.format} ${file.path}`);
  expect(await chosen(['a.cellpack.json', 'b.HTML'])).toEqual([
    'cellpack a-0.cellpack.json',
    'cellpack a-1.cellpack.json',
    'report b.HTML',
  ]);
  expect(await chosen(['a.json'], ['analysis'])).toEqual(['analysis a.json']);
  expect(await chosen(['v1.0/', 'b.html'], ['analysis'])).toEqual([
    'analysis v1.0/stem.analysis.json',
    'report b.html',
  ]);
  await expect(chosen(['a.json'], ['csv', 'cif'])).rejects.toThrow('need a folder');
  await expect(chosen(['a.xyz'])).rejects.toThrow('names no format');
  await expect(chosen(undefined, ['simularum'])).rejects.toThrow('"simularium"');
  await expect(chosen(['-'])).rejects.toThrow('cannot hold 2 replicates');
});

test('Ctrl-C stops a packing and leaves nothing behind', async () => {
  const { start, list, folder } = userFolder({ 'r.json': { ...ENDLESS, ...equalSpheres(30_000, 0.33) } });
  const { child, ended } = start('pack r.json');
  const scratch = () => readdirSync(join(folder, '.tmp'), { recursive: true }).join();
  await expect.poll(scratch, { timeout: 60_000 }).toContain('result-0');
  child.kill('SIGINT');
  expect(await ended).toEqual({ status: 130, stdout: '', stderr: 'mesopack: Stopped.\n' });
  expect([list(), list('.tmp')]).toEqual([['.tmp', 'r.json'], []]);
});

test('the help lists every format with its ending, and the exit codes', async () => {
  const { stdout } = await userFolder().run('help pack');
  for (const [name, { extension }] of Object.entries(PACKING_FORMATS))
    expect(stdout).toMatch(new RegExp(`\n  ${name} +\\.${extension} `));
  expect(stdout).toContain('Exit codes');
});

const hasScript = /util-linux/.test(spawnSync('script', ['--version']).stdout);

describeIf(hasScript, "util-linux's script", 'on a terminal', () => {
  test('a bar that fits the window is redrawn, and cleared before the table', () => {
    const { folder } = userFolder({ 'r.json': BALLS });
    const command = `stty cols 24; "${process.execPath}" "${CLI.join('" "')}" pack r.json -j 1`;
    const { stdout } = spawnSync('script', ['-qec', command, '/dev/null'], {
      cwd: folder,
      env: { PATH: process.env.PATH, TERM: 'xterm' },
      encoding: 'utf8',
    });
    const [, ...frames] = stdout.split('\r\x1b[2K');
    expect(frames.pop()).toMatch(/^Packed test/);
    expect(frames[0]).toMatch(/^░+ +0% +prepare/);
    expect(Math.max(...frames.map((frame) => frame.length))).toBe(23);
  });
});

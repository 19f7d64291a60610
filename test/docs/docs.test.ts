import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { describeIf } from '../support/data.js';
import { boxOf } from '../support/recipes.js';
import { sharedService } from '../support/service.js';
import { blocksOf, isRunnable, isWholeRecipe } from './blocks.js';
import { pathOfTool, ROOT, runPage } from './run-page.js';

const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith('.md'))
  .map((page) => [page, readFileSync(join(ROOT, page), 'utf8')]);
const withExamples = pages.filter(([, markdown]) =>
  blocksOf(markdown).some((block) => isRunnable(block) || isWholeRecipe(block)),
);

/** As GitHub makes them from the headings. */
const anchorsOf = (markdown) =>
  Array.from(markdown.matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(pages)('every link and picture of %s is there', (page, markdown) => {
  const broken = Array.from(markdown.matchAll(/\]\((?!https:)([^)\s]+)\)/g), ([, link]) => link).filter(
    (link) => {
      const [file, anchor] = link.split('#');
      const path = file ? join(ROOT, dirname(page), file) : join(ROOT, page);
      return !existsSync(path) || (anchor && !anchorsOf(readFileSync(path, 'utf8')).includes(anchor));
    },
  );
  expect(broken).toEqual([]);
});

const block = (language, code, marker) =>
  `${marker ? `<!-- ${marker} -->\n` : ''}\`\`\`${language}\n${code}\n\`\`\`\n`;

const hasTools =
  ['bash', 'curl', 'jq', 'gmx'].every(pathOfTool) &&
  spawnSync('/usr/bin/python3', ['-c', 'import numpy']).status === 0;

describeIf(hasTools, 'bash, curl, jq, gmx and python3-numpy', 'the examples in the docs', () => {
  const service = sharedService();

  test.each(withExamples)('%s runs as it is written', (_page, markdown) =>
    expect(runPage(markdown, service.url)).resolves.toBeUndefined(),
  );

  test.each([
    ['a command that fails before the last', block('sh', 'false\ntrue')],
    ['a failure in a pipe', block('bash', 'false | cat')],
    ['an HTTP error that the shell swallows', block('sh', 'echo "$(curl -s localhost:3000/nowhere)"')],
    ['an HTTP error that a script ignores', block('js', "await fetch('http://localhost:3000/nowhere');")],
    ['a script that throws', block('js', "throw new Error('no');")],
    ['an early exit', block('sh', 'exit 0')],
    ['an invalid recipe', block('json', JSON.stringify(boxOf(10, { ball: { radius: -1, count: 1 } })))],
    [
      'a recipe with a warning',
      block('json', JSON.stringify(boxOf(10, { ball: { radius: 1, count: 1, colr: 1 } }))),
    ],
    ['a block that should fail and does not', block('sh', 'true', 'fails: it shows an error')],
  ])('a page fails on %s', (_case, faulty) =>
    expect(runPage(`${block('sh', 'true')}\n${faulty}`, service.url)).rejects.toThrow(
      /block at line [56] failed/,
    ),
  );

  test('blocks share variables and files, and markers are obeyed', async () => {
    const page = [
      block('sh', 'WORD=kept'),
      block('text', 'kept', 'file: notes/word.txt'),
      block('sh', 'exit 1', 'not run: it installs'),
      block('sh', 'curl localhost:3000/nowhere', 'fails: there is no such route'),
      block('sh', 'test "$(cat notes/word.txt)" = "$WORD"'),
    ];
    await expect(runPage(page.join('\n'), service.url)).resolves.toBeUndefined();
  });

  test('a misspelt marker, or another address than the service, stops a page before it runs', async () => {
    await expect(runPage(block('sh', 'true', 'skip'), service.url)).rejects.toThrow(
      'expected "not run: why"',
    );
    await expect(runPage(block('sh', 'echo http://localhost:1'), service.url)).rejects.toThrow('Mark it');
  });
});

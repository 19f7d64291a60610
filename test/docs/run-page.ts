import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CLI, temporaryFolder } from '../support/service.js';
import { blocksOf, isRunnable, isWholeRecipe } from './blocks.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const WRITTEN_ADDRESS = /(localhost|127\.0\.0\.1):3000/g;
const LONGEST_MS = 100_000;

export const pathOfTool = (name) =>
  spawnSync('sh', ['-c', `command -v ${name}`], { encoding: 'utf8' }).stdout?.trim();

const CURL = pathOfTool('curl');

const quoted = (text) => `'${text.replaceAll("'", `'\\''`)}'`;

/**
 * Runs a page's blocks in order, as one bash session in a scratch folder that has `examples/`, the command and the
 * library. Throws, with the block's line and the output, at the first one that fails.
 */
export async function runPage(markdown, serviceUrl) {
  const blocks = blocksOf(markdown);
  const folder = temporaryFolder();
  const put = (path, content) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content, { mode: 0o755 });
    return quoted(join(folder, path));
  };
  try {
    furnish(folder, put);
    const steps = blocks.flatMap((block) => stepsOf(block, new URL(serviceUrl).host, put));
    put('page.sh', ['set -eo pipefail', ...steps, 'echo end > "$PAGE/line"'].join('\n'));
    const output = await runSession(folder);
    const line = readFileSync(join(folder, 'line'), 'utf8').trim();
    if (line !== 'end') throw new Error(`The block at line ${line} failed:\n${output.slice(-3000)}`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** HTTP errors leave a mark, since `echo $(curl …)` and a bare `fetch` would swallow them. */
function furnish(folder, put) {
  cpSync(join(ROOT, 'examples'), join(folder, 'work/examples'), { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/mesopack'));
  put('line', '0');
  put('bin/mesopack', `#!/bin/sh\nexec ${[process.execPath, ...CLI].map(quoted).join(' ')} "$@"\n`);
  // Debian's, which has NumPy, whichever comes first on the path.
  put('bin/python3', '#!/bin/sh\nexec /usr/bin/python3 "$@"\n');
  put(
    'bin/curl',
    `#!/bin/sh\n${CURL} --fail -sS --noproxy '*' "$@" || { : > "$PAGE/http-error"; exit 22; }\n`,
  );
  put(
    'watch-fetch.mjs',
    `import { writeFileSync } from 'node:fs';
    const { fetch } = globalThis;
    globalThis.fetch = async (...request) => {
      const response = await fetch(...request);
      if (response.status >= 400) {
        console.error(response.url, 'answered', response.status);
        writeFileSync(process.env.PAGE + '/http-error', '');
      }
      return response;
    };`,
  );
}

function stepsOf(block, host, put) {
  const { line, language, marker, note } = block;
  const code = block.code.replace(WRITTEN_ADDRESS, host);
  const steps = [`echo ${line} > "$PAGE/line"`];
  if (marker === 'file') steps.push(`install -D -m 644 ${put(`${line}.txt`, code)} ${quoted(note)}`);
  let command = null;
  if (isWholeRecipe(block)) {
    command = validation(put(`${line}.json`, code), code, host);
  } else if (isRunnable(block)) {
    const foreign = code.match(/https?:\/\/[^\s/'"`]+/g)?.find((origin) => !origin.endsWith(`//${host}`));
    if (foreign) throw new Error(`The block at line ${line} names ${foreign}. Mark it as not run.`);
    command =
      language === 'sh'
        ? `source ${put(`${line}.sh`, code)}`
        : `${quoted(process.execPath)} --import "$PAGE/watch-fetch.mjs" ${put(`${line}.mjs`, code)}`;
  }
  if (!command) return steps;
  const checked = `${command}; test ! -e "$PAGE/http-error"`;
  if (marker !== 'fails') return [...steps, checked];
  return [
    ...steps,
    `set +e; (set -e; ${checked}); STATUS=$?; set -e; rm -f "$PAGE/http-error"`,
    'if [ $STATUS = 0 ]; then echo "It is marked to fail, but did not."; exit 1; fi',
  ];
}

/** By the running service, which is cheaper than starting the command. Assets are found by name in the page's folder. */
function validation(file, recipe, host) {
  const names = new Set(recipe.match(/(?<=")[\w-]+\.[a-z]\w*(?=")/g));
  const assets = Array.from(names, (name) => `-F "assets=@$(find . -name ${name} -print -quit)"`);
  const check = `jq -e 'if .valid and .warnings == [] then true else halt_error end'`;
  return `curl -F recipe=@${file} ${assets.join(' ')} ${host}/recipes/validate | ${check}`;
}

async function runSession(folder) {
  const PATH = [join(folder, 'bin'), dirname(process.execPath), process.env.PATH].join(delimiter);
  const shell = spawn('bash', [join(folder, 'page.sh')], {
    cwd: join(folder, 'work'),
    env: { PATH, PAGE: folder, HOME: folder, MESOPACK_THREADS: '1' },
    stdio: ['ignore', 'pipe', 'pipe'],
    detached: true,
  });
  let output = '';
  for (const stream of [shell.stdout, shell.stderr]) {
    stream.on('data', (chunk) => {
      output += chunk;
    });
  }
  // The whole group, with whatever a block has left in the background.
  const endGroup = () => spawnSync('bash', ['-c', `kill -KILL -- -${shell.pid}`]);
  const timer = setTimeout(endGroup, LONGEST_MS);
  await once(shell.once('exit', endGroup), 'close');
  clearTimeout(timer);
  return output;
}

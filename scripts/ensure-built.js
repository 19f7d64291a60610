// Installs and builds whatever is missing or stale. Plain JavaScript, since it runs before any compiler exists.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function fingerprint(paths, hash = createHash('sha256')) {
  for (const path of paths.filter(existsSync)) {
    if (statSync(path).isDirectory()) {
      const children = readdirSync(path).map((name) => join(path, name));
      fingerprint(children.sort(), hash);
    } else {
      hash.update(path).update(readFileSync(path));
    }
  }
  return hash;
}

function refresh(stamp, inputs, make) {
  const wanted = fingerprint(inputs).digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  make();
  writeFileSync(stamp, wanted);
}

function run(command) {
  console.error(`> ${command}`);
  try {
    execSync(command, { stdio: ['ignore', process.stderr, process.stderr] });
  } catch (error) {
    process.exit(error.status ?? 1);
  }
}

refresh('node_modules/.mesopack-stamp', ['package-lock.json'], () => {
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error');
});

const sources = ['src', 'workers', 'bench', 'scripts', 'tsconfig.json', 'package-lock.json'];
refresh('dist/.mesopack-stamp', sources, () => {
  rmSync('dist', { recursive: true, force: true });
  run('node node_modules/typescript/bin/tsc');
  run('node dist/scripts/bundle-libraries.js');
  run('node dist/scripts/bundle-entries.js');
  run('node dist/scripts/build-web.js');
});

// A step of its own, so that a change to the docs compiles nothing. A new build removes its stamp.
refresh('dist/scripts/.manual-stamp', ['README.md', 'LICENSE', 'docs'], () => {
  run('node dist/scripts/build-manual.js');
});

// Renders README.md and docs/ as the pages that src/http/routes/web.ts serves under /manual/.
import { cp, mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { posix } from 'node:path';
import { renderManual } from './manual-pages.js';

const OUT = 'dist/src/web/manual';

const docs = (await readdir('docs', { recursive: true })).map((name) => `docs/${name.replaceAll('\\', '/')}`);
const sources = new Map<string, string>();
for (const path of ['README.md', ...docs.filter((name) => name.endsWith('.md')).sort()])
  sources.set(path, await readFile(path, 'utf8'));
sources.set('LICENSE', `# Licence\n\n${await readFile('LICENSE', 'utf8')}`);

await rm(OUT, { recursive: true, force: true });
await cp('docs', `${OUT}/docs`, { recursive: true, filter: (path) => !path.endsWith('.md') });
for (const [path, html] of renderManual(sources)) {
  await mkdir(posix.dirname(`${OUT}/${path}`), { recursive: true });
  await writeFile(`${OUT}/${path}`, html);
}

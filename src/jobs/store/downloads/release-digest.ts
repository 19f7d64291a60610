import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** Of the code that writes downloads. A version number would not do: two builds may share one. */
export function releaseDigest(): string {
  const manifest = createRequire(import.meta.url).resolve('#package');
  const code = join(dirname(manifest), 'dist/src');
  const modules = readdirSync(code, { recursive: true, encoding: 'utf8' }).filter(
    (path) => path.endsWith('.js') && !path.startsWith('web'),
  );
  // Node's own zlib compresses some formats.
  const hash = createHash('sha256').update(process.version).update(readFileSync(manifest));
  for (const path of modules.sort()) hash.update(readFileSync(join(code, path)));
  return hash.digest('hex');
}

import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** All that a thread loads, apart from the dependencies in the manifest. */
const CODE = ['dist/workers', 'dist/src/chunks', 'dist/src/bundled'];

/** Of the code that writes downloads. A version number would not do: two builds may share one. */
export function releaseDigest(): string {
  const manifest = createRequire(import.meta.url).resolve('#package');
  // Node's own zlib compresses some formats.
  const hash = createHash('sha256').update(process.version).update(readFileSync(manifest));
  for (const folder of CODE.map((path) => join(dirname(manifest), path)))
    for (const name of readdirSync(folder).sort()) hash.update(readFileSync(join(folder, name)));
  return hash.digest('hex');
}

import { readFileSync, statSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { findDocuments } from '../../recipe/choose.js';

/** Larger files are results as a rule, and slow to tell from recipes. */
const LARGEST_TO_CLASSIFY = 4 * 2 ** 20;

/** As in a zip: the file named for its kind, else the only one of that kind. */
export async function findDocument(folder: string, kind: 'recipe' | 'config'): Promise<string | undefined> {
  const files = (await readdir(folder))
    .filter((name) => !name.startsWith('.'))
    .sort()
    .map((name) => ({ name }));
  const found = findDocuments(files, kind, ({ name }) => readIfSmall(join(folder, name))).map(
    ({ name }) => name,
  );
  if (found.length <= 1) return found[0] && join(folder, found[0]);
  throw new Error(`${folder} holds several ${kind}s (${found.join(', ')}). Choose one with --${kind}.`);
}

function readIfSmall(path: string): Uint8Array | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats?.isFile() && stats.size <= LARGEST_TO_CLASSIFY ? readFileSync(path) : undefined;
}

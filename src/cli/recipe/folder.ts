import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../input/fault.js';
import { isObject, JsonDocument } from '../../input/json.js';
import { type DocumentKind, kindOfDocument } from '../../recipe/classify.js';
import { readInput, statOf } from '../common/files.js';

/** Larger files are results as a rule, and slow to tell from recipes. */
const LARGEST_TO_CLASSIFY = 4 * 2 ** 20;

/** As in a zip: the file named for its kind, else the only one of that kind. */
export async function findDocument(folder: string, kind: 'recipe' | 'config'): Promise<string | undefined> {
  const names = (await readdir(folder)).filter((name) => /^[^.].*\.jsonc?$/i.test(name)).sort();
  const named = names.find((name) => name.toLowerCase() === `${kind}.json`);
  // A lone file is the recipe even if it cannot be read, so that its faults are listed.
  if (named || (kind === 'recipe' && names.length === 1)) return join(folder, named ?? names[0]);
  const found: string[] = [];
  for (const name of names) if ((await kindOfFile(join(folder, name))) === kind) found.push(name);
  if (found.length <= 1) return found[0] && join(folder, found[0]);
  throw new Error(`${folder} holds several ${kind}s (${found.join(', ')}). Choose one with --${kind}.`);
}

async function kindOfFile(path: string): Promise<DocumentKind | undefined> {
  const stats = await statOf(path);
  if (!stats?.isFile() || stats.size > LARGEST_TO_CLASSIFY) return undefined;
  try {
    const { value } = new JsonDocument(await readInput(path));
    return isObject(value) ? kindOfDocument(value) : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The recipes and files beside the checkout, as uploads. */
import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { Row } from './measure.js';

const SHARED = '../shared';

export function lackOfData(work: string): Row | undefined {
  return existsSync(SHARED) ? undefined : { work, measured: `skipped: there is no ${SHARED}` };
}

export function readShared(path: string): Buffer<ArrayBuffer> {
  return readFileSync(`${SHARED}/${path}`);
}

/** A comment with the run's number makes each structure and mesh new to the service's cache. */
export function uploadOf(recipe: object, paths: string[], run: number): FormData {
  const form = new FormData();
  form.append('recipe', new Blob([JSON.stringify(recipe)]), 'recipe.json');
  for (const path of new Set(paths)) {
    const isGzipped = path.endsWith('.gz');
    const comment = /\.pdb/.test(path) ? `REMARK ${run}\n` : /\.(cif|obj)/.test(path) ? `# ${run}\n` : '';
    const bytes = Buffer.concat([
      Buffer.from(comment),
      isGzipped ? gunzipSync(readShared(path)) : readShared(path),
    ]);
    form.append('assets', new Blob([isGzipped ? gzipSync(bytes, { level: 1 }) : bytes]), basename(path));
  }
  return form;
}

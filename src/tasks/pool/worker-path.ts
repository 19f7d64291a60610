import { createRequire } from 'node:module';

/** The compiled `workers/<name>.ts`, since threads and child processes cannot load TypeScript. */
export function workerPath(name: string): string {
  return createRequire(import.meta.url).resolve(`#workers/${name}`);
}

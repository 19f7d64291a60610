/** JSON is made in pieces, since a large result is longer than any string may be. */
import type { Chunks } from './source.js';

/** An object's text without its closing brace. */
export function opened(fields: object): string {
  return JSON.stringify(fields).slice(0, -1);
}

export function* list<T>(items: T[], write: (item: T) => Chunks): Chunks {
  yield '[';
  for (const [index, item] of items.entries()) {
    if (index > 0) yield ',';
    yield* write(item);
  }
  yield ']';
}

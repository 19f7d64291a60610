/** Text is made in pieces, since a large result is longer than any string may be. */
import type { Vec3 } from '../geometry/vector.js';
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

/** #rrggbb */
export function hexColor(color: Vec3): string {
  return `#${color
    .map((channel) =>
      Math.round(255 * channel)
        .toString(16)
        .padStart(2, '0'),
    )
    .join('')}`;
}

/** Text for HTML or XML, in an element or an attribute, as plain ASCII. What XML cannot hold becomes U+FFFD. */
export function escapeMarkup(text: string): string {
  return text
    .replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd')
    .replace(/[^ -~]|[&<>"']/gu, (character) => `&#${character.codePointAt(0)};`);
}

import { signal } from '@preact/signals';
import type { JSONPath } from 'jsonc-parser';
import { positionsIn } from '../../input/lines.js';
import { type DocumentRole, draft } from './draft.js';
import { nodeAt } from './json/edit.js';

export type Tab = 'tables' | DocumentRole | 'assets';

export interface Cursor {
  line?: number;
  column?: number;
}

const STORED = 'mesopack.tab';

export const shownTab = signal((localStorage.getItem(STORED) ?? 'tables') as Tab);
shownTab.subscribe((tab) => localStorage.setItem(STORED, tab));

/** Where an editor was last asked to go. */
export const target = signal<(Cursor & { role: DocumentRole }) | undefined>(undefined);

export function reveal(role: DocumentRole, { line, column }: Cursor): void {
  shownTab.value = role;
  target.value = { role, line, column };
}

/** Goes to a key, or as near to it as the document has anything. */
export function revealPath(role: DocumentRole, path: JSONPath): void {
  const { text } = draft.value[role];
  const node = nodeAt(text, path);
  if (!node && path.length > 0) revealPath(role, path.slice(0, -1));
  else reveal(role, positionsIn(text)((node?.parent?.type === 'property' ? node.parent : node)?.offset ?? 0));
}

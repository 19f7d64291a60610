import { signal } from '@preact/signals';
import { get, set } from 'idb-keyval';
import { notify } from '../shell/notice.js';

export const DOCUMENTS = ['recipe', 'config'] as const;
export type DocumentRole = (typeof DOCUMENTS)[number];

export interface TextFile {
  name: string;
  text: string;
}

/** What is in the editor, and would be packed. */
export interface Draft extends Record<DocumentRole, TextFile> {
  /** As blobs, which storage does not copy again at each keystroke. */
  assets: { name: string; content: Blob }[];
  /** Whether it holds typing that exists nowhere else. */
  isEdited: boolean;
  /** Set unless the user opened or wrote it: it decides what becomes of files that are dropped later. */
  origin?: 'example' | 'structures';
}

export const EMPTY_DRAFT: Draft = {
  recipe: { name: 'recipe.json', text: '' },
  config: { name: 'config.json', text: '{}\n' },
  assets: [],
  isEdited: false,
};

const STORED = 'mesopack.draft.1';

export const draft = signal(EMPTY_DRAFT);

/** The last draft whose edits another replaced. It outlasts the notice that says so. */
export const replaced = signal<Draft | undefined>(undefined);

export function edit(role: DocumentRole, text: string): void {
  const now = draft.value;
  if (text === now[role].text) return;
  draft.value = { ...now, [role]: { ...now[role], text }, isEdited: now.isEdited || role === 'recipe' };
}

export function rewrite(change: (recipe: string) => string): void {
  edit('recipe', change(draft.value.recipe.text));
}

export function replaceDraft(next: Draft): void {
  const before = draft.value;
  draft.value = next;
  if (replaced.value === next) replaced.value = undefined;
  if (!before.isEdited || before.recipe === next.recipe) return;
  replaced.value = before;
  const text = `This replaced your edits to ${before.recipe.name}.`;
  withdrawOnEdit(notify({ text, undo: () => replaceDraft(before) }));
}

export function offerUndo(text: string, before: Draft): void {
  withdrawOnEdit(notify({ text, undo: () => (draft.value = before) }));
}

/** To undo after a further edit would lose that one. */
function withdrawOnEdit(withdraw: () => void): void {
  const { recipe } = draft.value;
  const stop = draft.subscribe((now) => {
    if (now.recipe === recipe) return;
    withdraw();
    stop();
  });
}

/** Brings back the draft of the last visit, and keeps every later one. Without storage, it lasts for this visit. */
export async function restoreDraft(): Promise<void> {
  draft.value = (await get<Draft>(STORED).catch(() => undefined)) ?? EMPTY_DRAFT;
  draft.subscribe((current) => set(STORED, current).catch(() => undefined));
}

export function formOf({ recipe, config, assets }: Draft): FormData {
  const form = new FormData();
  form.append('recipe', new Blob([recipe.text]), recipe.name);
  if (hasConfig(config)) form.append('config', new Blob([config.text]), config.name);
  for (const { name, content } of assets) form.append('assets', content, name);
  return form;
}

export const isBlank = ({ recipe }: Draft): boolean => recipe.text.trim() === '';

export function hasConfig({ text }: TextFile): boolean {
  return !/^\s*(\{\s*\}\s*)?$/.test(text);
}

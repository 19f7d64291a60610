import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { IconButton } from './icon.js';

interface Message {
  text: string;
  isError?: boolean;
  undo?(): void;
}

const SHOWN_MS = { plain: 3000, undo: 10_000 };
const message = signal<Message | undefined>(undefined);

function dismiss(): void {
  message.value = undefined;
}

/**
 * An error stays until it is dismissed. The rest leave by themselves, but not from under the pointer or the focus.
 * Returns a way to take the message back.
 */
export function notify(next: Message): () => void {
  message.value = next;
  function withdraw(): void {
    if (message.peek() === next) dismiss();
  }
  function expire(): void {
    if (document.querySelector('.notice:is(:hover, :focus-within)')) setTimeout(expire, SHOWN_MS.plain);
    else withdraw();
  }
  if (!next.isError) setTimeout(expire, next.undo ? SHOWN_MS.undo : SHOWN_MS.plain);
  return withdraw;
}

/** Runs something the user asked for, and says so if it fails. */
export async function attempt(action: () => unknown): Promise<void> {
  if (message.value?.isError) dismiss();
  try {
    await action();
  } catch (error) {
    notify({ text: (error as Error).message, isError: true });
  }
}

export function copy(text: string): Promise<void> {
  return attempt(async () => {
    // Browsers offer the clipboard only on HTTPS and on localhost.
    if (!navigator.clipboard) return prompt('Copy this:', text);
    await navigator.clipboard.writeText(text);
    return notify({ text: `Copied ${text}` });
  });
}

export function Notice(): JSX.Element {
  const shown = message.value;
  function undo(): void {
    dismiss();
    shown?.undo?.();
  }
  return (
    <div class="notices" aria-live="polite">
      {shown && (
        <div class={shown.isError ? 'notice failed' : 'notice'}>
          <span>{shown.text}</span>
          {shown.undo && (
            <button type="button" onClick={undo}>
              Undo
            </button>
          )}
          <IconButton icon="close" label="Dismiss" onClick={dismiss} />
        </div>
      )}
    </div>
  );
}

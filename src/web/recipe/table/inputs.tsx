import type { JSONPath } from 'jsonc-parser';
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { attempt } from '../../shell/notice.js';
import type { DocumentRole } from '../draft.js';
import { revealPath } from '../tabs.js';

interface CellInputProps {
  label: string;
  value: string | number;
  isNumber?: boolean;
  placeholder?: string;
  /** The id of a list of suggestions. */
  list?: string;
  onCommit(typed: string): void;
}

/** What is typed counts on Enter or on leaving the cell, and Escape takes it back. */
export function CellInput({
  label,
  value,
  isNumber,
  placeholder,
  list,
  onCommit,
}: CellInputProps): JSX.Element {
  // Held here, or a verdict that arrives meanwhile would put the old value back.
  const [typed, setTyped] = useState<string>();

  function commit(): void {
    const text = typed?.trim();
    setTyped(undefined);
    if (text === undefined || text === String(value)) return;
    attempt(() => {
      if (isNumber && !(Number(text) >= 0 && Number(text) < Infinity))
        throw new Error(`${label} must be a number of 0 or more, such as 2.5, not "${text}".`);
      onCommit(text);
    });
  }

  return (
    <input
      class={isNumber ? 'cell number' : 'cell'}
      aria-label={label}
      title={isNumber ? label : String(value)}
      inputMode={isNumber ? 'decimal' : undefined}
      spellcheck={false}
      autocomplete="off"
      value={typed ?? value}
      placeholder={placeholder}
      list={list}
      onInput={({ currentTarget }) => setTyped(currentTarget.value)}
      onBlur={commit}
      onKeyDown={({ key }) => (key === 'Enter' ? commit() : key === 'Escape' && setTyped(undefined))}
    />
  );
}

interface CellSelectProps {
  label: string;
  value: string;
  options: [value: string, title: string][];
  onChoose(value: string): void;
}

/** A value that is none of the options is shown as it is written. */
export function CellSelect({ label, value, options, onChoose }: CellSelectProps): JSX.Element {
  const all = options.some(([known]) => known === value) ? options : [[value, value], ...options];
  return (
    <select
      class="cell"
      aria-label={label}
      title={all.find(([option]) => option === value)?.[1]}
      value={value}
      onChange={({ currentTarget }) => attempt(() => onChoose(currentTarget.value))}
    >
      {all.map(([option, title]) => (
        <option key={option} value={option}>
          {title}
        </option>
      ))}
    </select>
  );
}

interface InJsonProps {
  path: JSONPath;
  document?: DocumentRole;
  label?: string;
  children: ComponentChildren;
}

/** Stands for what the table cannot hold, and leads to it. */
export function InJson({ path, document = 'recipe', label, children }: InJsonProps): JSX.Element {
  return (
    <button
      type="button"
      class="in-json"
      title={label ?? 'Edit this in the JSON'}
      aria-label={label}
      onClick={() => revealPath(document, path)}
    >
      {children}
    </button>
  );
}

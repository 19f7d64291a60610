import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import type { Finding } from '../check.js';
import { type DocumentRole, draft, edit } from '../draft.js';
import { target } from '../tabs.js';
import { CodeEditor } from './code-editor.js';
import { complete } from './completion.js';

interface EditorProps {
  document: DocumentRole;
  isShown: boolean;
  /** Absent while they are out of date: the old marks then move with the text. */
  findings?: Finding[];
}

export function Editor({ document: role, isShown, findings }: EditorProps): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<CodeEditor | undefined>(undefined);
  const { name, text } = draft.value[role];
  const cursor = target.value;

  useLayoutEffect(() => {
    if (host.current)
      editor.current = new CodeEditor(
        host.current,
        role,
        (typed) => edit(role, typed),
        (context) => complete(role, context),
      );
    return () => editor.current?.destroy();
  }, [role]);
  useLayoutEffect(() => editor.current?.show(text, draft.value.isEdited), [text]);
  useEffect(() => {
    if (findings) editor.current?.mark(findings.filter(({ file, line }) => line && file === name));
  }, [findings, name]);
  useEffect(() => {
    if (cursor?.role === role) editor.current?.reveal(cursor);
  }, [cursor, role]);

  return <div class="editor" ref={host} hidden={!isShown} />;
}

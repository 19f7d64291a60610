import { acceptCompletion, autocompletion, type CompletionSource } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { json } from '@codemirror/lang-json';
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { EditorState, type Text } from '@codemirror/state';
import { EditorView, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { Finding } from '../check.js';
import type { Cursor } from '../tabs.js';

const COLOURS = HighlightStyle.define([
  { tag: tags.propertyName, color: 'var(--code-key)' },
  { tag: tags.string, color: 'var(--code-string)' },
  { tag: [tags.number, tags.bool, tags.null], color: 'var(--code-number)' },
]);

const underline = (colour: string): Record<string, string> => ({
  backgroundImage: 'none',
  textDecoration: `underline wavy ${colour}`,
  textUnderlineOffset: '3px',
});

const THEME = EditorView.theme({
  '&': { height: '100%', fontSize: '12px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.6' },
  '.cm-content': { padding: '10px 0', caretColor: 'var(--ink)' },
  '.cm-line': { paddingLeft: '9ch', textIndent: '-8ch' },
  '.cm-placeholder': { color: 'var(--muted)', textIndent: '0' },
  '.cm-gutters': { background: 'var(--surface)', color: 'var(--muted)', border: 'none' },
  '.cm-gutter-lint': { width: '14px' },
  '.cm-lint-marker': { width: '9px', height: '9px', marginTop: '3px' },
  '.cm-lintRange-error': underline('var(--danger)'),
  '.cm-lintRange-warning': underline('var(--caution)'),
  '.cm-tooltip, .cm-panels': {
    background: 'var(--surface)',
    color: 'var(--ink)',
    borderColor: 'var(--line)',
  },
  '.cm-tooltip': { maxWidth: '340px', fontFamily: 'var(--sans)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': {
    fontFamily: 'var(--mono)',
    maxWidth: '338px',
    maxHeight: '240px',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '4px 8px', whiteSpace: 'normal' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]': {
    background: 'var(--hover)',
    color: 'var(--accent)',
  },
  '.cm-completionDetail': {
    display: 'block',
    margin: '0',
    color: 'var(--muted)',
    font: '11.5px var(--sans)',
  },
  '.cm-button, .cm-textfield': { background: 'var(--page)', color: 'inherit' },
});

/** CodeMirror for one JSON document. Unless it takes a completion, Tab is left to move the focus. */
export class CodeEditor {
  private readonly view: EditorView;
  private readonly stateOf: (doc: string) => EditorState;

  constructor(
    host: HTMLElement,
    label: string,
    onChange: (text: string) => void,
    complete: CompletionSource,
  ) {
    const extensions = [
      lintGutter(),
      lineNumbers(),
      history(),
      indentOnInput(),
      bracketMatching(),
      json(),
      autocompletion({ override: [complete], icons: false }),
      syntaxHighlighting(COLOURS),
      THEME,
      EditorView.lineWrapping,
      placeholder(`Paste a ${label} here, or drop its files.`),
      // Mod-Enter is the page's: it packs.
      keymap.of([
        { key: 'Mod-Enter', run: () => true },
        { key: 'Tab', run: acceptCompletion },
        ...defaultKeymap,
        ...historyKeymap,
        ...searchKeymap,
        ...lintKeymap,
      ]),
      EditorView.contentAttributes.of({ 'aria-label': label }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && onChange(state.doc.toString())),
    ];
    this.stateOf = (doc) => EditorState.create({ doc, extensions });
    // In a shadow root it adopts its styles; elsewhere it writes a <style>, which the page's policy forbids.
    this.view = new EditorView({ state: this.stateOf(''), parent: host.attachShadow({ mode: 'open' }) });
  }

  /** An edit from elsewhere, such as the tables, can be undone here. Another document starts a new history. */
  show(text: string, isEdit: boolean): void {
    const { doc } = this.view.state;
    const before = doc.toString();
    if (text === before) return;
    let from = 0;
    while (text[from] === before[from]) from++;
    if (isEdit)
      this.view.dispatch({
        changes: { from, to: doc.length, insert: text.slice(from) },
        annotations: isolateHistory.of('full'),
      });
    else this.view.setState(this.stateOf(text));
  }

  mark(findings: Finding[]): void {
    const { state } = this.view;
    const diagnostics = findings.map(
      (finding): Diagnostic => ({
        ...tokenAt(state.doc, finding),
        severity: finding.level,
        message: finding.message,
      }),
    );
    this.view.dispatch(setDiagnostics(state, diagnostics));
  }

  reveal(cursor: Cursor): void {
    const { from } = tokenAt(this.view.state.doc, cursor);
    this.view.dispatch({
      selection: { anchor: from },
      effects: EditorView.scrollIntoView(from, { y: 'center' }),
    });
    this.view.focus();
  }

  destroy(): void {
    this.view.destroy();
  }
}

function tokenAt(doc: Text, { line = 1, column = 1 }: Cursor): { from: number; to: number } {
  const row = doc.line(Math.min(line, doc.lines));
  const from = Math.min(row.from + column - 1, row.to);
  const token = /^("[^"]*"|[\w.+-]+|.?)/.exec(doc.sliceString(from, row.to))?.[0] ?? '';
  return { from, to: from + token.length };
}

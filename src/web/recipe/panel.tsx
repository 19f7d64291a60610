import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Example } from '../../http/examples.js';
import { apiKey } from '../service/key.js';
import { count, counted } from '../shell/format.js';
import { type Loaded, useLoad } from '../shell/loading.js';
import { attempt } from '../shell/notice.js';
import { Assets } from './assets.js';
import { check, type Finding, type Verdict } from './check.js';
import { DOCUMENTS, type Draft, draft, edit, isBlank } from './draft.js';
import { Findings } from './findings.js';
import { Editor } from './json/editor.js';
import { formatJson } from './json/format.js';
import { packDraft } from './open.js';
import { Settings } from './settings.js';
import { Sources } from './sources.js';
import { TablesPane } from './table/pane.js';
import { reveal, shownTab } from './tabs.js';

const TYPING_PAUSE_MS = 350;

export function RecipePanel({ examples }: { examples: Example[] }): JSX.Element {
  const current = draft.value;
  const tab = shownTab.value;
  const [isSending, setSending] = useState(false);
  const form = useRef<HTMLFormElement>(null);
  const verdict = useLoad((signal) => checkAfterPause(current, signal), [current, apiKey.value]);
  const findings = verdict.value?.findings ?? [];

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    if (isSending) return;
    setSending(true);
    await attempt(packDraft);
    setSending(false);
  }

  function packOnShortcut({ key, ctrlKey, metaKey }: KeyboardEvent): void {
    if (key === 'Enter' && (ctrlKey || metaKey)) form.current?.requestSubmit();
  }

  function opener(finding: Finding): (() => void) | undefined {
    const role = DOCUMENTS.find((role) => finding.line && current[role].name === finding.file);
    return role && (() => reveal(role, finding));
  }

  return (
    <section class="recipe" aria-label="Recipe" onKeyDown={packOnShortcut}>
      <Sources examples={examples} />
      <Tabs />
      {tab === 'tables' && <TablesPane findings={findings} />}
      {DOCUMENTS.map((role) => (
        <Editor
          key={role}
          document={role}
          isShown={tab === role}
          findings={verdict.isLoading ? undefined : verdict.value?.findings}
        />
      ))}
      {tab === 'assets' && <Assets />}
      <div class="verdict" aria-busy={verdict.isLoading}>
        <Summary {...verdict} />
        <Findings findings={findings} opener={opener} />
      </div>
      <form class="launch" ref={form} onSubmit={submit}>
        <Settings />
        <button
          type="submit"
          class="primary"
          title="Ctrl+Enter"
          disabled={isBlank(current)}
          aria-busy={isSending}
        >
          Pack
        </button>
      </form>
    </section>
  );
}

function Tabs(): JSX.Element {
  const { recipe, config, assets } = draft.value;
  const tab = shownTab.value;
  const titles = {
    tables: 'Tables',
    recipe: recipe.name,
    config: config.name,
    assets: counted(assets.length, 'asset'),
  };
  const role = DOCUMENTS.find((role) => role === tab && /^\s*[{/]/.test(draft.value[role].text));
  return (
    <div class="tabs">
      {(['tables', ...DOCUMENTS, 'assets'] as const).map((name) => (
        <button key={name} type="button" aria-pressed={tab === name} onClick={() => (shownTab.value = name)}>
          {titles[name]}
        </button>
      ))}
      {role && (
        <button
          type="button"
          class="format"
          onClick={() => attempt(() => edit(role, formatJson(draft.value[role].text)))}
        >
          Format
        </button>
      )}
    </div>
  );
}

async function checkAfterPause(current: Draft, signal: AbortSignal): Promise<Verdict | undefined> {
  if (isBlank(current)) return undefined;
  await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MS));
  signal.throwIfAborted();
  return check(current, signal);
}

function Summary({ value, error }: Loaded<Verdict | undefined>): JSX.Element {
  if (error) return <output class="failed">Not checked. {error.message}</output>;
  if (!value) return <output class="muted">A recipe is checked as you type.</output>;
  const { findings, ingredients } = value;
  if (!ingredients) {
    const errors = findings.filter(({ level }) => level === 'error');
    return <output class="failed">{counted(errors.length, 'error')}</output>;
  }
  const bodies = ingredients.reduce((sum, { requested }) => sum + requested, 0);
  return (
    <output class="completed">
      Ready: {count(bodies)} to place, of {counted(ingredients.length, 'ingredient')}
    </output>
  );
}

import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Example } from '../../http/examples.js';
import { apiKey } from '../service/key.js';
import { count, counted, figure } from '../shell/format.js';
import { Icon, IconButton } from '../shell/icon.js';
import { type Loaded, useLoad } from '../shell/loading.js';
import { Menu } from '../shell/menu.js';
import { attempt } from '../shell/notice.js';
import { check, type Finding, type Verdict } from './check.js';
import { DOCUMENTS, type DocumentRole, type Draft, draft, isBlank } from './draft.js';
import { Editor } from './editor.js';
import { chosenFiles } from './files.js';
import { Findings } from './findings.js';
import { openExample, openFiles, packDraft } from './open.js';
import { Settings } from './settings.js';

const TYPING_PAUSE_MS = 350;

export function RecipePanel({ examples }: { examples: Example[] }): JSX.Element {
  const current = draft.value;
  const [tab, setTab] = useState<DocumentRole | 'assets'>('recipe');
  const [target, setTarget] = useState<Finding>();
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
    if (!role) return undefined;
    return () => {
      setTab(role);
      setTarget({ ...finding });
    };
  }

  return (
    <section class="recipe" aria-label="Recipe" onKeyDown={packOnShortcut}>
      <Sources examples={examples} />
      <div class="tabs">
        {[...DOCUMENTS, 'assets' as const].map((role) => (
          <button key={role} type="button" aria-pressed={tab === role} onClick={() => setTab(role)}>
            {role === 'assets' ? counted(current.assets.length, 'asset') : current[role].name}
          </button>
        ))}
      </div>
      {DOCUMENTS.map((role) => (
        <Editor
          key={role}
          document={role}
          isShown={tab === role}
          findings={verdict.isLoading ? undefined : verdict.value?.findings}
          target={target?.file === current[role].name ? target : undefined}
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

function Sources({ examples }: { examples: Example[] }): JSX.Element {
  const picker = useRef<HTMLInputElement>(null);
  const recipes = examples.filter(({ kind }) => kind === 'recipe');

  function browse(wantsFolder: boolean): void {
    if (!picker.current) return;
    picker.current.webkitdirectory = wantsFolder;
    picker.current.click();
  }

  async function takeFiles(input: HTMLInputElement): Promise<void> {
    const files = await chosenFiles(input.files ?? []);
    // So that choosing the same file again is a change.
    input.value = '';
    await openFiles(files);
  }

  return (
    <div class="sources row">
      <Menu icon="box" label="Examples">
        <ul>
          {recipes.map((example) => (
            <li key={example.name}>
              <button type="button" onClick={() => attempt(() => openExample(example))}>
                <strong>{example.name}</strong>
                <small>{example.description}</small>
              </button>
            </li>
          ))}
        </ul>
      </Menu>
      <button type="button" onClick={() => browse(false)}>
        <Icon name="upload" /> Open files
      </button>
      <button type="button" onClick={() => browse(true)}>
        <Icon name="folder" /> Folder
      </button>
      <input
        type="file"
        multiple
        hidden
        ref={picker}
        onChange={({ currentTarget }) => attempt(() => takeFiles(currentTarget))}
      />
    </div>
  );
}

function Assets(): JSX.Element {
  const { assets } = draft.value;
  function remove(name: string): void {
    draft.value = { ...draft.value, assets: assets.filter((asset) => asset.name !== name) };
  }
  return (
    <ul class="assets">
      {assets.length === 0 && <li class="muted">Drop the meshes and sphere trees that the recipe names.</li>}
      {assets.map(({ name, content }) => (
        <li key={name} class="row">
          <span class="name">{name}</span>
          <span class="muted">{figure(content.size / 1000)} kB</span>
          <IconButton icon="close" label={`Remove ${name}`} onClick={() => remove(name)} />
        </li>
      ))}
    </ul>
  );
}

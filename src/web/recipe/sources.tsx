import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { Example } from '../../http/examples.js';
import { Icon } from '../shell/icon.js';
import { Menu } from '../shell/menu.js';
import { attempt } from '../shell/notice.js';
import { EMPTY_DRAFT, replaceDraft, replaced } from './draft.js';
import { chosenFiles } from './files.js';
import { openExample, openFiles } from './open.js';

export function Sources({ examples }: { examples: Example[] }): JSX.Element {
  const picker = useRef<HTMLInputElement>(null);
  const recipes = examples.filter(({ kind }) => kind === 'recipe');
  const earlier = replaced.value;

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
      <button type="button" onClick={() => replaceDraft(EMPTY_DRAFT)}>
        <Icon name="add" /> New
      </button>
      <Menu icon="box" label="Examples">
        <ul>
          {earlier && (
            <li>
              <button type="button" onClick={() => replaceDraft(earlier)}>
                <strong>Your edits to {earlier.recipe.name}</strong>
                <small>As they were before they were replaced</small>
              </button>
            </li>
          )}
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

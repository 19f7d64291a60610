import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { JobPage, useJob } from '../job/page.js';
import { droppedFiles } from '../recipe/files.js';
import { openFiles } from '../recipe/open.js';
import { RecipePanel } from '../recipe/panel.js';
import { keyRequest } from '../service/key.js';
import { Header } from './header.js';
import { KeyDialog } from './key-dialog.js';
import { attempt } from './notice.js';
import { shownJob } from './route.js';
import { isRecipeHidden, Splitter } from './splitter.js';
import { useExamples, Welcome } from './welcome.js';

export function App(): JSX.Element {
  const id = shownJob.value;
  const followed = useJob(id);
  const examples = useExamples();
  const isDragging = useDrops();
  const { kind = 'pack', name } = followed.job ?? {};
  useEffect(() => {
    document.title = name === undefined ? 'mesopack' : `${name} · mesopack`;
  }, [name]);
  return (
    <>
      <Header />
      <main class={isRecipeHidden.value ? 'job-only' : undefined}>
        {kind === 'pack' && <RecipePanel examples={examples} />}
        {kind === 'pack' && <Splitter />}
        {id ? <JobPage key={id} {...followed} /> : <Welcome examples={examples} />}
      </main>
      {isDragging && (
        <div class="drop-veil">
          Drop structure files, a table, a recipe with its assets, a folder, a zip or a reaction CSV
        </div>
      )}
      {keyRequest.value && <KeyDialog {...keyRequest.value} />}
    </>
  );
}

/** Takes files that are dropped anywhere on the page. Says whether some are over it. */
function useDrops(): boolean {
  const [isDragging, setDragging] = useState(false);
  useEffect(() => {
    let depth = 0;
    function handle(event: DragEvent): void {
      const { type, dataTransfer } = event;
      if (!dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      // The editor would otherwise paste the file's text.
      event.stopPropagation();
      if (type === 'dragenter') depth++;
      if (type === 'dragleave') depth--;
      if (type === 'drop') {
        depth = 0;
        attempt(async () => openFiles(await droppedFiles(dataTransfer)));
      }
      setDragging(depth > 0);
    }
    for (const type of ['dragenter', 'dragover', 'dragleave', 'drop'] as const)
      addEventListener(type, handle, { capture: true });
  }, []);
  return isDragging;
}

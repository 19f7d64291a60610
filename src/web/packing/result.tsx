import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Job } from '../../jobs/job.js';
import { Downloads } from '../job/downloads.js';
import { Heading } from '../job/heading.js';
import { openJobInput } from '../recipe/open.js';
import { request, resultPath } from '../service/client.js';
import { Failure } from '../shell/failure.js';
import { count, counted, duration } from '../shell/format.js';
import { IconButton } from '../shell/icon.js';
import { useLoad } from '../shell/loading.js';
import { attempt } from '../shell/notice.js';
import { isRecipeHidden } from '../shell/splitter.js';
import { type Colouring, coloursOf } from './colours.js';
import { Legend } from './legend.js';
import { Viewport } from './viewport.js';

type Tally = { seed: number; placed: number; requested: number };
type Summary = Tally & { overlaps: number; seconds: Record<string, number>; replicates?: Tally[] };

export function PackingResult({ job }: { job: Job }): JSX.Element {
  const summary = job.summary as Summary;
  const replicates = summary.replicates ?? [summary];
  const [replicate, setReplicate] = useState(0);
  const [hidden, setHidden] = useState<ReadonlySet<number>>(new Set());
  const [colouring, setColouring] = useState<Colouring>('ingredient');
  const {
    value: scene,
    error,
    isLoading,
  } = useLoad(
    async (signal) => {
      const [response, { readModel }] = await Promise.all([
        request(resultPath(job.id, { format: 'glb', replicate }), { signal }),
        import('../viewer/model.js'),
      ]);
      const model = await readModel(await response.arrayBuffer());
      return { model, atomsPath: resultPath(job.id, { format: 'atoms', replicate }) };
    },
    [replicate],
  );
  const members = scene?.model.members;
  const colours = useMemo(() => coloursOf(members ?? [], colouring), [members, colouring]);
  const key = { hidden, colours, colouring };

  const { seed, placed, requested } = replicates[replicate];
  const seconds = Object.values(summary.seconds).reduce((sum, stage) => sum + stage, 0);
  const facts = [
    `${count(placed)} of ${count(requested)} placed`,
    ...(placed < requested ? [`${count(requested - placed)} did not fit`] : []),
    counted(summary.overlaps, 'overlap'),
    `seed ${seed}`,
    duration(seconds) + (replicates.length > 1 ? ` for all ${replicates.length}` : ''),
  ];

  async function editRecipe(): Promise<void> {
    await openJobInput(job.id, replicate);
    isRecipeHidden.value = false;
  }

  return (
    <>
      <Heading job={job} facts={facts}>
        <IconButton icon="edit" label="Edit this job's recipe" onClick={() => attempt(editRecipe)} />
        <span class="wide">
          <IconButton
            icon="pane"
            label="Hide the recipe"
            isPressed={isRecipeHidden.value}
            onClick={() => (isRecipeHidden.value = !isRecipeHidden.value)}
          />
        </span>
        {replicates.length > 1 && (
          <select
            aria-label="Replicate"
            onChange={({ currentTarget }) => setReplicate(currentTarget.selectedIndex)}
          >
            {replicates.map((_, index) => (
              <option key={index}>Replicate {index}</option>
            ))}
          </select>
        )}
        <Downloads job={job} queryFor={() => ({ replicate })} />
      </Heading>
      {error && <Failure error={error} isCentred />}
      {!error && !scene && <p class="centred muted">Loading the scene…</p>}
      {scene && (
        <div class="packing" aria-busy={isLoading}>
          <Viewport {...scene} {...key} />
          <Legend members={scene.model.members} {...key} onChange={setHidden} onColouring={setColouring} />
        </div>
      )}
    </>
  );
}

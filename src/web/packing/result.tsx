import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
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
import { Legend } from './legend.js';
import { Viewport } from './viewport.js';

type Tally = { seed: number; placed: number; requested: number };
type Summary = Tally & { overlaps: number; seconds: Record<string, number>; replicates?: Tally[] };

export function PackingResult({ job }: { job: Job }): JSX.Element {
  const summary = job.summary as Summary;
  const replicates = summary.replicates ?? [summary];
  const [replicate, setReplicate] = useState(0);
  const [hidden, setHidden] = useState<ReadonlySet<number>>(new Set());
  const {
    value: model,
    error,
    isLoading,
  } = useLoad(
    async (signal) => {
      const [response, { readModel }] = await Promise.all([
        request(resultPath(job.id, { format: 'glb', replicate }), { signal }),
        import('../viewer/model.js'),
      ]);
      return readModel(await response.arrayBuffer());
    },
    [replicate],
  );

  const { seed, placed, requested } = replicates[replicate];
  const seconds = Object.values(summary.seconds).reduce((sum, stage) => sum + stage, 0);
  const facts = [
    `${count(placed)} of ${count(requested)} placed`,
    ...(placed < requested ? [`${count(requested - placed)} did not fit`] : []),
    counted(summary.overlaps, 'overlap'),
    `seed ${seed}`,
    duration(seconds) + (replicates.length > 1 ? ` for all ${replicates.length}` : ''),
  ];
  return (
    <>
      <Heading job={job} facts={facts}>
        <IconButton
          icon="edit"
          label="Edit this job's recipe"
          onClick={() => attempt(() => openJobInput(job.id, replicate))}
        />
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
      {!error && !model && <p class="centred muted">Loading the scene…</p>}
      {model && (
        <div class="packing" aria-busy={isLoading}>
          <Viewport model={model} hidden={hidden} />
          <Legend members={model.members} hidden={hidden} onChange={setHidden} />
        </div>
      )}
    </>
  );
}

import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { Job } from '../../jobs/job.js';
import type { AnalysisJson } from '../../reactions/formats.js';
import type { PlotOptions } from '../../reactions/plot/style.js';
import { Downloads } from '../job/downloads.js';
import { Heading } from '../job/heading.js';
import { getJson, request, resultPath } from '../service/client.js';
import { Failure } from '../shell/failure.js';
import { counted } from '../shell/format.js';
import { useLoad } from '../shell/loading.js';
import { KmcDraw } from './kmc.js';
import { StepKey } from './step-key.js';
import { ReactionTable } from './table.js';

type Summary = { rows: number; reactions: number; windows: number; picked: number | null };

/** In pixels. Shrunk to less, the usual plot could not be read. */
const NARROW_WINDOW = 700;

export function ReactionsResult({ job }: { job: Job }): JSX.Element {
  const { rows, reactions, windows, picked } = job.summary as Summary;
  const [highlights, setHighlights] = useState<PlotOptions>({ highlightReaction: picked ?? undefined });
  const { value: analysis, error } = useLoad(
    (signal) => getJson<AnalysisJson>(resultPath(job.id, { format: 'json' }), signal),
    [],
  );
  const facts = [
    `${counted(reactions, 'reaction')} from ${counted(rows, 'row')}`,
    counted(windows, 'time window'),
  ];
  const stepKey = useMemo(
    () => analysis && <StepKey names={analysis.reactions.map(({ name }) => name)} />,
    [analysis],
  );
  return (
    <>
      <Heading job={job} facts={facts}>
        <Downloads
          job={job}
          queryFor={(format) => (format === 'svg' || format === 'png' ? { ...highlights } : {})}
        />
      </Heading>
      <div class="reactions">
        <Plot
          path={resultPath(job.id, {
            format: 'svg',
            narrow: innerWidth < NARROW_WINDOW || undefined,
            ...highlights,
          })}
        >
          {stepKey}
        </Plot>
        {error && <Failure error={error} />}
        {analysis && (
          <>
            <KmcDraw id={job.id} reactions={analysis.reactions} onDraw={setHighlights} />
            <ReactionTable
              reactions={analysis.reactions}
              highlighted={highlights.highlightReaction}
              onHighlight={(highlightReaction) => setHighlights({ highlightReaction })}
            />
          </>
        )}
      </div>
    </>
  );
}

/** As an image, in which no script could run. */
function Plot({ path, children }: { path: string; children: ComponentChildren }): JSX.Element {
  const {
    value: address,
    error,
    isLoading,
  } = useLoad(async (signal) => URL.createObjectURL(await (await request(path, { signal })).blob()), [path]);
  useEffect(() => () => address && URL.revokeObjectURL(address), [address]);
  return (
    <section class="panel plot" aria-busy={isLoading}>
      <h2>Rate over time</h2>
      {error && <Failure error={error} />}
      {address && (
        <div class="scroller">
          <img src={address} alt="The rate of each reaction over time" />
        </div>
      )}
      {children}
    </section>
  );
}

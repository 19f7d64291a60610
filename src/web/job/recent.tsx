import type { JSX } from 'preact';
import type { Job } from '../../jobs/job.js';
import { getJson } from '../service/client.js';
import { count, counted } from '../shell/format.js';
import { useLoad } from '../shell/loading.js';
import { jobLink, shownJob } from '../shell/route.js';
import { State } from './state.js';

const KINDS = { pack: 'Packing', reactions: 'Reactions', apply: 'Reaction product' };
const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'medium' });
/** The end of an id is random; its start is the time. */
const ID_LETTERS = 6;

export function RecentJobs(): JSX.Element {
  const { value, error } = useLoad((signal) => getJson<{ jobs: Job[] }>('jobs?limit=30', signal), []);
  if (error) return <p class="failed">{error.message}</p>;
  if (!value?.jobs.length) return <p class="muted">{value ? 'There are no jobs yet.' : 'Loading…'}</p>;
  return (
    <ul>
      {value.jobs.map((job) => (
        <li key={job.id}>
          <a href={jobLink(job.id)} aria-current={job.id === shownJob.value ? 'page' : undefined}>
            <strong>{job.name}</strong>
            <State job={job} />
            <small>{factsOf(job).join(' · ') || KINDS[job.kind]}</small>
            <small>
              {WHEN.format(new Date(job.createdAt))} · <code>{job.id.slice(-ID_LETTERS)}</code>
            </small>
          </a>
        </li>
      ))}
    </ul>
  );
}

/** What sets a job apart from others of its name, as far as it has got. */
function factsOf({ kind, summary }: Job): string[] {
  const { placed, requested, seed, replicates, reactions, rows } = summary;
  if (kind === 'reactions' && typeof reactions === 'number')
    return [`${counted(reactions, 'reaction')} from ${counted(Number(rows), 'row')}`];
  if (kind !== 'pack') return [];
  const asked = count(Number(requested));
  return [
    typeof placed === 'number' ? `${count(placed)} of ${asked} placed` : `${asked} to place`,
    `seed ${seed}`,
    ...(Array.isArray(replicates) ? [counted(replicates.length, 'replicate')] : []),
  ];
}

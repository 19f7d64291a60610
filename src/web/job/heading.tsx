import type { ComponentChildren, JSX } from 'preact';
import type { Job } from '../../jobs/job.js';
import { marked } from '../recipe/check.js';
import { Findings } from '../recipe/findings.js';
import { counted } from '../shell/format.js';
import { IconButton } from '../shell/icon.js';
import { copy } from '../shell/notice.js';
import { State, shortfallOf } from './state.js';

/** More than this start folded, so that the result keeps its room. */
const OPEN_WARNINGS = 3;

interface HeadingProps {
  job: Job;
  facts?: string[];
  /** Actions. */
  children?: ComponentChildren;
}

export function Heading({ job, facts = [], children }: HeadingProps): JSX.Element {
  const { name, warnings } = job;
  return (
    <>
      <div class={shortfallOf(job) > 0 ? 'heading lacking' : 'heading'}>
        <div class="title">
          <div class="row">
            <h1>{name}</h1>
            <output class="row">
              <State job={job} />
            </output>
          </div>
          <p class="muted">{facts.join(' · ')}</p>
        </div>
        <div class="row">
          <IconButton icon="link" label="Copy a link to this job" onClick={() => copy(location.href)} />
          {children}
        </div>
      </div>
      {warnings.length > 0 && (
        <details class="warnings" open={warnings.length <= OPEN_WARNINGS}>
          <summary>{counted(warnings.length, 'warning')}</summary>
          <Findings findings={marked(warnings, 'warning')} />
        </details>
      )}
    </>
  );
}

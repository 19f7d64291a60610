import { validate as isUuid } from 'uuid';
import { isObject, parseJson } from '../../input/json.js';
import { JOB_KINDS, JOB_STATES, type JobKindName, type JobState } from '../job.js';

/** Something happened to a job. Seconds count from its submission. */
export interface Notice {
  id: string;
  /** Names the process, on a notice that has crossed Redis. */
  sender?: string;
  started?: { kind: JobKindName; seconds: number; afterDeath: boolean };
  ended?: { kind: JobKindName; seconds: number; state: JobState; status?: number };
}

/** Anyone who shares the Redis may publish anything on the channel. */
export function parseNotice(text: string): Notice | undefined {
  const value = parseJson(text);
  return isNotice(value) ? value : undefined;
}

function isNotice(value: unknown): value is Notice {
  if (!isObject(value) || !isUuid(value.id)) return false;
  return (
    (value.started === undefined || isTimed(value.started)) &&
    (value.ended === undefined || isEnding(value.ended))
  );
}

function isTimed(event: unknown): boolean {
  return isObject(event) && JOB_KINDS.some((kind) => kind === event.kind) && Number.isFinite(event.seconds);
}

function isEnding(event: unknown): boolean {
  return (
    isObject(event) &&
    isTimed(event) &&
    JOB_STATES.some((state) => state === event.state) &&
    Number.isInteger(event.status ?? 0)
  );
}

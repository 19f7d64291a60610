import type { JobKindName, JobRecord } from '../job.js';
import type { JobKind } from './job-kind.js';
import { packKind } from './pack.js';
import { applyKind, reactionsKind } from './reactions.js';

const KINDS: Record<JobKindName, JobKind> = { pack: packKind, reactions: reactionsKind, apply: applyKind };

export const RESULT_FORMATS = [...new Set(Object.values(KINDS).flatMap((kind) => Object.keys(kind.formats)))];

/** Their media types, without parameters. */
export const RESULT_TYPES = [
  ...new Set(
    Object.values(KINDS).flatMap((kind) =>
      Object.values(kind.formats).map(({ contentType }) => contentType.split(';')[0]),
    ),
  ),
];

export function kindOf({ kind }: JobRecord): JobKind {
  const found = KINDS[kind];
  if (!found) throw new Error(`This release has no "${kind}" jobs`);
  return found;
}

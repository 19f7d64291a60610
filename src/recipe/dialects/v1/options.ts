import { validateV1Options } from '../../../bundled/validators.js';
import { conformer } from '../../../input/conform.js';
import type { JsonObject } from '../../../input/json.js';
import type { Reporter } from '../../../input/reporter.js';
import type { Located } from '../../document.js';
import { Rewrite } from '../rewrite.js';
import { isNote } from './notes.js';
import { RENAMED_OPTION_KEYS, V1OptionsSchema } from './schema.js';

const conformOptions = conformer(V1OptionsSchema, validateV1Options, { isNote });

/** Gives settings their 2.1 names. They will stand at `path` of `target`, and are checked there. */
export function migrateOptions(
  { value, reporter }: Located<JsonObject>,
  target: Reporter,
  path: string,
): JsonObject {
  const { pickRandPt, ...options } = conformOptions(value, reporter);
  const rewrite = new Rewrite(reporter, target, path);
  rewrite.carry(options, RENAMED_OPTION_KEYS, []);
  if (pickRandPt === undefined) return rewrite.result;
  if (rewrite.result.ordered_packing === pickRandPt)
    reporter.error(
      '/pickRandPt',
      '"pickRandPt" is the opposite of "ordered_packing", but they have one value.',
    );
  rewrite.put('ordered_packing', !pickRandPt, 'pickRandPt');
  return rewrite.result;
}

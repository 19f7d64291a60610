/** Flags that stand for keys of the config. They travel in it, so a service and a result's zip get them too. */
import { applyEdits, modify } from 'jsonc-parser';
import { isObject, JsonDocument } from '../../input/json.js';
import { decodeText } from '../../input/text.js';
import { kindOfDocument } from '../../recipe/classify.js';
import type { InputFile, Submission } from '../../recipe/submission.js';
import type { RecipeOptions } from '../common/options.js';

export interface Setting {
  flag: string;
  key: string;
  value: unknown;
}

export function settingsOf({ replicates, densify }: RecipeOptions): Setting[] {
  return [
    { flag: '--replicates', key: 'number_of_packings', value: replicates },
    { flag: '--densify', key: 'densify', value: densify },
  ].filter(({ value }) => value !== undefined);
}

export function withSettings(submission: Submission, settings: Setting[]): Submission {
  if (settings.length === 0) return submission;
  const { recipe, config = { name: 'config', bytes: Buffer.from('{}') } } = submission;
  const sent = parse(recipe);
  if (isObject(sent) && kindOfDocument(sent) === 'envelope' && isObject(sent.config))
    return { ...submission, recipe: edited(recipe, ['config'], settings) };
  return isObject(parse(config)) ? { ...submission, config: edited(config, [], settings) } : submission;
}

function parse({ name, bytes }: InputFile): unknown {
  return new JsonDocument(bytes, name).value;
}

/** The text is edited in place, so that faults keep their lines. */
function edited({ name, bytes }: InputFile, path: string[], settings: Setting[]): InputFile {
  let text = decodeText(bytes);
  for (const { key, value } of settings) text = applyEdits(text, modify(text, [...path, key], value, {}));
  return { name, bytes: new TextEncoder().encode(text) };
}

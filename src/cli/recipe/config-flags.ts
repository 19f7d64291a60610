/** Flags that stand for keys of the config. They travel in it, so a service and a result's zip get them too. */
import { applyEdits, modify } from 'jsonc-parser';
import { isObject, JsonDocument } from '../../input/json.js';
import { decodeText } from '../../input/text.js';
import { dialectOf, kindOfDocument } from '../../recipe/classify.js';
import type { InputFile, Submission } from '../../recipe/submission.js';
import type { RecipeOptions } from '../common/options.js';

export interface Setting {
  flag: string;
  /** Into the config. */
  keys: string[];
  value: unknown;
}

export function settingsOf({
  replicates,
  densify,
  meshTransforms,
  compartment = [],
}: RecipeOptions): Setting[] {
  return [
    { flag: '--replicates', keys: ['number_of_packings'], value: replicates },
    { flag: '--densify', keys: ['densify'], value: densify },
    { flag: '--mesh-transforms', keys: ['mesh_transforms'], value: meshTransforms },
    ...compartment.flatMap(({ name, settings }) =>
      Object.entries(settings).map(([key, value]) => ({
        flag: '--compartment',
        keys: ['compartments', name, key],
        value,
      })),
    ),
  ].filter(({ value }) => value !== undefined);
}

export function withSettings(submission: Submission, settings: Setting[]): Submission {
  if (settings.length === 0) return submission;
  const { recipe, config = { name: 'config', bytes: Buffer.from('{}') } } = submission;
  const sent = dialectOf(recipe.bytes) === 'json' && parse(recipe);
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
  for (const { keys, value } of settings)
    text = applyEdits(text, modify(text, [...path, ...keys], value, {}));
  return { name, bytes: new TextEncoder().encode(text) };
}

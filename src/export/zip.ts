import { DEEPEST_JSON, isObject, JsonDocument, type JsonObject } from '../input/json.js';
import type { Packing } from '../packing/result.js';
import { pathParts } from '../recipe/assets/location.js';
import { dialectOf, kindOfDocument } from '../recipe/classify.js';
import type { InputFile, Submission } from '../recipe/submission.js';
import { writeJson } from './json.js';
import type { Chunks } from './source.js';
import { zipped } from './zip-writer.js';

const RESULT = 'result.json';
const RECIPE_NAMES = { json: 'recipe.json', xml: 'recipe.xml', table: 'recipe.csv', reactions: 'recipe.csv' };

/** The result, beside a recipe folder that packs to it again. */
export function* writeZip(packing: Packing, submission: Submission): Generator<Uint8Array> {
  const { recipe, config } = documentsOf(submission);
  const files = new Map<string, Chunks>([
    [RECIPE_NAMES[dialectOf(submission.recipe.bytes)], [recipe]],
    // A config overrides the recipe's own seeds and replicates.
    ['config.json', [pretty({ ...config, randomness_seed: packing.seed, number_of_packings: 1 })]],
    [RESULT, writeJson(packing)],
  ]);
  const taken = new Set(files.keys());
  for (const { name, bytes } of assetsOf(submission)) {
    // Assets are found by the ends of their paths, so a folder in front changes nothing.
    let path = name;
    for (let number = 1; taken.has(path.toLowerCase()); number++) path = `assets-${number}/${name}`;
    taken.add(path.toLowerCase());
    files.set(path, [bytes]);
  }
  yield* zipped(files);
}

/** The recipe stays as it was written, unless it has to be taken out of an envelope. */
function documentsOf({ recipe, config }: Submission): { recipe: string | Uint8Array; config?: JsonObject } {
  const open = ({ bytes }: InputFile): JsonObject =>
    new JsonDocument(bytes, undefined, DEEPEST_JSON).value as JsonObject;
  const sent = dialectOf(recipe.bytes) === 'json' ? open(recipe) : {};
  const separate = config && open(config);
  if (kindOfDocument(sent) !== 'envelope') return { recipe: recipe.bytes, config: separate };
  return { recipe: pretty(sent.recipe), config: isObject(sent.config) ? sent.config : separate };
}

function assetsOf({ assets, fetched = [] }: Submission): Required<InputFile>[] {
  const uploads = assets
    .filter((asset) => !isEarlierResult(asset))
    .map(({ name = '', bytes }) => ({ name: safePath(name), bytes }));
  const downloads = fetched.flatMap((asset) =>
    'bytes' in asset ? [{ name: `fetched/${safePath(asset.location)}`, bytes: asset.bytes }] : [],
  );
  // Downloads are listed in the order in which they happened to finish.
  return [...uploads, ...downloads.sort((a, b) => (a.name < b.name ? -1 : 1))];
}

/** It came in a zip that was posted back. */
function isEarlierResult({ name, bytes }: InputFile): boolean {
  return name === RESULT && Buffer.from(bytes.subarray(0, 64)).includes('"formatVersion"');
}

/** It cannot climb out of the folder, and is not hidden. */
function safePath(location: string): string {
  return (
    pathParts(location)
      .map((part) => part.replace(/^\./, '_'))
      .join('/') || 'unnamed'
  );
}

function pretty(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

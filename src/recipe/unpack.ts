import { invalid } from '../input/fault.js';
import { isZip, unzipOnDemand, type ZippedFile, zipLister } from '../input/zip.js';
import { findDocuments } from './choose.js';
import { decompressRecipe, isWorkbook } from './decompress.js';
import type { Submission } from './submission.js';

/** A larger file is not unpacked just to see what it is. It counts if it is named for its kind. */
const LARGEST_UNNAMED = { recipe: 2 ** 25, config: 2 ** 20 };

/** Replaces each zip in a submission with its files, of which only the recipe and the config are unpacked. */
export async function listZips(submission: Submission, mostBytes: number): Promise<Submission> {
  const list = zipLister(mostBytes);
  const assets = submission.assets.filter(({ bytes }) => !isZip(bytes));
  const zipped: ZippedFile[] = [];
  for (const asset of submission.assets) if (isZip(asset.bytes)) zipped.push(...(await list(asset)));

  // A zip that we wrote holds the result too.
  const files =
    isZip(submission.recipe.bytes) &&
    (await list(submission.recipe)).filter(({ name }) => name !== 'result.json');
  if (!files || isWorkbook(files))
    return { ...submission, recipe: await decompressRecipe(submission.recipe, mostBytes), assets, zipped };
  const recipe = pick(files, 'recipe');
  if (!recipe) throw invalid('The zip holds no recipe. Name it recipe.json.');
  const others = files.filter((file) => file !== recipe);
  const config = submission.config ? undefined : pick(others, 'config');
  return {
    ...submission,
    recipe: await decompressRecipe(unzipOnDemand(recipe), mostBytes),
    config: config ? unzipOnDemand(config) : submission.config,
    assets,
    zipped: [...zipped, ...files.filter((file) => file !== recipe && file !== config)],
  };
}

/** With the zipped files among the assets. Each is unpacked only if its bytes are read. */
export function withZippedAssets({ zipped = [], ...submission }: Submission): Submission {
  return { ...submission, assets: [...submission.assets, ...zipped.map(unzipOnDemand)] };
}

export async function unpackZips(submission: Submission, mostBytes: number): Promise<Submission> {
  return withZippedAssets(await listZips(submission, mostBytes));
}

/** The file named for its kind, else the only one of that kind. */
function pick(documents: ZippedFile[], kind: 'recipe' | 'config'): ZippedFile | undefined {
  const found = findDocuments(documents, kind, (file) =>
    file.size <= LARGEST_UNNAMED[kind] ? unzipOnDemand(file).bytes : undefined,
  );
  if (found.length <= 1) return found[0];
  const names = found.map(({ name }) => name).join(', ');
  throw invalid(`The zip holds several ${kind}s (${names}). Name the one to use ${kind}.json.`);
}

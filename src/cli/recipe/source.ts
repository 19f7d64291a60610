import { basename, dirname, join, parse, resolve } from 'node:path';
import { type Fault, type Place, pointer } from '../../input/fault.js';
import { isZip } from '../../input/zip.js';
import { baseName } from '../../recipe/assets/location.js';
import { DEFAULT_LIMITS } from '../../recipe/limits.js';
import type { InputFile, Submission } from '../../recipe/submission.js';
import { unpackZips } from '../../recipe/unpack.js';
import { locatingFaults } from '../common/failure.js';
import { labelOf, readInput, STANDARD_STREAM, statOf } from '../common/files.js';
import type { RecipeOptions } from '../common/options.js';
import { AssetFinder } from './asset-finder.js';
import { settingsOf, withSettings } from './config-flags.js';
import { findDocument } from './folder.js';

/** A recipe as the command line names it, with the files around it. */
export interface RecipeSource {
  /** For naming outputs. It comes from the path that the user typed, never from what the recipe says. */
  stem: string;
  /** The files that were named. `finder` gathers the rest while they are read. */
  named: Submission;
  finder: AssetFinder;
  /** With all that has been found by now as uploads, which is how a service and a local run both get it. */
  complete(): Submission;
  /** The files that have been read by now. */
  paths(): string[];
  /** Points a fault to the file on disk, or to the flag that caused it. */
  locate(fault: Fault): Fault;
}

export async function openRecipe(
  argument: string | undefined,
  options: RecipeOptions,
): Promise<RecipeSource> {
  const { recipePath, configPath } = await findDocuments(argument, options);
  const folders = [dirname(recipePath)];
  const assetPaths: string[] = [];
  for (const path of options.assets ?? [])
    ((await statOf(path))?.isDirectory() ? folders : assetPaths).push(path);
  const finder = new AssetFinder(folders, options.assetHosts ?? []);
  const settings = settingsOf(options);

  // Documents go by plain names, which tell a service nothing of the user's folders.
  const labels = new Map<string | undefined, string>();
  const read = async (path: string, name: string): Promise<InputFile> => {
    labels.set(name, labelOf(path));
    return { name, bytes: await readInput(path) };
  };
  const sent: Submission = {
    recipe: await read(recipePath, 'recipe'),
    config: configPath === undefined ? undefined : await read(configPath, 'config'),
    assets: await Promise.all(assetPaths.map((path) => read(path, lastParts(path)))),
    seed: options.seed,
  };

  let recipeName = sent.recipe.name;

  function locate(fault: Fault): Fault {
    const { file, line, column, places, ...rest } = fault;
    return { ...rest, ...locatePlace(fault), ...(places && { places: places.map(locatePlace) }) };
  }

  function locatePlace({ file, path, line, column }: Place): Place {
    const inConfig = `${path.replace(/^\/config(?=\/)/, '')}/`;
    const setting = settings.find(({ keys }) => inConfig.startsWith(`${pointer('', ...keys.slice(0, 2))}/`));
    // Format 1.0 has "compartments" too.
    if (setting && (path.startsWith('/config/') || file !== recipeName))
      return { file: setting.flag, path: '' };
    const sources = (isWanted: (name: string) => boolean): string[] =>
      finder.found.filter(({ name }) => isWanted(name)).map(({ source }) => source);
    const namesakes = sources((name) => baseName(name) === file);
    const [found] = namesakes.length === 1 ? namesakes : sources((name) => name === file);
    const zipped = file && isZip(sent.recipe.bytes) ? join(labelOf(recipePath), file) : file;
    return {
      path,
      ...(line && { line }),
      ...(column && { column }),
      file: labels.get(file) ?? found ?? zipped ?? labelOf(recipePath),
    };
  }

  const named = await locatingFaults(locate, async () =>
    withSettings(await unpackZips(sent, DEFAULT_LIMITS.unzippedBytes), settings),
  );
  recipeName = named.recipe.name;
  return {
    stem: stemOf(recipePath),
    named,
    finder,
    complete: () => ({
      ...named,
      assets: [...named.assets, ...finder.found.map(({ name, bytes }) => ({ name, bytes }))],
    }),
    paths: () => [...labels.values(), ...finder.found.map(({ source }) => source)],
    locate,
  };
}

async function findDocuments(
  argument: string | undefined,
  { recipe, config }: RecipeOptions,
): Promise<{ recipePath: string; configPath?: string }> {
  if (argument !== undefined && recipe !== undefined)
    throw new Error('Name the recipe once: as the argument or with --recipe.');
  const path = argument ?? recipe;
  if (path === undefined) throw new Error('Name a recipe. See --help.');
  if (!(await statOf(path))?.isDirectory()) return { recipePath: path, configPath: config };
  const recipePath = await findDocument(path, 'recipe');
  if (!recipePath) throw new Error(`${path} holds no recipe. Name it recipe.json.`);
  return { recipePath, configPath: config ?? (await findDocument(path, 'config')) };
}

/** With its folder, which tells apart two assets of one name. */
function lastParts(path: string): string {
  return `${basename(dirname(resolve(path)))}/${basename(path)}`;
}

function stemOf(path: string): string {
  const { name } = parse(path.replace(/\.gz$/i, ''));
  const stem = name.toLowerCase() === 'recipe' ? basename(dirname(resolve(path))) : name;
  return path === STANDARD_STREAM || !stem ? 'packing' : stem;
}

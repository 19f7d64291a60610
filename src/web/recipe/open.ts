import { parse } from 'jsonc-parser';
import type { Example } from '../../http/examples.js';
import { isObject } from '../../input/json.js';
import { decodeText, ENCODING_GUESSED, readText } from '../../input/text.js';
import type { Job } from '../../jobs/job.js';
import { isOtherRecipe, OTHER_RECIPE_NAME } from '../../recipe/choose.js';
import { type DocumentKind, dialectOf, kindOfDocument, startOf } from '../../recipe/classify.js';
import { findHeader } from '../../recipe/dialects/table/header.js';
import { post, request, resultPath } from '../service/client.js';
import { counted } from '../shell/format.js';
import { notify } from '../shell/notice.js';
import { showJob, shownJob } from '../shell/route.js';
import { check } from './check.js';
import { draft, EMPTY_DRAFT, formOf, isBlank, replaceDraft, type TextFile } from './draft.js';
import { asText, expand, type NamedFile, readFile } from './files.js';

/** A recipe starts a new draft, and other files join the present one. A reaction CSV on its own is analysed. */
export async function openFiles(given: NamedFile[]): Promise<void> {
  const files = await Promise.all(expand(given).map(asText));
  if (files.length === 0) throw new Error('There are no files in that.');
  if (files.every((file) => /\.[ct]sv$/i.test(file.name) && !isTable(file))) return analyse(files);
  if (!addToDraft(files)) notify({ text: `Added ${counted(files.length, 'file')} to the recipe.` });
  // The job on show has nothing to do with a new recipe.
  else if (shownJob.value) showJob();
}

export async function openExample({ files }: Example): Promise<void> {
  const fetched = files.map(async (path) => readFile(await request(`examples/${path}`), baseName(path)));
  await openFiles(await Promise.all(fetched));
}

/** The recipe, config, seed and assets that made a packing. */
export async function openJobInput(id: string, replicate: number): Promise<void> {
  addToDraft(
    expand([await readFile(await request(resultPath(id, { format: 'zip', replicate })), 'job.zip')]),
  );
}

export async function packDraft(): Promise<void> {
  const sent = draft.value;
  const { findings } = await check(sent);
  const error = findings.find(({ level }) => level === 'error');
  if (error) throw new Error(`Nothing was packed. ${error.message}`);
  showJob((await post<Job>('recipes/pack', formOf(sent))).id);
}

async function analyse(tables: NamedFile[]): Promise<void> {
  for (const { name, bytes } of tables) {
    const form = new FormData();
    form.append('file', new Blob([bytes]), name);
    showJob((await post<Job>('reactions', form)).id);
  }
}

/** Says whether there was a recipe among the files. */
function addToDraft(files: NamedFile[]): boolean {
  const documents = files
    .filter(({ name }) => /\.jsonc?$/i.test(name))
    .map((file) => ({ file, kind: kindOf(file) }));
  const named = (name: string): NamedFile | undefined =>
    files.find((file) => baseName(file.name).toLowerCase() === name);
  const ofKind = (...kinds: DocumentKind[]): NamedFile[] =>
    documents.filter(({ kind }) => kinds.includes(kind)).map(({ file }) => file);
  const config = named('config.json') ?? ofKind('config')[0];
  // A file too broken to tell is most likely the recipe, and the editor is the place to mend it.
  const recipe =
    named('recipe.json') ??
    named('recipe.csv') ??
    named('recipe.xml') ??
    outermost(ofKind('recipe', 'envelope')) ??
    outermost(
      files.filter(({ name, bytes }) => OTHER_RECIPE_NAME.test(name) && isOtherRecipe(name, bytes)),
    ) ??
    ofKind('unknown').find((file) => file !== config) ??
    files.find(isTable);

  // What came before any recipe was meant for this one.
  const base = recipe && !isBlank(draft.value) ? EMPTY_DRAFT : draft.value;
  const added = files
    .filter((file) => file !== recipe && file !== config)
    .map(({ name, bytes }) => ({ name, content: new Blob([bytes]) }));
  const kept = base.assets.filter(({ name }) => !added.some((file) => file.name === name));
  replaceDraft({
    ...base,
    recipe: recipe ? textOf(recipe) : base.recipe,
    config: config ? textOf(config) : base.config,
    assets: [...kept, ...added],
  });
  return recipe !== undefined;
}

/** The recipe that no other includes. */
function outermost(recipes: NamedFile[]): NamedFile | undefined {
  const texts = recipes.map(({ bytes }) => decodeText(bytes));
  const found = recipes.filter(
    ({ name }, own) => !texts.some((text, at) => at !== own && text.includes(baseName(name))),
  );
  if (found.length <= 1) return found[0] ?? recipes[0];
  const names = found.map(({ name }) => name).join(', ');
  throw new Error(`There are several recipes (${names}). Open one, or name it recipe.json.`);
}

function kindOf({ bytes }: NamedFile): DocumentKind {
  const value: unknown = parse(decodeText(bytes));
  return isObject(value) ? kindOfDocument(value) : 'unknown';
}

function isTable({ name, bytes }: NamedFile): boolean {
  return (
    /\.([ct]sv|txt)$/i.test(name) && dialectOf(bytes) === 'table' && findHeader(startOf(bytes)) !== undefined
  );
}

/** The editor sends UTF-8, so the service cannot know of a guess. */
function textOf({ name, bytes }: NamedFile): TextFile {
  const { text, guessedAt } = readText(bytes);
  if (guessedAt !== undefined) notify({ text: `${baseName(name)}: ${ENCODING_GUESSED}`, isError: true });
  return { name: baseName(name), text: text.replace(/\r\n?/g, '\n') };
}

function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

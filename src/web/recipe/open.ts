/** What becomes of files that are opened or dropped, and of the draft when it is packed. */
import pLimit from 'p-limit';
import type { Example } from '../../http/examples.js';
import type { NamedFile } from '../../input/bytes.js';
import { decodeText, ENCODING_GUESSED, readText } from '../../input/text.js';
import type { Job } from '../../jobs/job.js';
import { baseName, isStructureName } from '../../recipe/assets/location.js';
import { post, request, resultPath } from '../service/client.js';
import { counted } from '../shell/format.js';
import { notify } from '../shell/notice.js';
import { showJob, shownJob } from '../shell/route.js';
import { check, hasPassed } from './check.js';
import { findDocuments, isTable } from './documents.js';
import {
  type Draft,
  draft,
  EMPTY_DRAFT,
  formOf,
  isBlank,
  offerUndo,
  replaceDraft,
  rewrite,
  type TextFile,
} from './draft.js';
import { asText, blobOf, expand, readFile } from './files.js';
import { formatOf, readTables } from './table/rows.js';
import { namesStructure, recipeOfStructures, stemOf, withStructures } from './table/start.js';
import { shownTab } from './tabs.js';

/** A workbook takes a while to read, and must not overwrite what was dropped after it. */
const inTurn = pLimit(1);

/** A recipe starts a new draft, and other files join the present one. A reaction CSV on its own is analysed. */
export async function openFiles(given: NamedFile[], origin?: Draft['origin']): Promise<void> {
  const files = await inTurn(() => Promise.all(expand(given).map(asText)));
  if (files.length === 0) throw new Error('There are no files in that.');
  if (files.every((file) => /\.[ct]sv$/i.test(file.name) && !isTable(file))) return analyse(files);
  const { recipe, config } = findDocuments(files);
  const structures = recipe ? [] : files.map(({ name }) => name).filter(isStructureName);
  const purpose = purposeOf(structures);
  const before = draft.value;
  if (recipe) replaceDraft({ ...joined(baseFor(recipe), files, recipe, config), origin });
  else if (purpose === 'start') {
    const base = isBlank(before) ? before : EMPTY_DRAFT;
    const started = { name: EMPTY_DRAFT.recipe.name, text: recipeOfStructures(structures) };
    replaceDraft({ ...joined(base, files, recipe, config), recipe: started, origin: 'structures' });
  } else draft.value = joined(before, files, recipe, config);

  if (purpose === 'ingredients') {
    rewrite((text) => withStructures(text, structures));
    offerUndo(`Added ${counted(structures.length, 'ingredient')} to the recipe.`, before);
  } else if (!recipe && purpose === 'assets')
    notify({ text: `Added ${counted(files.length, 'file')} to the recipe.` });
  // The job on show has nothing to do with a new recipe.
  else if (shownJob.value) showJob();
  if (purpose !== 'assets' || (recipe && isTable(recipe))) shownTab.value = 'tables';
}

export async function openExample({ files }: Example): Promise<void> {
  const fetched = files.map(async (path) => readFile(await request(`examples/${path}`), baseName(path)));
  await openFiles(await Promise.all(fetched), 'example');
}

/** The recipe, config, seed and assets that made a packing. */
export async function openJobInput(id: string, replicate: number): Promise<void> {
  const files = expand([
    await readFile(await request(resultPath(id, { format: 'zip', replicate })), 'job.zip'),
  ]);
  const { recipe, config } = findDocuments(files);
  replaceDraft(joined(EMPTY_DRAFT, files, recipe, config));
}

export async function packDraft(): Promise<void> {
  const sent = draft.value;
  const findings = hasPassed(sent) ? [] : (await check(sent)).findings;
  const error = findings.find(({ level }) => level === 'error');
  if (error) throw new Error(`Nothing was packed. ${error.message}`);
  showJob((await post<Job>('recipes/pack', formOf(sent))).id);
}

async function analyse(tables: NamedFile[]): Promise<void> {
  for (const table of tables) {
    const form = new FormData();
    form.append('file', blobOf(table), table.name);
    showJob((await post<Job>('reactions', form)).id);
  }
}

/** Structures that the open recipe names are its assets. Others are new ingredients, unless there is no recipe of the user's. */
function purposeOf(structures: string[]): 'assets' | 'ingredients' | 'start' {
  if (structures.length === 0) return 'assets';
  const { recipe, origin, isEdited } = draft.value;
  const format = formatOf(recipe.text);
  const tables = format === 'current' ? readTables(recipe.text) : undefined;
  if (tables && structures.some((name) => namesStructure(tables, name))) return 'assets';
  if (format === 'blank' || (origin === 'example' && !isEdited)) return 'start';
  return tables ? 'ingredients' : 'assets';
}

/** Files that came before any recipe were meant for this one. So were those of a table that is dropped again. */
function baseFor(recipe: NamedFile): Draft {
  const now = draft.value;
  if (isBlank(now)) return now;
  const isAgain =
    isTable(recipe) && stemOf(recipe.name) === stemOf(now.recipe.name) && now.origin !== 'example';
  const hasItsFiles =
    now.origin === 'structures' &&
    now.assets.some(({ name }) =>
      decodeText(recipe.bytes).toLowerCase().includes(stemOf(name).toLowerCase()),
    );
  return isAgain || hasItsFiles ? { ...now, isEdited: false } : EMPTY_DRAFT;
}

function joined(base: Draft, files: NamedFile[], recipe?: NamedFile, config?: NamedFile): Draft {
  const added = files
    .filter((file) => file !== recipe && file !== config)
    .map((file) => ({ name: file.name, content: blobOf(file) }));
  const kept = base.assets.filter(({ name }) => !added.some((file) => file.name === name));
  return {
    ...base,
    recipe: recipe ? textOf(recipe) : base.recipe,
    config: config ? textOf(config) : base.config,
    assets: [...kept, ...added],
  };
}

/** The editor sends UTF-8, so the service cannot know of a guess. */
function textOf({ name, bytes }: NamedFile): TextFile {
  const { text, guessedAt } = readText(bytes);
  if (guessedAt !== undefined) notify({ text: `${baseName(name)}: ${ENCODING_GUESSED}`, isError: true });
  return { name: baseName(name), text: text.replace(/\r\n?/g, '\n') };
}
